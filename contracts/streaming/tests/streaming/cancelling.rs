use crate::fixture::*;

#[test]
fn a_cancel_pays_what_is_earned_and_refunds_the_rest() {
    let p = Payroll::new();
    let id = p.stream();
    p.at(100);
    p.withdraw(&id).unwrap();
    p.at(400);
    p.cancel(&id).unwrap();
    p.assert_events(&[&Cancelled {
        stream_id: id.clone(),
        paid: 300,
    }]);
    p.at(900);
    assert_eq!(p.money(), (400, 400, 0));
    let s = p.get(&id);
    assert_eq!(
        (s.status, s.end_time, s.funded_until),
        (Status::Cancelled, GENESIS + 400, GENESIS + 400)
    );
    assert_eq!(
        (s.earned, s.withdrawn, s.refunded, s.refundable),
        (400, 400, 600, 0)
    );
    assert_eq!(p.cancel(&id), Err(Error::Ended));
    assert_eq!(p.withdraw(&id), Err(Error::NothingDue));
    assert_eq!(
        named(p.contract.try_claim_refund(&id)),
        Err(Error::NothingDue)
    );
}

#[test]
fn a_cancel_before_the_start_refunds_all_even_with_a_cliff_percentage() {
    let p = Payroll::new();
    let id = p.create(|t, _| {
        (t.start_now, t.start_time, t.cliff_percentage) = (false, GENESIS + 500, 5_000)
    });
    p.at(499);
    p.cancel(&id).unwrap();
    p.at(2_000);
    assert_eq!(p.withdraw(&id), Err(Error::NothingDue));
    assert_eq!(p.money(), (0, 0, 0));
}

#[test]
fn a_cancel_before_the_cliff_date_refunds_all() {
    let p = Payroll::new();
    let id = p.create(|terms, _| terms.cliff_time = GENESIS + 400);
    p.at(399);
    p.cancel(&id).unwrap();
    assert_eq!(p.money(), (0, 0, 0));
}

#[test]
fn a_cancel_while_paused_pays_up_to_the_pause() {
    let p = Payroll::new();
    let id = p.stream();
    for second in [100, 150, 250] {
        p.at(second);
        p.contract.pause_resume_stream(&p.sender, &id);
    }
    p.at(5_000);
    p.cancel(&id).unwrap();
    assert_eq!(p.money(), (200, 200, 0));
    assert_eq!(p.get(&id).earned, 200);
}

#[test]
fn a_top_up_then_a_cancel_refunds_the_top_up() {
    let p = Payroll::new();
    let id = p.stream_with_buffer(200);
    p.at(100);
    p.top_up(&id, 500).unwrap();
    p.cancel(&id).unwrap();
    assert_eq!(p.money(), (100, 100, 0));
    assert_eq!(p.top_up(&id, 1), Err(Error::NothingDue));
}

#[test]
fn arrears_outlive_a_cancel_and_can_still_be_paid() {
    let p = Payroll::new();
    let id = p.stream_with_buffer(200);
    p.at(500);
    p.cancel(&id).unwrap();
    p.assert_events(&[&Cancelled {
        stream_id: id.clone(),
        paid: 200,
    }]);
    p.at(800);
    assert_eq!(p.get(&id).arrears, 300);
    assert_eq!(p.top_up(&id, 301), Err(Error::ExceedsDue));
    p.top_up(&id, 300).unwrap();
    assert_eq!(p.withdraw(&id), Ok(300));
    assert_eq!(p.money(), (500, 500, 0));
}

#[test]
fn each_side_cancels_only_if_the_terms_say_so() {
    let p = Payroll::new();
    let cancel = |caller, id| named(p.contract.try_cancel_stream(caller, id));
    let senders = p.create(|terms, _| terms.cancelable_by_recipient = false);
    let receivers = p.create(|terms, _| terms.cancelable_by_sender = false);
    for (id, allowed, refused) in [
        (&senders, &p.sender, &p.receiver),
        (&receivers, &p.receiver, &p.sender),
    ] {
        for caller in [refused, &p.owner, &p.stranger] {
            assert_eq!(cancel(caller, id), Err(Error::NotAllowed));
        }
        assert_eq!(cancel(allowed, id), Ok(()));
    }
    assert_eq!(p.money(), (0, 0, 0));
}

#[test]
fn a_completed_stream_cannot_be_cancelled() {
    let p = Payroll::new();
    let id = p.stream();
    p.at(DURATION);
    assert_eq!(p.cancel(&id), Err(Error::Ended));
}

#[test]
fn a_refund_waits_for_a_sender_who_cannot_receive() {
    let p = Payroll::new();
    let id = p.stream();
    assert_eq!(
        named(p.contract.try_claim_refund(&id)),
        Err(Error::NothingDue)
    );
    p.usd.freeze(&p.sender);
    p.at(400);
    p.contract.cancel_stream(&p.receiver, &id);
    assert_eq!(p.money(), (1_000, 400, 600));
    assert_eq!(p.get(&id).refundable, 600);
    assert_eq!(
        named(p.contract.try_claim_refund(&id)),
        Err(Error::TransferFailed)
    );

    p.usd.unfreeze(&p.sender);
    assert_eq!(p.contract.claim_refund(&id), 600);
    p.assert_events(&[&Refunded {
        stream_id: id.clone(),
        amount: 600,
    }]);
    assert_eq!(p.money(), (400, 400, 0));
    assert_eq!(p.get(&id).refundable, 0);
}

#[test]
fn a_cancel_without_payout_leaves_each_side_to_collect() {
    let p = Payroll::new();
    let id = p.stream();
    p.at(400);
    assert_eq!(
        p.contract.cancel_without_payout(&p.sender, &p.ids(&[&id])),
        p.list(&[Outcome::Done])
    );
    assert_eq!(p.money(), (1_000, 0, 1_000));
    p.at(900);
    assert_eq!(
        (p.withdraw(&id), p.contract.claim_refund(&id)),
        (Ok(400), 600)
    );
}
