use crate::fixture::*;

fn trigger(p: &Payroll, id: &Id, at_most: Option<i128>) -> Result<i128, Error> {
    named(p.contract.try_trigger_topup(id, &at_most))
}

#[test]
fn a_dry_stream_keeps_accruing_and_shows_its_arrears() {
    let p = Payroll::new();
    let id = p.stream_with_buffer(200);
    assert_eq!(p.money(), (200, 0, 200));
    p.at(500);
    let s = p.get(&id);
    assert_eq!(
        (s.earned, s.withdrawable, s.arrears, s.funded_until),
        (500, 200, 300, GENESIS + 201)
    );
    assert_eq!(p.withdraw(&id), Ok(200));

    p.top_up(&id, 400).unwrap();
    p.assert_events(&[&ToppedUp {
        stream_id: id.clone(),
        amount: 400,
    }]);
    let s = p.get(&id);
    assert_eq!(
        (s.earned, s.withdrawable, s.arrears, s.funded_until),
        (500, 300, 0, GENESIS + 601)
    );
}

#[test]
fn the_funded_time_follows_ticks_cliffs_and_pauses() {
    let p = Payroll::new();
    let funded_for = |edit: &dyn Fn(&mut Terms)| {
        let id = p.create(|terms, payee| {
            payee.initial_buffer_amount = 200;
            edit(terms);
        });
        p.get(&id).funded_until - GENESIS
    };
    assert_eq!(funded_for(&|t| t.accrual_frequency = 60), 240);
    assert_eq!(funded_for(&|t| t.cliff_percentage = 5_000), 0);
    assert_eq!(funded_for(&|t| t.cliff_time = GENESIS + 700), 700);

    let id = p.stream_with_buffer(200);
    p.contract.pause_stream(&p.sender, &id);
    p.at(50);
    assert_eq!(p.get(&id).funded_until, GENESIS + 251);
}

#[test]
fn a_top_up_comes_from_the_sender_and_stops_at_the_amount() {
    let p = Payroll::new();
    let id = p.stream_with_buffer(200);
    assert_eq!(
        named(p.contract.try_topup_stream(&p.usd.holder(1), &id, &1)),
        Err(Error::NotAllowed)
    );
    assert_eq!(p.top_up(&id, 0), Err(Error::InvalidAmount));
    assert_eq!(p.top_up(&id, -1), Err(Error::InvalidAmount));
    assert_eq!(p.top_up(&id, 801), Err(Error::ExceedsDue));
    p.contract.set_stopped(&true);
    p.at(5_000);
    assert_eq!(p.top_up(&id, 800), Ok(800));
    assert_eq!(p.top_up(&id, 1), Err(Error::NothingDue));
    assert_eq!(p.withdraw(&id), Ok(AMOUNT));
}

#[test]
fn a_stranger_cannot_pull_more_than_arrears_and_buffer() {
    let p = Payroll::new();
    let id = p.stream_with_buffer(200);
    p.allow(FUNDS);
    assert_eq!(trigger(&p, &id, None), Err(Error::NothingDue));
    p.at(500);
    assert_eq!(trigger(&p, &id, Some(0)), Err(Error::InvalidAmount));
    assert_eq!(trigger(&p, &id, Some(50)), Ok(50));
    assert_eq!(trigger(&p, &id, Some(i128::MAX)), Ok(450));
    assert_eq!(p.env.auths(), []);
    assert_eq!(trigger(&p, &id, None), Err(Error::NothingDue));
    p.at(900);
    assert_eq!(trigger(&p, &id, None), Ok(300));
    p.at(5_000);
    assert_eq!(trigger(&p, &id, None), Err(Error::NothingDue));
    assert_eq!(p.money(), (1_000, 0, 1_000));
}

#[test]
fn a_trigger_pulls_nothing_for_a_stream_that_did_not_ask_or_is_cancelled() {
    let p = Payroll::new();
    let manual =
        p.create(|terms, payee| (terms.auto_topup, payee.initial_buffer_amount) = (false, 200));
    let (cancelled, funded) = (p.stream_with_buffer(200), p.stream());
    p.allow(FUNDS);
    p.at(500);
    p.cancel(&cancelled).unwrap();
    assert_eq!(trigger(&p, &manual, None), Err(Error::NotAllowed));
    assert_eq!(trigger(&p, &cancelled, None), Err(Error::Ended));
    assert_eq!(trigger(&p, &funded, None), Err(Error::NothingDue));
}

#[test]
fn a_short_allowance_fails_a_trigger_but_not_a_smaller_one() {
    let p = Payroll::new();
    let id = p.stream_with_buffer(200);
    p.allow(99);
    p.at(100);
    assert_eq!(trigger(&p, &id, None), Err(Error::TransferFailed));
    assert_eq!(trigger(&p, &id, Some(99)), Ok(99));
}
