use payrill_common::ttl::FULL;
use payrill_oracle::{Error, Reporters, events::ReportersSet};
use payrill_testkit::{
    auth::{assert_refused_unsigned, assert_signed, invocation},
    ledger::{DAY, advance, ttl},
};
use soroban_sdk::{Address, Symbol, testutils::Address as _, vec};

use crate::fixture::{Fixture, addresses, pool};

#[test]
fn only_the_admin_lists_delists_and_appoints() {
    let f = Fixture::new(1, 1);
    let (env, oracle) = (&f.env, &f.oracle);
    let (pool, panel) = (pool(env), addresses(env, 1));
    assert_refused_unsigned(env, || oracle.try_list_pool(&pool));
    assert_refused_unsigned(env, || oracle.try_delist_pool(&f.id));
    assert_refused_unsigned(env, || oracle.try_set_reporters(&panel, &1));

    oracle.list_pool(&pool);
    assert_signed(
        &f.admin,
        invocation(&oracle.address, "list_pool", (pool,), [].into()),
    );
    oracle.delist_pool(&f.id);
    assert_signed(
        &f.admin,
        invocation(&oracle.address, "delist_pool", (&f.id,), [].into()),
    );
    oracle.set_reporters(&panel, &1);
    assert_signed(
        &f.admin,
        invocation(&oracle.address, "set_reporters", (panel, 1_u32), [].into()),
    );
}

#[test]
fn the_quorum_is_over_two_thirds_of_one_to_nine_reporters() {
    let f = Fixture::new(1, 1);
    for (count, quorum) in [(1, 1), (2, 2), (3, 3), (4, 3), (5, 4), (9, 7), (9, 9)] {
        let reporters = addresses(&f.env, count);
        f.oracle.set_reporters(&reporters, &quorum);
        f.assert_emitted(ReportersSet {
            reporters: reporters.clone(),
            quorum,
        });
        assert_eq!(f.oracle.get_reporters(), Reporters { quorum, reporters });
    }
    for (count, quorum, error) in [
        (0, 0, Error::InvalidReporters),
        (10, 7, Error::InvalidReporters),
        (1, 0, Error::InvalidQuorum),
        (3, 2, Error::InvalidQuorum),
        (9, 6, Error::InvalidQuorum),
        (5, 6, Error::InvalidQuorum),
    ] {
        let reporters = addresses(&f.env, count);
        assert_eq!(
            f.oracle.try_set_reporters(&reporters, &quorum),
            Err(Ok(error))
        );
    }
}

#[test]
fn nobody_holds_two_seats() {
    let f = Fixture::new(1, 1);
    let twice = vec![&f.env, f.reporter(0), f.reporter(0)];
    assert_eq!(
        f.oracle.try_set_reporters(&twice, &2),
        Err(Ok(Error::InvalidReporters))
    );
}

#[test]
fn anyone_renews_the_listings() {
    let f = Fixture::new(1, 1);
    advance(&f.env, 50 * DAY);
    f.oracle.renew();
    assert_eq!(f.env.auths(), []);
    let name = |key| Symbol::new(&f.env, key);
    assert_eq!(ttl(&f.env, &f.oracle.address, &(name("Listed"),)), FULL);
    assert_eq!(
        ttl(&f.env, &f.oracle.address, &(name("Listing"), f.id.clone())),
        FULL
    );
}

#[test]
fn the_role_of_admin_moves_in_two_steps() {
    let f = Fixture::new(1, 1);
    let (env, contract) = (&f.env, &f.oracle.address);
    let heir = Address::generate(env);
    assert_refused_unsigned(env, || f.oracle.try_transfer_ownership(&heir, &2_000));
    f.oracle.transfer_ownership(&heir, &2_000);
    let offer = invocation(
        contract,
        "transfer_ownership",
        (&heir, 2_000_u32),
        [].into(),
    );
    assert_signed(&f.admin, offer);
    assert_eq!(f.oracle.get_owner(), Some(f.admin.clone()));

    assert_refused_unsigned(env, || f.oracle.try_accept_ownership());
    f.oracle.accept_ownership();
    assert_signed(
        &heir,
        invocation(contract, "accept_ownership", (), [].into()),
    );
    assert_eq!(f.oracle.get_owner(), Some(heir));
}

#[test]
fn it_reports_its_version() {
    let f = Fixture::new(1, 1);
    assert_eq!(f.oracle.version().to_string(), env!("CARGO_PKG_VERSION"));
}
