use payrill_factory::{Error, events::OwnerRecorded};
use payrill_testkit::auth::{assert_refused_unsigned, invocation};
use soroban_sdk::{Address, testutils::Address as _};

use crate::fixture::Fixture;

#[test]
fn accounts_are_listed_in_pages_newest_first() {
    let f = Fixture::new();
    assert_eq!(f.factory.list_accounts(&None, &1), f.list(&[]));
    let [a, b, c] = [0, 1, 2].map(|index| f.create(&f.user, index));
    assert_eq!(f.factory.list_accounts(&None, &100), f.list(&[&c, &b, &a]));
    assert_eq!(f.factory.list_accounts(&None, &2), f.list(&[&c, &b]));

    // An account that is created between two pages shifts nothing.
    f.create(&f.user, 3);
    assert_eq!(f.factory.list_accounts(&Some(b), &2), f.list(&[&a]));
    assert_eq!(f.factory.list_accounts(&Some(a), &2), f.list(&[]));
}

#[test]
fn a_page_needs_a_known_cursor_and_a_size_up_to_100() {
    let f = Fixture::new();
    for limit in [0, 101] {
        assert_eq!(
            f.factory.try_list_accounts(&None, &limit),
            Err(Ok(Error::InvalidPageSize))
        );
    }
    let stranger = Some(f.user.clone());
    assert_eq!(
        f.factory.try_list_accounts(&stranger, &1),
        Err(Ok(Error::UnknownAccount))
    );
}

#[test]
fn an_account_is_found_under_its_present_owner_alone() {
    let f = Fixture::new();
    let heir = Address::generate(&f.env);
    let [a, b] = [0, 1].map(|index| f.create(&f.user, index));
    let own = f.create(&heir, 0);
    f.factory.record_owner(&a, &heir);
    f.assert_emitted(OwnerRecorded {
        owner: heir.clone(),
        account: a.clone(),
    });
    assert_eq!(f.factory.accounts_of(&f.user), f.list(&[&b]));
    assert_eq!(f.factory.accounts_of(&heir), f.list(&[&own, &a]));

    f.factory.record_owner(&a, &f.user);
    f.factory.record_owner(&a, &f.user);
    assert_eq!(f.factory.accounts_of(&f.user), f.list(&[&b, &a]));
    assert_eq!(f.factory.accounts_of(&heir), f.list(&[&own]));
    assert_eq!(f.factory.list_accounts(&None, &9), f.list(&[&own, &b, &a]));
}

#[test]
fn a_change_of_owner_needs_both_the_account_and_the_new_owner() {
    let f = Fixture::new();
    let (account, heir) = (f.create(&f.user, 0), Address::generate(&f.env));
    assert_refused_unsigned(&f.env, || f.factory.try_record_owner(&account, &heir));
    f.factory.record_owner(&account, &heir);
    let call = invocation(
        &f.factory.address,
        "record_owner",
        (&account, &heir),
        [].into(),
    );
    assert_eq!(
        f.env.auths(),
        [(account, call.clone()), (heir.clone(), call)]
    );
    assert_eq!(
        f.factory.try_record_owner(&f.user, &heir),
        Err(Ok(Error::UnknownAccount))
    );
}

#[test]
fn one_owner_has_at_most_100_accounts() {
    let f = Fixture::new();
    for index in 0..100 {
        f.create(&f.user, index);
    }
    assert_eq!(
        f.try_create(&f.user, 50, 100, &f.code),
        Err(Error::TooManyAccounts)
    );
    let other = f.create(&f.admin, 0);
    assert_eq!(
        f.factory.try_record_owner(&other, &f.user),
        Err(Ok(Error::TooManyAccounts))
    );
}
