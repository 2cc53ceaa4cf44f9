use soroban_sdk::xdr::ToXdr;

use crate::fixture::*;

const YEAR: u64 = 366 * DAY;

#[test]
fn a_new_stream_reads_back_whole() {
    let p = Payroll::new();
    let (terms, payee) = (p.terms(), p.payee());
    let id = p.contract.create_stream(&p.sender, &terms, &payee);
    let expected = Stream {
        id: id.clone(),
        sender: p.sender.clone(),
        payee,
        terms: Terms {
            start_time: GENESIS,
            ..terms
        },
        withdraw_account: Some(p.keeper.clone()),
        status: Status::Streaming,
        end_time: GENESIS + DURATION,
        funded_until: GENESIS + DURATION,
        deposited: AMOUNT,
        earned: 0,
        withdrawn: 0,
        withdrawable: 0,
        arrears: 0,
        refunded: 0,
        refundable: 0,
        former_receivers: p.list(&[]),
    };
    assert_eq!(p.get(&id), expected);
    assert_eq!(p.money(), (AMOUNT, 0, AMOUNT));
}

#[test]
fn each_option_is_stored_apart_from_the_others() {
    let p = Payroll::new();
    for option in 0..8 {
        let terms = Terms {
            pausable: option == 0,
            cancelable_by_sender: option == 1,
            cancelable_by_recipient: option == 2,
            transferable_by_sender: option == 3,
            transferable_by_recipient: option == 4,
            automatic_withdrawal: option == 5,
            auto_topup: option == 6,
            start_now: option == 7,
            start_time: GENESIS,
            duration: 100 * YEAR,
            accrual_frequency: 2_592_000,
            cliff_percentage: 9_999,
            cliff_time: GENESIS + 99 * YEAR,
            ..p.terms()
        };
        let stream = p.get(&p.contract.create_stream(&p.sender, &terms, &p.payee()));
        assert_eq!(stream.terms, terms);
        assert_eq!(stream.withdraw_account.is_some(), option == 5);
    }
}

#[test]
fn an_id_is_the_hash_of_sender_run_and_receiver_id() {
    let p = Payroll::new();
    let payee = p.payee();
    let preimage = (
        p.sender.clone(),
        p.text("october"),
        payee.receiver_id.clone(),
    )
        .to_xdr(&p.env);
    let hash = p.env.crypto().sha256(&preimage).to_bytes();
    assert_eq!(p.id_of(&payee), hash);
    assert_eq!(
        p.contract.create_stream(&p.sender, &p.terms(), &payee),
        hash
    );
}

#[test]
fn another_employer_with_the_same_references_gets_another_id() {
    let p = Payroll::new();
    let payee = p.payee();
    let theirs = p
        .contract
        .create_stream(&p.usd.holder(AMOUNT), &p.terms(), &payee);
    assert_ne!(
        p.contract.create_stream(&p.sender, &p.terms(), &payee),
        theirs
    );
}

#[test]
fn a_runs_event_names_its_receivers_and_amounts() {
    let p = Payroll::new();
    let first = p.payee();
    let second = Payee {
        receiver: p.stranger.clone(),
        amount: 7,
        ..p.payee()
    };
    let batch_id = batch_of(&p.id_of(&first));
    let batch = Batch {
        terms: p.terms(),
        payees: p.list(&[first, second]),
    };
    p.contract
        .create_multiple_streams(&p.sender, &p.list(&[batch]));
    p.assert_events(&[&Created {
        sender: p.sender.clone(),
        payroll_run_id: p.text("october"),
        batch: batch_id,
        token: p.usd.address.clone(),
        receivers: p.list(&[p.receiver.clone(), p.stranger.clone()]),
        amounts: p.list(&[AMOUNT, 7]),
    }]);
}

#[test]
fn batches_in_one_call_may_differ_in_token_and_terms() {
    let p = Payroll::new();
    p.contract.whitelist_tokens(&p.just(&p.xlm.address));
    p.xlm.mint(&p.sender, AMOUNT);
    let mut other = p.batch(1);
    (other.terms.token, other.terms.duration) = (p.xlm.address.clone(), 77);
    p.contract
        .create_multiple_streams(&p.sender, &p.list(&[p.batch(2), other.clone(), p.batch(1)]));
    assert_eq!(p.money(), (3 * AMOUNT, 0, 3 * AMOUNT));
    assert_eq!(p.xlm.balance(&p.contract.address), AMOUNT);
    assert_eq!(
        p.get(&p.id_of(&other.payees.first_unchecked())).end_time,
        GENESIS + 77
    );
}

#[test]
fn a_resubmitted_batch_cannot_pay_twice_even_reordered_or_after_a_cancel() {
    let p = Payroll::new();
    let (first, second) = (p.payee(), p.payee());
    let create = |payees: &[Payee]| {
        let batch = Batch {
            terms: p.terms(),
            payees: p.list(payees),
        };
        named(
            p.contract
                .try_create_multiple_streams(&p.sender, &p.list(&[batch])),
        )
    };
    assert_eq!(create(&[first.clone(), second.clone()]), Ok(()));
    assert_eq!(
        create(&[first.clone(), second.clone()]),
        Err(Error::AlreadyExists)
    );
    assert_eq!(create(&[second.clone(), first]), Err(Error::AlreadyExists));
    p.cancel(&p.id_of(&second)).unwrap();
    assert_eq!(create(&[p.payee(), second]), Err(Error::AlreadyExists));
    let repeated = p.payee();
    assert_eq!(
        create(&[repeated.clone(), repeated]),
        Err(Error::AlreadyExists)
    );
    assert_eq!(p.money(), (AMOUNT, 0, AMOUNT));
}

#[test]
fn one_bad_payee_creates_nothing() {
    let p = Payroll::new();
    let (good, mut bad) = (p.batch(1), p.batch(1));
    bad.payees.push_back(Payee {
        amount: 0,
        ..p.payee()
    });
    let result = p
        .contract
        .try_create_multiple_streams(&p.sender, &p.list(&[good.clone(), bad]));
    assert_eq!(named(result), Err(Error::InvalidAmount));
    let id = p.id_of(&good.payees.first_unchecked());
    assert_eq!(named(p.contract.try_get_stream(&id)), Err(Error::NotFound));
    assert_eq!(p.money(), (0, 0, 0));
}

#[test]
fn empty_and_oversized_calls_are_refused() {
    let p = Payroll::new();
    let create = |batches: &[Batch]| {
        named(
            p.contract
                .try_create_multiple_streams(&p.sender, &p.list(batches)),
        )
    };
    assert_eq!(create(&[]), Err(Error::NoPayees));
    assert_eq!(create(&[p.batch(0)]), Err(Error::NoPayees));
    let full = p.batch(200);
    assert_eq!(create(&[p.batch(1), full.clone()]), Err(Error::TooMany));
    assert_eq!(
        p.contract.quote_fees(&p.sender, &full).deposit,
        200 * AMOUNT
    );
    assert_eq!(
        named(p.contract.try_quote_fees(&p.sender, &p.batch(201))),
        Err(Error::TooMany)
    );
}

#[test]
fn bad_terms_are_refused_by_name_and_move_nothing() {
    let p = Payroll::new();
    let (empty, long) = (p.text(""), p.text(&"x".repeat(65)));
    let refused = |edit: &dyn Fn(&mut Terms)| p.try_create(|terms, _| edit(terms)).unwrap_err();
    let starting = |time| refused(&|t| (t.start_now, t.start_time) = (false, time));

    assert_eq!(
        refused(&|t| t.token = p.xlm.address.clone()),
        Error::TokenNotAllowed
    );
    assert_eq!(
        refused(&|t| t.payroll_run_id = empty.clone()),
        Error::InvalidReference
    );
    assert_eq!(
        refused(&|t| t.payroll_run_id = long.clone()),
        Error::InvalidReference
    );
    assert_eq!(
        refused(&|t| t.sender_id = long.clone()),
        Error::InvalidReference
    );
    for time in [
        0,
        GENESIS - 10 * YEAR - 1,
        GENESIS + 10 * YEAR + 1,
        GENESIS * 1_000,
        u64::MAX,
    ] {
        assert_eq!(starting(time), Error::InvalidStart);
    }
    for duration in [0, 100 * YEAR + 1, u64::MAX] {
        assert_eq!(refused(&|t| t.duration = duration), Error::InvalidDuration);
    }
    assert_eq!(
        refused(&|t| t.accrual_frequency = 3_600),
        Error::InvalidDuration
    );
    assert_eq!(
        refused(&|t| t.accrual_frequency = 0),
        Error::InvalidFrequency
    );
    assert_eq!(
        refused(&|t| t.accrual_frequency = 2),
        Error::InvalidFrequency
    );
    assert_eq!(
        refused(&|t| t.cliff_percentage = 10_001),
        Error::InvalidCliff
    );
    assert_eq!(
        refused(&|t| t.cliff_time = GENESIS - 1),
        Error::InvalidCliff
    );
    assert_eq!(
        refused(&|t| t.cliff_time = GENESIS + DURATION + 1),
        Error::InvalidCliff
    );
    assert_eq!(p.money(), (0, 0, 0));
}

#[test]
fn bad_payees_are_refused_by_name_and_move_nothing() {
    let p = Payroll::new();
    let refused = |edit: &dyn Fn(&mut Payee)| p.try_create(|_, payee| edit(payee)).unwrap_err();

    for amount in [0, -1, i128::MIN] {
        assert_eq!(refused(&|x| x.amount = amount), Error::InvalidAmount);
    }
    assert_eq!(refused(&|x| x.amount = FUNDS + 1), Error::TransferFailed);
    assert_eq!(
        refused(&|x| x.initial_buffer_amount = -1),
        Error::InvalidBuffer
    );
    assert_eq!(
        refused(&|x| x.initial_buffer_amount = AMOUNT + 1),
        Error::InvalidBuffer
    );
    assert_eq!(
        refused(&|x| x.receiver_id = p.text("")),
        Error::InvalidReference
    );
    assert_eq!(
        refused(&|x| x.receiver_id = p.text(&"x".repeat(65))),
        Error::InvalidReference
    );
    assert_eq!(
        refused(&|x| x.receiver = p.contract.address.clone()),
        Error::InvalidReceiver
    );
    assert_eq!(
        refused(&|x| x.receiver = p.usd.address.clone()),
        Error::InvalidReceiver
    );
    assert_eq!(p.money(), (0, 0, 0));
}

#[test]
fn terms_at_their_limits_are_accepted() {
    let p = Payroll::new();
    let longest = p.text(&"é".repeat(32));
    let id = p.create(|terms, payee| {
        (terms.payroll_run_id, terms.sender_id) = (longest.clone(), longest.clone());
        (terms.duration, terms.accrual_frequency) = (60, 60);
        (terms.cliff_percentage, terms.cliff_time) = (10_000, GENESIS + 60);
        (payee.receiver_id, payee.initial_buffer_amount) = (longest.clone(), AMOUNT);
    });
    assert_eq!(p.get(&id).payee.receiver_id, longest);
    for start in [GENESIS - 10 * YEAR, GENESIS + 10 * YEAR] {
        let id = p.create(|terms, _| {
            (terms.start_now, terms.start_time, terms.cliff_time) = (false, start, start);
            terms.sender_id = p.text("");
        });
        assert_eq!(p.get(&id).end_time, start + DURATION);
    }
}
