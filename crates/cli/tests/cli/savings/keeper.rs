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

#[test]
fn a_round_spends_no_more_than_its_budget_and_later_rounds_do_the_rest() {
    let home = Home::ready();
    let accounts = [0, 1, 2].map(|_| open(&home, "--keeper keeper --deposit 100"));
    let (_server, client) = home.serve();
    let xlm = || client.spendable_xlm(&address("keeper")).unwrap();
    let rebalance = Account(accounts[0].parse().unwrap());
    accounts
        .iter()
        .for_each(|account| pay(&home, account, 100 * USDC));
    let rebalance = rebalance.rebalance(&address("keeper"), &crate::fixture::usdc().0);
    let budget = client.prepare(&address("keeper"), rebalance).unwrap().fee * 5 / 4;
    let round = format!(
        "keeper --once --rebalance-budget {:.7}",
        budget as f64 / 1e7
    );

    let before = xlm();
    assert!(super::scenes::notes(&home, &round).contains("did not cover 2 rebalances"));
    assert!((1..=i128::from(budget)).contains(&(before - xlm())));
    home.ok(&round);
    home.ok(&round);
    assert_eq!(
        accounts.map(|account| home.balance(&account) / USDC),
        [100; 3]
    );

    home.advance("100d");
    let before = xlm();
    let warnings = super::scenes::notes(&home, "keeper --once --renewal-budget 0");
    assert!(warnings.contains("did not cover 5 renewals"), "{warnings}");
    assert_eq!(xlm(), before);
}
