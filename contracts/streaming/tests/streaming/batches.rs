use Outcome::*;

use crate::fixture::*;

#[test]
fn a_batch_withdrawal_pays_whom_it_can_and_says_what_happened_to_each() {
    let p = Payroll::new();
    let (first, last) = (p.stream(), p.create(|_, payee| payee.amount = 10));
    let no_trustline = p.create(|_, payee| payee.receiver = classic_account(&p.env));
    let manual = p.create(|terms, _| terms.automatic_withdrawal = false);
    let later = p.stream_starting_at(DAY);
    p.at(500);
    let ids = p.ids(&[
        &first,
        &no_trustline,
        &manual,
        &later,
        &p.unknown_id(),
        &last,
    ]);
    let outcomes = p.contract.withdraw_all_streams(&p.keeper, &ids);
    p.assert_events(&[&Paid {
        amounts: map![&p.env, (first, 500), (last, 5)],
    }]);
    assert_eq!(
        outcomes,
        p.list(&[
            Done,
            TransferFailed,
            NotAllowed,
            NothingToDo,
            NotFound,
            Done
        ])
    );
    assert_eq!(p.usd.balance(&p.receiver), 505);
}

#[test]
fn a_stream_named_twice_is_paid_once() {
    let p = Payroll::new();
    let id = p.stream();
    p.at(500);
    let outcomes = p
        .contract
        .withdraw_all_streams(&p.receiver, &p.ids(&[&id, &id]));
    p.assert_events(&[&p.paid(&id, 500)]);
    assert_eq!(outcomes, p.list(&[Done, NothingToDo]));
    assert_eq!(p.money(), (1_000, 500, 500));
}

#[test]
fn batch_pause_resume_and_toggle_skip_what_is_not_eligible() {
    let p = Payroll::new();
    let (running, paused, cancelled) = (p.stream(), p.stream(), p.stream());
    let fixed = p.create(|terms, _| terms.pausable = false);
    p.contract.pause_stream(&p.sender, &paused);
    p.cancel(&cancelled).unwrap();
    let ids = p.ids(&[&running, &paused, &cancelled, &fixed]);
    let statuses = || (p.get(&running).status, p.get(&paused).status);

    assert_eq!(
        p.contract.pause_resume_all_streams(&p.sender, &ids),
        p.list(&[Done, Done, Ended, NotAllowed])
    );
    assert_eq!(statuses(), (Status::Paused, Status::Streaming));
    assert_eq!(
        p.contract.pause_all_streams(&p.sender, &ids),
        p.list(&[NothingToDo, Done, Ended, NotAllowed])
    );
    assert_eq!(statuses(), (Status::Paused, Status::Paused));
    assert_eq!(
        p.contract.resume_all_streams(&p.sender, &ids),
        p.list(&[Done, Done, Ended, NotAllowed])
    );
    assert_eq!(statuses(), (Status::Streaming, Status::Streaming));
}

#[test]
fn a_batch_cancel_is_not_blocked_by_a_receiver_who_cannot_receive() {
    let p = Payroll::new();
    let no_trustline = p.create(|_, payee| payee.receiver = classic_account(&p.env));
    let fixed = p.create(|terms, _| terms.cancelable_by_sender = false);
    let id = p.stream();
    p.at(400);
    let outcomes = p
        .contract
        .cancel_all_streams(&p.sender, &p.ids(&[&no_trustline, &fixed, &id, &id]));
    assert_eq!(outcomes, p.list(&[Done, NotAllowed, Done, Ended]));
    assert_eq!(p.money(), (1_800, 400, 1_400));
}

#[test]
fn a_batch_top_up_skips_what_is_not_eligible() {
    let p = Payroll::new();
    let (dry, funded) = (p.stream_with_buffer(200), p.stream());
    let vast = p.create(|_, payee| (payee.amount, payee.initial_buffer_amount) = (2 * FUNDS, 1));
    let topups = [
        (&dry, 801),
        (&dry, 0),
        (&funded, 1),
        (&vast, FUNDS),
        (&p.unknown_id(), 1),
        (&dry, 300),
    ]
    .map(|(id, amount)| Topup {
        stream_id: id.clone(),
        amount,
    });
    assert_eq!(
        p.contract.topup_all_streams(&p.sender, &p.list(&topups)),
        p.list(&[
            InvalidAmount,
            InvalidAmount,
            NothingToDo,
            TransferFailed,
            NotFound,
            Done
        ])
    );
    assert_eq!(p.money(), (1_501, 0, 1_501));
}

#[test]
fn a_batch_trigger_goes_as_far_as_the_allowance() {
    let p = Payroll::new();
    let (first, second, funded) = (
        p.stream_with_buffer(200),
        p.stream_with_buffer(200),
        p.stream(),
    );
    p.allow(150);
    p.at(100);
    let outcomes = p
        .contract
        .trigger_all_topups(&p.ids(&[&funded, &first, &second]));
    assert_eq!(outcomes, p.list(&[NothingToDo, Done, TransferFailed]));
    assert_eq!(p.get(&first).deposited, 300);
}

#[test]
fn a_batch_holds_at_most_two_hundred() {
    let p = Payroll::new();
    let pause = |count| {
        named(
            p.contract
                .try_pause_all_streams(&p.sender, &p.list(&vec![p.unknown_id(); count])),
        )
    };
    assert_eq!(pause(200), Ok(p.list(&[NotFound; 200])));
    assert_eq!(pause(201), Err(Error::TooMany));

    let topup = Topup {
        stream_id: p.unknown_id(),
        amount: 1,
    };
    let top_up = |count| {
        named(
            p.contract
                .try_topup_all_streams(&p.sender, &p.list(&vec![topup.clone(); count])),
        )
    };
    assert_eq!(top_up(200), Ok(p.list(&[NotFound; 200])));
    assert_eq!(top_up(201), Err(Error::TooMany));
}
