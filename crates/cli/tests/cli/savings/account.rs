use serde_json::json;

use super::{holding, new_vault, number, open, pay};
use crate::fixture::{Home, USDC, address};

#[test]
fn an_account_is_opened_earns_pays_its_yield_and_is_closed() {
    let home = Home::ready();
    let account = open(&home, "--deposit 600");
    home.ok("savings deposit 400");
    let expected = json!({
        "asset": crate::fixture::usdc().0.to_string(), "symbol": "USDC",
        "idle": "500", "total": "1000", "principal": "1000", "gain": "0",
        "pools": [{
            "address": home.contract("demo-pool").to_string(), "kind": "sep-56",
            "value": "500", "left_out": false, "ratio_bps": null,
            "inherited": false, "impaired": false,
        }],
    });
    assert_eq!(holding(&home), expected);

    // A fifth of a year at 5%, on the half that is invested.
    home.advance("73d");
    assert!((number(&holding(&home)["gain"]) - 5.0).abs() < 1e-6);
    assert!(home.ok("savings show").contains("earned"));
    home.ok("savings claim --to designer");
    assert!((home.balance("designer") - 5 * USDC).abs() <= 1);
    assert!(home.ok("savings claim").contains("nothing to claim"));

    home.ok("savings withdraw 700 --to analyst");
    assert_eq!(home.balance("analyst"), 700 * USDC);
    home.ok("savings close --to engineer --yes");
    assert!((home.balance("engineer") - 300 * USDC).abs() <= 2);
    assert_eq!(
        home.json("savings list"),
        json!([{"account": account, "closed": true}])
    );

    pay(&home, &account, 9 * USDC);
    assert!(home.fails("savings deposit 1").contains("closed"));
    assert!(home.ok("savings withdraw all").contains("9.00 USDC"));
}

#[test]
fn a_paycheck_is_invested_by_a_rebalance_as_previewed() {
    let home = Home::ready();
    pay(&home, &open(&home, "--risk 100"), 100 * USDC);
    assert!(
        home.ok("savings rebalance --dry-run")
            .contains("80.00 USDC")
    );
    assert_eq!(holding(&home)["idle"], "100");
    assert!(home.ok("savings rebalance").contains("Supplied 80.00 USDC"));
    assert!(home.ok("savings rebalance").contains("No USDC to move"));

    home.ok("savings set --risk 29");
    assert!(home.ok("savings rebalance").contains("Took 80.00 USDC"));
}

#[test]
fn stale_metrics_leave_a_deposit_idle_and_do_not_hinder_leaving() {
    let home = Home::ready();
    open(&home, "--deposit 100");
    home.advance("7h");
    home.ok("savings deposit 100");
    assert_eq!(holding(&home)["idle"], "150");
    assert!(home.fails("savings rebalance").contains("no fresh metrics"));
    home.ok("savings withdraw 200");
}

#[test]
fn the_owner_chooses_pools_and_ratios() {
    let home = Home::ready();
    let vault = new_vault(&home);
    open(&home, "--no-pools --deposit 100");
    assert!(home.fails("savings rebalance").contains("no pools"));
    assert!(
        home.fails(&format!("savings distribute {vault}=10"))
            .contains("not accepted")
    );
    home.ok(&format!("savings pool accept {vault}"));
    home.ok("savings pool accept demo-pool");

    home.ok(&format!("savings distribute {vault}=70 demo-pool=12.5%"));
    assert_eq!(holding(&home)["idle"], "17.5");
    assert!(
        home.fails(&format!("savings distribute {vault}=70 demo-pool=31"))
            .contains("10,000")
    );

    home.ok(&format!("savings pool remove {vault}"));
    home.ok("savings distribute --clear");
    assert!(home.ok("savings pool list").contains("by profile"));
    assert_eq!(holding(&home)["idle"], "87.5");

    assert!(
        home.fails("savings forget-token --yes")
            .contains("pools first")
    );
    home.ok("savings pool remove demo-pool");
    home.ok("savings forget-token --yes");
    assert_eq!(holding(&home), json!(null));
    home.ok("savings withdraw 100");
}

#[test]
fn a_pool_that_is_left_out_keeps_its_money_and_stops_the_closing() {
    let home = Home::ready();
    open(&home, "--deposit 100");
    home.ok("savings pool leave-out demo-pool");
    assert_eq!(holding(&home)["pools"][0]["value"], json!(null));
    assert!(
        home.fails("savings withdraw 80")
            .contains("only 50.00 USDC is available")
    );
    assert!(
        home.ok("savings withdraw 80 --min 40")
            .contains("50.00 USDC")
    );
    assert!(
        home.fails("savings close --yes")
            .contains("still holds money")
    );

    home.ok("savings pool resume demo-pool");
    assert!(home.ok("savings close --yes").contains("50.00 USDC"));
}

#[test]
fn an_account_changes_hands_and_is_found_by_its_new_owner() {
    let home = Home::ready();
    let account = open(&home, "--deposit 100 --keeper keeper");
    let take_over = format!("savings take-over --account {account} --source designer");
    home.ok("savings offer designer --yes");
    home.ok("savings offer designer --cancel");
    assert!(home.fails(&take_over).contains("No change of owner"));
    home.ok("savings offer designer --yes");
    home.ok(&take_over);

    let shown = home.json("savings show --source designer");
    assert_eq!(
        (&shown["owner"], &shown["keeper"]),
        (&json!(address("designer").to_string()), &json!(null))
    );
    assert_eq!(shown["assets"][0]["pools"][0]["inherited"], true);
    assert!(
        home.fails("savings show")
            .contains("has no savings account")
    );
    assert!(
        home.fails(&format!("savings withdraw 1 --account {account}"))
            .contains("can authorise")
    );
    assert_ne!(open(&home, ""), account);
}

#[test]
fn code_that_the_admin_publishes_is_used_only_when_named() {
    let home = Home::ready();
    let newer = [payrill_wasm::account::WASM, &[0, 2, 1, b'x']].concat();
    let (_server, client) = home.serve();
    let admin = crate::fixture::signer("admin");
    let code = client.upload(&admin, &newer).unwrap();
    let upgrade = format!("savings upgrade --yes --code {}", hex::encode(code));
    let factory = payrill_client::savings::Factory(home.contract("factory"));
    let runs_newer = |account: &str| {
        let instance = client.entry(payrill_client::instance_key(&account.parse().unwrap()));
        format!("{:?}", instance.unwrap()).contains(&hex::encode(code))
    };
    open(&home, "--source designer");
    assert!(
        home.fails(&format!("{upgrade} --source designer"))
            .contains("has not published")
    );

    client.send(&admin, factory.publish_code(&code)).unwrap();
    let account = open(&home, "");
    assert!(!runs_newer(&account));
    home.ok(&upgrade);
    assert!(runs_newer(&account));
}

#[test]
fn bad_input_is_named_and_moves_nothing() {
    let home = Home::ready();
    let vault = home.contract("vault");
    for (words, cause) in [
        ("open", "give --yes"),
        ("open --yes --risk 101", "1..=100"),
        (
            "open --yes --deposit 5 --source designer",
            "holds only 0.00 USDC",
        ),
        (
            "open --yes --pool vault",
            "neither a Blend v2 pool nor a SEP-56 vault",
        ),
        ("open --yes --code 12", "64 hexadecimal digits"),
        ("show", "has no savings account"),
        (
            "show --account designer",
            "takes a savings account's address",
        ),
        (
            &format!("show --account {vault}"),
            "is not a savings account",
        ),
    ] {
        let refusal = home.fails(&format!("savings {words}"));
        assert!(refusal.contains(cause), "{words}: {refusal}");
    }
    open(&home, "--deposit 100");
    for (words, cause) in [
        ("deposit 0", "must be positive"),
        ("deposit 0.00000001", "not an amount"),
        ("withdraw 101", "only 100.00 USDC is available"),
        ("withdraw 5 --min 6", "more than the amount"),
        ("withdraw 5 --to keeper", "no trustline"),
        ("distribute demo-pool", "POOL=PERCENT"),
        ("close", "give --yes"),
        ("open --yes --index 0", "already created"),
    ] {
        let refusal = home.fails(&format!("savings {words}"));
        assert!(refusal.contains(cause), "{words}: {refusal}");
    }
    assert_eq!(holding(&home)["total"], "100");
    open(&home, "");
    assert!(home.fails("savings show").contains("--account"));
}
