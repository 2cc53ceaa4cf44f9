use crate::fixture::*;

#[test]
fn a_new_contract_has_the_documented_settings() {
    let p = Payroll::new();
    let fees = FeeConfig {
        fee_recipient: p.owner.clone(),
        withdraw_account: p.owner.clone(),
        platform_fee: 0,
        base_fee: 0,
        stream_token_fee: 0,
        fee_tiers: p.list(&[]),
    };
    let expected = Config {
        fees,
        frequencies: p.list(&[1, 60, 3_600, DAY, 7 * DAY, 14 * DAY, 30 * DAY]),
        whitelisted_tokens: p.just(&p.usd.address),
        xlm_token: p.xlm.address.clone(),
        stopped: false,
    };
    assert_eq!(p.contract.get_config(), expected);
    assert_eq!(p.contract.version(), p.text(env!("CARGO_PKG_VERSION")));
}

#[test]
fn a_stop_refuses_new_streams_until_it_is_lifted() {
    let p = Payroll::new();
    let config = Config {
        stopped: true,
        ..p.contract.get_config()
    };
    p.contract.set_stopped(&true);
    p.assert_events(&[&ConfigSet { config }]);
    assert_eq!(p.try_create(|_, _| ()), Err(Error::Stopped));
    p.contract.set_stopped(&false);
    assert!(p.try_create(|_, _| ()).is_ok());
}

#[test]
fn the_whitelist_holds_each_token_once_and_at_most_fifty() {
    let p = Payroll::new();
    let others: Vec<_> = (0..49).map(|_| Address::generate(&p.env)).collect();
    p.contract.whitelist_tokens(&p.list(&others));
    p.contract.whitelist_tokens(&p.list(&others));
    let one_more = p.just(&p.stranger);
    assert_eq!(
        named(p.contract.try_whitelist_tokens(&one_more)),
        Err(Error::TooMany)
    );

    p.contract.remove_whitelisted_token(&p.usd.address);
    p.contract.remove_whitelisted_token(&p.usd.address);
    assert_eq!(p.contract.get_config().whitelisted_tokens, p.list(&others));
    assert_eq!(p.try_create(|_, _| ()), Err(Error::TokenNotAllowed));
}

#[test]
fn frequencies_are_one_to_twenty_positive_lengths() {
    let p = Payroll::new();
    let set = |frequencies: &[u64]| named(p.contract.try_set_frequencies(&p.list(frequencies)));
    assert_eq!(set(&[]), Err(Error::InvalidFrequency));
    assert_eq!(set(&[5, 0]), Err(Error::InvalidFrequency));
    assert_eq!(set(&[5; 21]), Err(Error::TooMany));
    assert_eq!(set(&[5; 20]), Ok(()));
    assert_eq!(p.try_create(|_, _| ()), Err(Error::InvalidFrequency));
    assert!(p.try_create(|terms, _| terms.accrual_frequency = 5).is_ok());
}

#[test]
fn fees_and_frequencies_change_together() {
    let p = Payroll::new();
    let (fees, frequencies) = (p.fees(), p.list(&[5]));
    p.contract.update_config(&fees, &frequencies);
    let config = p.contract.get_config();
    assert_eq!((config.fees, config.frequencies), (fees, frequencies));
}

#[test]
fn ownership_moves_only_when_the_offer_is_accepted() {
    let p = Payroll::new();
    let until = p.env.ledger().sequence() + 100;
    assert!(p.contract.try_accept_ownership().is_err());
    p.contract.transfer_ownership(&p.stranger, &until);
    assert_eq!(p.contract.get_owner(), Some(p.owner.clone()));
    p.contract.accept_ownership();
    assert_eq!(p.contract.get_owner(), Some(p.stranger.clone()));
    p.contract.set_stopped(&true);
    assert_eq!(p.env.auths()[0].0, p.stranger);
}
