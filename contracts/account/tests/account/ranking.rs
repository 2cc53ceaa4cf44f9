use payrill_account::allocation::favoured;
use payrill_common::savings::Metrics;
use soroban_sdk::Map;

use crate::fixture::{Fixture, rating};

#[test]
fn a_pool_is_favoured_by_how_full_it_is() {
    let ranked = [0, 500, 1_000, i128::MAX].map(|value| favoured(500, value, 1_000));
    assert_eq!(ranked, [500, 527, 555, 555]);
    assert_eq!(favoured(500, 7, 0), 500);
    assert_eq!(favoured(u32::MAX, 1, 1), u32::MAX);
}

#[test]
fn money_does_not_chase_a_small_lead() {
    let f = Fixture::new();
    f.account.set_risk_profile(&100);
    let (first, second) = (f.vault(500), f.vault(499));
    f.deposit(1_000_000);
    // Full, the first ranks at 555. A quarter full, the second ranks 14 above its APR.
    f.rate(&second, Some(rating(541)));
    assert_eq!(f.rebalance(), Ok(Map::new(&f.env)));
    f.rate(&second, Some(rating(542)));
    let moves = [(&first.address, -600_000), (&second.address, 600_000)];
    assert_eq!(f.rebalance(), Ok(f.amounts(&moves)));
}

#[test]
fn a_vault_is_ranked_by_what_it_would_pay_without_the_account() {
    let f = Fixture::new();
    f.account.set_risk_profile(&100);
    let vaults = [f.vault(1_000), f.vault(999)];
    f.deposit(1_000_000);
    // The account's 800,000 dilutes the first to 909, which no favour would lift above 1,024.
    f.rate(
        &vaults[0],
        Some(Metrics {
            tvl: 8_800_000,
            ..rating(909)
        }),
    );
    f.rate(
        &vaults[1],
        Some(Metrics {
            tvl: 8_200_000,
            ..rating(1_024)
        }),
    );
    assert_eq!(f.rebalance(), Ok(Map::new(&f.env)));
}

#[test]
fn the_manuals_worked_allocation_holds() {
    let f = Fixture::new();
    let pools = [
        (1_200, 58, 2_000_000),
        (700, 36, 30_000),
        (500, 25, 1_000_000),
        (400, 30, 500_000),
    ];
    let vaults = pools.map(|(apr, risk_score, tvl)| {
        let vault = f.vault(apr);
        f.rate(
            &vault,
            Some(Metrics {
                risk_score,
                tvl,
                ..rating(apr)
            }),
        );
        vault
    });
    let held = || vaults.each_ref().map(|vault| vault.shares());
    f.deposit(10_000);
    assert_eq!(held(), [0, 3_000, 5_000, 2_000]);
    f.account.set_risk_profile(&60);
    f.rebalance().unwrap();
    assert_eq!(held(), [5_600, 3_000, 1_400, 0]);
}
