//! Trustlines that fail, and tokens that are not Stellar assets.

use payrill_testkit::odd_token::{Behaviour, OddToken, OddTokenClient};

use crate::fixture::*;

fn odd_token(p: &Payroll, decimals: u32, funds: i128) -> OddTokenClient<'static> {
    let token = OddToken::deploy(&p.env, decimals);
    token.mint(&p.sender, &funds);
    p.contract.whitelist_tokens(&p.just(&token.address));
    token
}

fn stream_of(p: &Payroll, token: &OddTokenClient, amount: i128) -> Result<Id, Error> {
    p.try_create(|terms, payee| (terms.token, payee.amount) = (token.address.clone(), amount))
}

/// Cancels a stream whose receiver cannot be paid, then pays them once mended.
#[track_caller]
fn assert_pay_waits(spoil: impl Fn(&Asset, &Address)) {
    let p = Payroll::new();
    let account = classic_account(&p.env);
    let id = p.create(|_, payee| payee.receiver = account.clone());
    spoil(&p.usd, &account);
    p.at(400);
    assert_eq!(p.withdraw_as(&account, &id), Err(Error::TransferFailed));
    p.cancel(&id).unwrap();
    assert_eq!(p.money(), (400, 0, 400));

    p.usd.trust(&account, i64::MAX);
    assert_eq!(p.withdraw_as(&account, &id), Ok(400));
    assert_eq!(p.usd.balance(&account), 400);
}

#[test]
fn pay_waits_for_a_missing_trustline() {
    assert_pay_waits(|_, _| ());
}

#[test]
fn pay_waits_for_a_full_trustline() {
    assert_pay_waits(|usd, account| usd.trust(account, 399));
}

#[test]
fn pay_waits_for_a_frozen_trustline() {
    assert_pay_waits(|usd, account| {
        usd.trust(account, i64::MAX);
        usd.freeze(account);
    });
}

#[test]
fn amounts_near_the_largest_integer_stream_to_the_last_unit() {
    for amount in [i128::MAX, i128::MAX - 1] {
        let p = Payroll::new();
        let token = odd_token(&p, 18, amount);
        let id = p.create(|terms, payee| {
            (terms.token, terms.cliff_percentage) = (token.address.clone(), 5_000);
            (payee.amount, payee.initial_buffer_amount) = (amount, amount - 1);
        });
        p.at(500);
        let half = amount / 2;
        assert_eq!(p.withdraw(&id), Ok(half + (amount - half) / 2));
        assert_eq!(p.get(&id).funded_until, GENESIS + DURATION);
        // The token has no allowances, so this gets as far as asking it for the last unit.
        assert_eq!(
            named(p.contract.try_trigger_topup(&id, &None)),
            Err(Error::TransferFailed)
        );
        p.top_up(&id, 1).unwrap();
        p.at(DURATION);
        p.withdraw(&id).unwrap();
        assert_eq!(token.balance(&p.receiver), amount);
    }
}

#[test]
fn a_total_that_overflows_is_refused_by_name() {
    let p = Payroll::new();
    let vast = || Payee {
        amount: i128::MAX,
        ..p.payee()
    };
    let batch = Batch {
        terms: p.terms(),
        payees: p.list(&[vast(), vast()]),
    };
    assert_eq!(
        named(
            p.contract
                .try_create_multiple_streams(&p.sender, &p.list(&[batch]))
        ),
        Err(Error::InvalidAmount)
    );
    p.contract.set_fee_config(&FeeConfig {
        stream_token_fee: 500,
        ..p.fees()
    });
    assert_eq!(
        p.try_create(|_, payee| *payee = vast()),
        Err(Error::InvalidAmount)
    );
}

#[test]
fn an_eighteen_decimal_token_is_tiered_in_whole_tokens_and_paid_exactly() {
    const WHOLE: i128 = 10_i128.pow(18);
    let p = Payroll::new();
    let token = odd_token(&p, 18, 10_000 * WHOLE);
    p.contract.set_fee_config(&FeeConfig {
        fee_tiers: p.list(&[p.tier(5_000, 5_001, 100)]),
        ..p.fees()
    });
    let id = stream_of(&p, &token, 5_000 * WHOLE).unwrap();
    assert_eq!(token.balance(&p.treasury), 50 * WHOLE);
    p.at(333);
    assert_eq!(p.withdraw(&id), Ok(1_665 * WHOLE));
}

#[test]
fn tiers_refuse_a_token_whose_decimals_make_no_sense() {
    let p = Payroll::new();
    let token = odd_token(&p, 39, 2 * AMOUNT);
    assert!(stream_of(&p, &token, AMOUNT).is_ok());
    p.contract.set_fee_config(&FeeConfig {
        fee_tiers: p.list(&[p.tier(0, 1, 100)]),
        ..p.fees()
    });
    assert_eq!(stream_of(&p, &token, AMOUNT), Err(Error::TokenMisbehaved));
}

#[test]
fn a_deposit_that_does_not_arrive_whole_is_refused() {
    let p = Payroll::new();
    let token = odd_token(&p, 7, FUNDS);
    let dry = p.create(|terms, payee| {
        (terms.token, payee.initial_buffer_amount) = (token.address.clone(), 1)
    });
    for (behaviour, error) in [
        (Behaviour::TaxesReceiver, Error::TokenMisbehaved),
        (Behaviour::MovesHalf, Error::TokenMisbehaved),
        (Behaviour::MovesNothing, Error::TokenMisbehaved),
        (Behaviour::Refuses, Error::TransferFailed),
        (Behaviour::Traps, Error::TransferFailed),
    ] {
        token.behave(&behaviour);
        assert_eq!(stream_of(&p, &token, AMOUNT), Err(error));
        assert_eq!(p.top_up(&dry, 100), Err(error));
    }
    token.behave(&Behaviour::MovesHalf);
    let topups = p.list(&[Topup {
        stream_id: dry,
        amount: 100,
    }]);
    assert_eq!(
        named(p.contract.try_topup_all_streams(&p.sender, &topups)),
        Err(Error::TokenMisbehaved)
    );
    assert_eq!(token.balance(&p.sender), FUNDS - 1);
}

#[test]
fn a_payout_is_booked_by_what_left_and_never_reaches_into_other_streams() {
    let p = Payroll::new();
    let token = odd_token(&p, 7, FUNDS);
    let id = stream_of(&p, &token, AMOUNT).unwrap();
    p.at(400);
    for (behaviour, result) in [
        (Behaviour::MovesNothing, Err(Error::TransferFailed)),
        (Behaviour::Refuses, Err(Error::TransferFailed)),
        (Behaviour::Traps, Err(Error::TransferFailed)),
        (Behaviour::TaxesSender, Err(Error::TokenMisbehaved)),
        (Behaviour::MovesHalf, Ok(200)),
    ] {
        token.behave(&behaviour);
        assert_eq!(p.withdraw(&id), result);
    }
    p.cancel(&id).unwrap();
    let s = p.get(&id);
    assert_eq!(
        (s.withdrawn, s.withdrawable, s.refunded, s.refundable),
        (300, 100, 300, 300)
    );

    token.behave(&Behaviour::Honest);
    assert_eq!(
        (p.withdraw(&id), p.contract.claim_refund(&id)),
        (Ok(100), 300)
    );
    assert_eq!(token.balance(&p.contract.address), 0);
}

#[test]
fn a_broken_token_blocks_no_other_stream_in_a_batch() {
    let p = Payroll::new();
    let token = odd_token(&p, 7, FUNDS);
    let ids = p.list(&[stream_of(&p, &token, AMOUNT).unwrap(), p.stream()]);
    token.behave(&Behaviour::Traps);
    p.at(400);
    assert_eq!(
        p.contract.withdraw_all_streams(&p.keeper, &ids),
        p.list(&[Outcome::TransferFailed, Outcome::Done])
    );
}

#[test]
fn a_transfer_that_cannot_be_measured_fails_a_batch_instead_of_being_skipped() {
    let p = Payroll::new();
    let token = odd_token(&p, 7, FUNDS);
    let id = p.create(|terms, payee| {
        (terms.token, payee.initial_buffer_amount) = (token.address.clone(), 500)
    });
    token.behave(&Behaviour::TrapsAfterMoving);
    p.at(400);
    let topups = p.list(&[Topup {
        stream_id: id.clone(),
        amount: 100,
    }]);
    for result in [
        p.contract.try_withdraw_all_streams(&p.keeper, &p.just(&id)),
        p.contract.try_cancel_all_streams(&p.sender, &p.just(&id)),
        p.contract.try_topup_all_streams(&p.sender, &topups),
    ] {
        assert_eq!(named(result), Err(Error::TokenMisbehaved));
    }
    assert_eq!(token.balance(&p.contract.address), 500);
}

/// More than a trustline can hold.
const VAST: i128 = 3 << 62;

/// A classic account that already holds a little.
fn account_with_trustline(p: &Payroll) -> Address {
    let account = classic_account(&p.env);
    p.usd.trust(&account, i64::MAX);
    p.usd.mint(&account, 5);
    account
}

/// What each `collect` brings, while the account spends it in between.
fn parts(p: &Payroll, account: &Address, collect: impl Fn() -> Result<i128, Error>) -> Vec<i128> {
    let part = || {
        let part = collect().ok()?;
        p.usd.client().transfer(account, &p.stranger, &part);
        Some(part)
    };
    std::iter::from_fn(part).collect()
}

#[test]
fn a_refund_too_large_for_a_trustline_leaves_in_parts() {
    let p = Payroll::new();
    let sender = account_with_trustline(&p);
    let payee = Payee {
        amount: VAST + 1,
        initial_buffer_amount: 1,
        ..p.payee()
    };
    let id = p.contract.create_stream(&sender, &p.terms(), &payee);
    for _ in 0..3 {
        p.usd.mint(&sender, VAST / 3);
        p.contract.topup_stream(&sender, &id, &(VAST / 3));
    }
    p.contract.cancel_without_payout(&sender, &p.just(&id));
    let claim = || named(p.contract.try_claim_refund(&id));
    assert_eq!(parts(&p, &sender, claim), [1 << 62, 1 << 62, (1 << 62) + 1]);
    assert_eq!(p.usd.balance(&p.contract.address), 0);
}

#[test]
fn pay_too_large_for_a_trustline_is_pushed_in_parts() {
    let p = Payroll::new();
    let receiver = account_with_trustline(&p);
    p.usd.mint(&p.sender, VAST);
    let id = p.create(|_, payee| (payee.receiver, payee.amount) = (receiver.clone(), VAST));
    p.at(DURATION);
    let push = || named(p.contract.try_push_payout(&id, &receiver));
    assert_eq!(parts(&p, &receiver, push), [1 << 62; 3]);
    assert_eq!(p.get(&id).withdrawn, VAST);
}

#[test]
fn a_contract_is_paid_any_amount_at_once() {
    let p = Payroll::new();
    p.usd.mint(&p.sender, VAST);
    let id = p.create(|_, payee| payee.amount = VAST);
    p.at(DURATION);
    assert_eq!(p.withdraw(&id), Ok(VAST));
}
