use payrill_wasm::{
    account::{self, Error},
    demo_pool,
    factory::{self, Deposit},
};
use soroban_sdk::{Address, Executable, InvokeError, Vec, testutils::Address as _, vec};

use crate::rig::{
    DEPTH, Rig, rating,
    saver::{SAVINGS, Saver, node, signed},
};

#[test]
fn the_factory_finds_an_account_under_its_new_owner() {
    let rig = Rig::new();
    let saver = Saver::open(&rig, 50, &[]);
    let (account, heir) = (&saver.account.address, Address::generate(&rig.env));
    saver
        .by_owner::<()>("update_owner", (&heir, 2_000_u32))
        .unwrap();
    let record = [node(
        &rig.factory.address,
        "record_owner",
        (account, &heir),
        &[],
    )];
    signed::<()>(&heir, &node(account, "accept_ownership", (), &record)).unwrap();

    assert_eq!(
        rig.factory.accounts_of(&heir),
        vec![&rig.env, account.clone()]
    );
    assert!(rig.factory.accounts_of(&saver.owner).is_empty());
    assert_eq!(saver.rebalance(), Err(Error::NotOwnerOrKeeper));
}

#[test]
fn tokens_sent_ahead_to_an_accounts_address_are_its_principal() {
    let rig = Rig::new();
    let (env, owner) = (&rig.env, rig.usdc.holder(1));
    rig.usdc
        .mint(&rig.factory.account_address(&owner, &3), SAVINGS);
    let deposit = Some(Deposit {
        amount: 1,
        asset: rig.usdc.address.clone(),
    });
    let address =
        rig.factory
            .create_savings_account(&owner, &50, &3, &rig.code, &Vec::new(env), &deposit);
    let balance = account::Client::new(env, &address)
        .get_balances()
        .get_unchecked(0);
    assert_eq!(
        (balance.total, balance.principal),
        (SAVINGS + 1, SAVINGS + 1)
    );
}

#[test]
fn a_bad_first_deposit_creates_nothing_and_keeps_the_accounts_error() {
    let rig = Rig::new();
    let (env, owner) = (&rig.env, rig.usdc.holder(1));
    let deposit = Some(Deposit {
        amount: 2,
        asset: rig.usdc.address.clone(),
    });
    let refused: Result<_, Result<factory::Error, _>> = rig.factory.try_create_savings_account(
        &owner,
        &50,
        &0,
        &rig.code,
        &Vec::new(env),
        &deposit,
    );
    assert_eq!(
        refused,
        Err(Err(InvokeError::Contract(Error::TransferFailed as u32)))
    );
    assert!(rig.factory.list_accounts(&None, &1).is_empty());
    assert_eq!(rig.factory.account_address(&owner, &0).executable(), None);
}

#[test]
fn published_code_changes_an_account_only_when_its_owner_adopts_it() {
    let rig = Rig::new();
    let pool = rig.vault(demo_pool::WASM, 0, DEPTH);
    rig.track(&[&pool]);
    rig.rate(&pool, &rating(500));
    let saver = Saver::open(&rig, 50, &[&pool]);
    // The same account with an empty custom section named "x", and so another hash.
    let newer = [account::WASM, &[0, 2, 1, b'x']].concat();
    let newer = rig.env.deployer().upload_contract_wasm(&*newer);
    assert_eq!(
        saver.by_owner::<()>("upgrade", (&newer,)),
        Err(Error::UnpublishedCode)
    );

    rig.factory.publish_code(&newer);
    assert_eq!(
        saver.account.address.executable(),
        Some(Executable::Wasm(rig.code.clone()))
    );
    saver.by_owner::<()>("upgrade", (&newer,)).unwrap();
    assert_eq!(
        saver.account.address.executable(),
        Some(Executable::Wasm(newer))
    );
    assert_eq!(saver.withdraw(SAVINGS, SAVINGS), Ok(SAVINGS));
}
