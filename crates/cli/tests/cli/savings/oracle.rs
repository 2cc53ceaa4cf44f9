use payrill_client::oracle::{Oracle, Pool, PoolKind, Sep56Vault};
use serde_json::json;

use super::{new_vault, pay};
use crate::fixture::{Home, USDC, address, signer, usdc};

#[test]
fn metrics_go_stale_until_a_report_measures_the_pools_growth() {
    let home = Home::ready();
    let pool = || home.json("oracle pools")[0].clone();
    let metrics =
        json!({"apr_bps": 500, "tvl": "10000000", "liquidity_bps": 10_000, "risk_score": 30});
    assert_eq!(pool()["metrics"], metrics);
    assert_eq!(home.json("oracle report")[0]["metrics"], metrics);

    home.advance("2d");
    assert_eq!(home.json("oracle report --dry-run")[0]["metrics"], metrics);
    assert_eq!(
        (&pool()["status"], &pool()["metrics"]),
        (&json!("stale"), &json!(null))
    );
    assert!(
        home.fails("oracle report --source designer")
            .contains("not one of the oracle's reporters")
    );
    home.ok("oracle report");
    assert_eq!(home.json("oracle show demo-pool")["metrics"], metrics);
    assert!(home.ok("oracle pools").contains("5%"));
}

#[test]
fn a_new_vault_waits_is_measured_over_a_week_and_is_marked_for_a_loss() {
    let home = Home::ready();
    let vault = new_vault(&home);
    let (_server, client) = home.serve();
    let (employer, me) = (signer("employer"), address("employer"));
    client
        .send(
            &employer,
            Sep56Vault(vault.clone()).deposit(36_500 * USDC, &me, &me, &me),
        )
        .unwrap();
    let shown = || home.json(&format!("oracle show {vault}"));
    let report_after = |wait| {
        home.advance(wait);
        home.ok("oracle report");
        shown()["metrics"].clone()
    };
    assert!(
        home.fails(&format!("oracle add {vault} --source designer"))
            .contains("can authorise")
    );
    home.ok(&format!("oracle add {vault}"));
    assert_eq!(shown()["status"], "waiting");
    assert_eq!(report_after("2d"), json!(null));

    // One gain of 7 is 7% a year over a day, 1% over a week, and then out of the window.
    pay(&home, &vault.to_string(), 7 * USDC);
    assert_eq!(report_after("1d")["apr_bps"], 700);
    assert_eq!(report_after("6d")["apr_bps"], 100);
    assert_eq!(report_after("1d")["apr_bps"], 0);
    assert_eq!(shown()["metrics"]["risk_score"], 30);

    // No local pool can lose money, so the price that it fell from is edited in.
    let id = shown()["id"].as_str().unwrap().to_owned();
    let before = json!({"format": 1, "vaults": {id: [{"time": 0, "price": 1.1}]}});
    home.write("sandbox/share-prices.json", before.to_string());
    assert_eq!(report_after("1h")["risk_score"], 100);

    home.ok(&format!("oracle remove {vault}"));
    assert!(
        home.fails(&format!("oracle show {vault}"))
            .contains("does not list")
    );
}

#[test]
fn a_pool_that_cannot_be_measured_stops_no_other() {
    let home = Home::ready();
    let (_server, client) = home.serve();
    for kind in [PoolKind::BlendV2, PoolKind::Sep56] {
        let pool = Pool {
            address: home.contract("vault"),
            asset: usdc().0,
            kind,
        };
        client
            .send(
                &signer("admin"),
                Oracle(home.contract("oracle")).list_pool(&pool),
            )
            .unwrap();
    }
    home.advance("2d");
    home.ok("oracle report");
    let pools = home.json("oracle pools");
    assert_eq!(
        [0, 1, 2].map(|index| pools[index]["status"].clone()),
        ["fresh", "stale", "stale"]
    );
}

#[test]
fn a_quorum_of_reporters_is_needed() {
    let home = Home::ready();
    home.advance("1d");
    assert!(
        home.fails("oracle reporters keeper designer --quorum 1")
            .contains("two thirds")
    );
    assert!(
        home.ok("oracle reporters keeper designer analyst support")
            .contains("quorum of 3")
    );
    assert!(
        home.ok("oracle reporters")
            .contains(&address("analyst").to_string())
    );
    home.ok("oracle report");
    home.ok("oracle report --source designer");
    assert_eq!(home.json("oracle pools")[0]["status"], "stale");
    home.ok("oracle report --source analyst");
    assert_eq!(home.json("oracle pools")[0]["status"], "fresh");
    home.ok("init");
}

#[test]
fn a_damaged_price_file_is_named() {
    let home = Home::ready();
    home.write("sandbox/share-prices.json", "{");
    assert!(home.fails("oracle report").contains("share-prices.json"));
}
