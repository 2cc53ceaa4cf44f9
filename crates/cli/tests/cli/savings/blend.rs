#[path = "../../../../../tests/tests/pools/rig/published.rs"]
pub(super) mod published;

use std::collections::BTreeMap;

use payrill_client::{Call, ToVal, symbol};
use serde_json::json;

use super::{holding, open};
use crate::fixture::{Home, USDC, address, signer, usdc};

/// A Blend pool for USDC that is still being set up, and so takes no money.
fn unopened_pool(home: &Home) -> payrill_client::Address {
    let (_server, client) = home.serve();
    let (admin, anyone) = (signer("admin"), address("admin").to_val());
    let settings = [0_u32.to_val(), 4_u32.to_val(), USDC.to_val()];
    let parties = [anyone.clone(), "test".to_val(), anyone.clone()];
    let args = [&parties[..], &settings, &[anyone.clone(), anyone]].concat();
    let pool = client
        .deploy(&admin, &published::wasm("pool"), [9; 32], args)
        .unwrap();

    let tenths = [
        ("c_factor", 9),
        ("l_factor", 9),
        ("util", 8),
        ("max_util", 9),
        ("r_base", 1),
        ("r_one", 1),
        ("r_two", 1),
        ("r_three", 1),
    ];
    let mut reserve = BTreeMap::from(
        tenths.map(|(name, tenths)| (symbol(name), (tenths * 1_000_000_u32).to_val())),
    );
    reserve.extend(
        [("index", 0_u32), ("decimals", 7), ("reactivity", 20)]
            .map(|(name, value)| (symbol(name), value.to_val())),
    );
    reserve.extend([
        (symbol("enabled"), true.to_val()),
        (symbol("supply_cap"), (1_000 * USDC).to_val()),
    ]);
    let asset = usdc().0.to_val();
    client
        .send(
            &admin,
            Call::<()>::new(
                &pool,
                "queue_set_reserve",
                vec![asset.clone(), reserve.to_val()],
            ),
        )
        .unwrap();
    client
        .send(&admin, Call::<u32>::new(&pool, "set_reserve", vec![asset]))
        .unwrap();
    pool
}

#[test]
#[ignore = "needs Blend's WASM; make test runs it"]
fn a_blend_pool_is_recognised_reported_on_and_passed_over_while_it_refuses() {
    let home = Home::ready();
    let pool = unopened_pool(&home);
    home.ok(&format!("oracle add {pool}"));
    home.advance("2d");
    home.ok("oracle report");
    let shown = home.json(&format!("oracle show {pool}"));
    let metrics = json!({"apr_bps": 0, "tvl": "0", "liquidity_bps": 10_000, "risk_score": 100});
    assert_eq!(
        (&shown["kind"], &shown["metrics"]),
        (&json!("blend-v2"), &metrics)
    );

    open(&home, "--deposit 100");
    home.ok(&format!("savings distribute {pool}=60 demo-pool=40"));
    assert_eq!(holding(&home)["idle"], "60");
    home.ok("savings close --yes");
}
