use crate::fixture::*;

#[test]
fn a_paused_stream_earns_nothing_and_ends_later() {
    let p = Payroll::new();
    let id = p.stream();
    p.at(100);
    p.contract.pause_stream(&p.sender, &id);
    p.assert_events(&[&PauseSet {
        stream_id: id.clone(),
        paused: true,
    }]);
    p.at(5_100);
    let stream = p.get(&id);
    assert_eq!(
        (stream.status, stream.earned, stream.end_time),
        (Status::Paused, 100, GENESIS + 6_000)
    );
    assert_eq!(p.withdraw(&id), Ok(100));

    p.contract.resume_stream(&p.sender, &id);
    p.assert_events(&[&PauseSet {
        stream_id: id.clone(),
        paused: false,
    }]);
    p.at(5_999);
    assert_eq!(p.withdraw(&id), Ok(899));
    p.at(6_000);
    assert_eq!(p.withdraw(&id), Ok(1));
}

#[test]
fn repeated_pauses_each_count_once() {
    let p = Payroll::new();
    let id = p.stream();
    for second in [100, 150, 200, 400, 410, 500] {
        p.at(second);
        p.contract.pause_resume_stream(&p.sender, &id);
    }
    let stream = p.get(&id);
    assert_eq!(
        (stream.earned, stream.end_time, stream.funded_until),
        (160, GENESIS + 1_340, GENESIS + 1_340)
    );
}

#[test]
fn pause_and_resume_are_safe_to_retry() {
    let p = Payroll::new();
    let id = p.stream();
    for second in [100, 200] {
        p.at(second);
        p.contract.pause_stream(&p.sender, &id);
    }
    p.assert_events(&[]);
    for second in [300, 400] {
        p.at(second);
        p.contract.resume_stream(&p.sender, &id);
    }
    p.assert_events(&[]);
    assert_eq!(p.get(&id).earned, 200);
}

#[test]
fn only_the_part_of_a_pause_after_the_start_delays_the_stream() {
    let p = Payroll::new();
    let (over_by_then, spanning) = (p.stream_starting_at(500), p.stream_starting_at(100));
    let both = p.ids(&[&over_by_then, &spanning]);
    p.contract.pause_all_streams(&p.sender, &both);
    p.at(300);
    assert_eq!(p.get(&spanning).earned, 0);
    p.contract.resume_all_streams(&p.sender, &both);
    assert_eq!(p.get(&over_by_then).end_time, GENESIS + 1_500);
    assert_eq!(p.get(&spanning).end_time, GENESIS + 1_300);
}

#[test]
fn a_pause_puts_off_the_cliff_date() {
    let p = Payroll::new();
    let id = p.create(|terms, _| terms.cliff_time = GENESIS + 400);
    p.at(300);
    p.contract.pause_stream(&p.sender, &id);
    p.at(500);
    p.contract.resume_stream(&p.sender, &id);
    p.at(599);
    assert_eq!(p.get(&id).earned, 0);
    p.at(600);
    assert_eq!(p.get(&id).earned, 400);
}

#[test]
fn only_the_sender_pauses_and_only_a_pausable_stream_that_has_not_ended() {
    let p = Payroll::new();
    let pause = |caller, id| named(p.contract.try_pause_stream(caller, id));
    let (id, cancelled) = (p.stream(), p.stream());
    let fixed = p.create(|terms, _| terms.pausable = false);
    assert_eq!(pause(&p.sender, &fixed), Err(Error::NotAllowed));
    for caller in [&p.receiver, &p.owner, &p.stranger] {
        assert_eq!(pause(caller, &id), Err(Error::NotAllowed));
    }
    p.cancel(&cancelled).unwrap();
    assert_eq!(
        named(p.contract.try_resume_stream(&p.sender, &cancelled)),
        Err(Error::Ended)
    );
    p.at(DURATION);
    assert_eq!(pause(&p.sender, &id), Err(Error::Ended));
}
