use payrill_client::instance_key;
use payrill_client::savings::{Account, Factory};

use super::{holding, open, pay};
use crate::fixture::{Home, USDC, address, signer};

#[test]
fn the_keeper_rebalances_the_accounts_that_named_it_and_no_others() {
    let home = Home::ready();
    let named = open(&home, "--keeper keeper");
    let unnamed = open(&home, "--source designer --keeper analyst");
    let closed = open(&home, "--source engineer --keeper keeper");
    home.ok("savings close --source engineer --yes");
    let accounts = [&named, &unnamed, &closed];
    accounts
        .iter()
        .for_each(|account| pay(&home, account, 100 * USDC));

    assert!(home.ok("keeper --once").contains("Supplied 50.00 USDC"));
    assert_eq!(
        accounts.map(|account| home.balance(account) / USDC),
        [50, 100, 100]
    );
    assert!(!home.ok("keeper --once").contains("Savings"));

    home.ok("savings set --no-keeper");
    pay(&home, &named, 100 * USDC);
    home.ok("keeper --once");
    assert_eq!(holding(&home)["idle"], "150");
}

#[test]
fn the_keeper_passes_over_what_it_cannot_do_or_afford() {
    let home = Home::ready();
    let account = open(&home, "--keeper keeper");
    let other = open(&home, "--source designer");
    pay(&home, &account, 100 * USDC);
    home.ok("keeper --once --max-rebalance-fee 0.0001");
    home.ok(&format!("keeper --once --savings-account {other}"));
    home.advance("1d");
    home.ok("keeper --once");
    assert_eq!(holding(&home)["idle"], "100");

    home.ok(&format!(
        "keeper --once --report --savings-account {other} --savings-account {account}"
    ));
    assert_eq!(holding(&home)["idle"], "50");
}

#[test]
fn the_keeper_keeps_the_contracts_live() {
    let home = Home::ready();
    let account = open(&home, "--keeper keeper").parse().unwrap();
    home.advance("100d");
    home.ok("keeper --once");
    home.advance("100d");
    let (_server, client) = home.serve();
    let now = client.latest_ledger().unwrap().sequence;
    for contract in [account, home.contract("oracle"), home.contract("factory")] {
        assert!(
            client
                .entry(instance_key(&contract))
                .unwrap()
                .unwrap()
                .live_until
                > Some(now)
        );
    }
}

#[test]
fn the_keeper_finds_an_account_beyond_the_first_page() {
    let home = Home::ready();
    let oldest = open(&home, "--keeper keeper");
    let (_server, client) = home.serve();
    let (factory, user) = (Factory(home.contract("factory")), signer("designer"));
    let code = client.read(factory.latest_code()).unwrap();
    for index in 0..100 {
        let create = factory.create_savings_account(&user.address(), 50, index, &code, &[], None);
        client.send(&user, create).unwrap();
    }
    let kept = factory
        .accounts_kept_by(&client, &address("keeper"))
        .unwrap();
    assert_eq!(kept, [Account(oldest.parse().unwrap())]);
}
