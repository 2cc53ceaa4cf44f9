use payrill_client::Address;
use payrill_client::oracle::Sep56Vault;

use super::scenes::{Vault, assert_says, both_releases};
use super::{holding, open};
use crate::fixture::{Home, USDC, address, signer};

/// A vault with plenty of cash, that lets its one depositor take none of it.
fn locked_vault(home: &Home) -> Address {
    let (vault, me) = (Vault::Locked.deploy(home), address("employer"));
    let (_server, client) = home.serve();
    let deposit = Sep56Vault(vault.clone()).deposit(50_000 * USDC, &me, &me, &me);
    client.send(&signer("employer"), deposit).unwrap();
    vault
}

#[test]
fn the_reporter_asks_what_a_vault_would_redeem() {
    let home = Home::ready();
    let vault = locked_vault(&home);
    home.ok(&format!("oracle add {vault}"));
    for wait in ["2d", "1h"] {
        home.advance(wait);
        home.ok("oracle report");
    }
    let metrics = &home.json(&format!("oracle show {vault}"))["metrics"];
    assert_eq!(
        (&metrics["liquidity_bps"], &metrics["risk_score"]),
        (&0.into(), &90.into())
    );
}

#[test]
fn no_money_goes_into_a_vault_that_redeems_nothing() {
    for home in both_releases() {
        let vault = locked_vault(&home);
        let account = open(&home, &format!("--pool {vault} --keeper keeper"));
        home.ok(&format!("savings distribute {vault}=100"));
        assert_says(&home.fails("savings deposit 100"), "not pay");
        super::pay(&home, &account, 100 * USDC);
        assert_says(&home.fails("savings rebalance"), "not pay");
        home.ok("keeper --once");
        assert_eq!(holding(&home)["idle"], "100");

        home.ok(&format!("savings pool leave-out {vault}"));
        home.ok("savings deposit 100");
    }
}
