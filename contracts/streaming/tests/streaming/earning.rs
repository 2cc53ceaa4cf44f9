use crate::fixture::*;

#[track_caller]
fn assert_earns(p: &Payroll, id: &Id, by_second: &[(u64, i128)]) {
    for &(second, earned) in by_second {
        p.at(second);
        assert_eq!(p.get(id).earned, earned, "at second {second}");
        assert_eq!(p.contract.get_withdrawable_amount(id), earned);
    }
}

#[test]
fn pay_accrues_evenly_from_the_start_to_the_end() {
    let p = Payroll::new();
    let id = p.stream_starting_at(10);
    assert_earns(
        &p,
        &id,
        &[
            (0, 0),
            (10, 0),
            (11, 1),
            (510, 500),
            (1_009, 999),
            (1_010, 1_000),
            (9_999, 1_000),
        ],
    );
}

#[test]
fn the_status_changes_at_the_exact_second() {
    let p = Payroll::new();
    let id = p.stream_starting_at(10);
    for (second, status) in [
        (9, Status::Scheduled),
        (10, Status::Streaming),
        (1_009, Status::Streaming),
        (1_010, Status::Completed),
    ] {
        p.at(second);
        assert_eq!(p.get(&id).status, status);
    }
}

#[test]
fn pay_accrues_in_whole_ticks_and_a_short_last_tick_completes_it() {
    let p = Payroll::new();
    let id = p.create(|terms, _| terms.accrual_frequency = 60);
    assert_earns(
        &p,
        &id,
        &[(59, 0), (60, 60), (119, 60), (999, 960), (1_000, 1_000)],
    );
}

#[test]
fn the_cliff_percentage_is_released_at_the_start() {
    let p = Payroll::new();
    let id = p.create(|t, _| {
        (t.start_now, t.start_time, t.cliff_percentage) = (false, GENESIS + 10, 2_500)
    });
    assert_earns(&p, &id, &[(9, 0), (10, 250), (510, 625), (1_010, 1_000)]);
}

#[test]
fn nothing_is_earned_before_the_cliff_date_and_all_so_far_on_it() {
    let p = Payroll::new();
    let id = p.create(|t, _| (t.cliff_time, t.cliff_percentage) = (GENESIS + 400, 1_000));
    assert_earns(&p, &id, &[(0, 0), (399, 0)]);
    assert_eq!(p.withdraw(&id), Err(Error::NothingDue));
    assert_earns(&p, &id, &[(400, 460)]);
}

#[test]
fn a_backdated_stream_has_already_earned() {
    let p = Payroll::new();
    p.at(300);
    assert_eq!(p.withdraw(&p.stream_starting_at(0)), Ok(300));
}

#[test]
fn rounding_is_down_and_never_adds_up() {
    let p = Payroll::new();
    let id = p.create(|terms, payee| (terms.duration, payee.amount) = (7, 100));
    let payouts = [1, 2, 3, 4, 5, 6, 7].map(|second| {
        p.at(second);
        p.withdraw(&id).unwrap()
    });
    assert_eq!(payouts, [14, 14, 14, 15, 14, 14, 15]);
    assert_eq!(p.money(), (100, 100, 0));
}
