use payrill_common::ttl::FULL;
use payrill_factory::events::CodePublished;
use payrill_testkit::{
    auth::{assert_refused_unsigned, assert_signed, invocation},
    ledger::{DAY, advance, ttl},
};
use soroban_sdk::{Address, Symbol, testutils::Address as _};

use crate::fixture::{Fixture, Witness};

#[test]
fn only_the_admin_publishes_and_older_code_stays_published() {
    let f = Fixture::new();
    let code = f.env.upload(Witness);
    assert_refused_unsigned(&f.env, || f.factory.try_publish_code(&code));
    assert_eq!(f.factory.latest_code(), f.code);
    assert!(!f.factory.is_published(&code));

    f.factory.publish_code(&code);
    assert_signed(
        &f.admin,
        invocation(&f.factory.address, "publish_code", (&code,), [].into()),
    );
    f.assert_emitted(CodePublished { code: code.clone() });
    assert_eq!(f.factory.latest_code(), code);
    assert!(f.factory.is_published(&code) && f.factory.is_published(&f.code));
}

#[test]
fn anyone_renews_what_a_creation_reads() {
    let f = Fixture::new();
    advance(&f.env, 50 * DAY);
    f.factory.renew();
    assert_eq!(f.env.auths(), []);
    let key = (Symbol::new(&f.env, "Code"), f.code.clone());
    assert_eq!(ttl(&f.env, &f.factory.address, &key), FULL);
}

#[test]
fn the_role_of_admin_moves_in_two_steps() {
    let f = Fixture::new();
    let (env, contract) = (&f.env, &f.factory.address);
    let heir = Address::generate(env);
    assert_refused_unsigned(env, || f.factory.try_transfer_ownership(&heir, &2_000));
    f.factory.transfer_ownership(&heir, &2_000);
    let offer = invocation(
        contract,
        "transfer_ownership",
        (&heir, 2_000_u32),
        [].into(),
    );
    assert_signed(&f.admin, offer);
    assert_eq!(f.factory.get_owner(), Some(f.admin.clone()));

    assert_refused_unsigned(env, || f.factory.try_accept_ownership());
    f.factory.accept_ownership();
    assert_signed(
        &heir,
        invocation(contract, "accept_ownership", (), [].into()),
    );
    assert_eq!(f.factory.get_owner(), Some(heir));
}

#[test]
fn it_reports_its_version() {
    let f = Fixture::new();
    assert_eq!(f.factory.version().to_string(), env!("CARGO_PKG_VERSION"));
}
