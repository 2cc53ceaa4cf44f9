use soroban_sdk::{Vec, vec};

use crate::fixture::*;

#[test]
fn dated_changes_take_effect_with_nobody_acting() {
    let w = World::new();
    w.change(&[
        w.start("a", &w.address(), 1_000, At(day(10))),
        w.end("a", At(day(50))),
        w.leave("a", At(day(20))),
        w.raise("a", 2_000, At(day(25))),
        w.back("a", At(day(30))),
    ]);
    w.fund(5_000);
    assert_eq!(w.status().funded_until, None);
    for (time, status, amount, cost, earned) in [
        (day(10) - 1, Status::Scheduled, 1_000, 0, 0),
        (day(10), Status::Working, 1_000, 1_000, 0),
        (day(20), Status::OnLeave, 1_000, 0, 1_000),
        (day(29), Status::OnLeave, 2_000, 0, 1_000),
        (day(35), Status::Working, 2_000, 2_000, 2_000),
        (day(99), Status::Ended, 2_000, 0, 5_000),
    ] {
        w.at(time);
        let a = w.person("a");
        assert_eq!(
            (a.status, a.amount, w.status().cost),
            (status, amount, cost)
        );
        assert_eq!((a.earned, a.withdrawable), (earned, earned));
    }
}

#[test]
fn a_date_that_has_passed_means_now_so_nothing_earned_changes() {
    let w = World::new();
    w.hire("a", 1_000);
    w.at(day(10));
    w.change(&[
        w.end("a", At(day(1))),
        w.start("b", &w.address(), 1_000, At(0)),
    ]);
    assert_eq!((w.person("a").earned, w.person("b").earned), (1_000, 0));
    assert_eq!(w.person("b").steps.get_unchecked(0).at, day(10));
    assert_eq!(w.status().arrears, 1_000);
}

#[test]
fn a_pending_change_can_be_withdrawn_until_it_takes_effect() {
    let w = World::new();
    let a = w.hire("a", 1_000);
    w.fund(3_000);
    w.change(&[
        w.raise("a", 4_000, At(day(10))),
        w.leave("a", At(day(10))),
        w.back("a", At(day(20))),
    ]);
    assert_eq!(w.status().funded_until, Some(day(25)));

    w.assert_refused(w.cancel("a", Kind::End, day(10)), Error::NothingPending);
    w.assert_refused(w.cancel("a", Kind::Amount, day(20)), Error::NothingPending);
    w.at(day(10) - 1);
    w.change(&[w.cancel("a", Kind::Amount, day(10))]);
    w.assert_events(&[&Cancelled {
        team: w.team,
        receiver: a,
        id: w.text("a"),
        kind: Kind::Amount,
        at: day(10),
    }]);
    assert_eq!(w.status().funded_until, Some(day(40)));
    w.at(day(10));
    w.assert_refused(w.cancel("a", Kind::Leave, day(10)), Error::NothingPending);
}

#[test]
fn the_earliest_last_day_holds_and_a_later_one_needs_it_withdrawn() {
    let w = World::new();
    w.hire("a", 1_000);
    w.change(&[w.end("a", At(day(10))), w.end("a", At(day(20)))]);
    assert_eq!(w.salary.get_shortfall(&w.team, &day(99)), 1_000);
    w.change(&[w.cancel("a", Kind::End, day(10))]);
    assert_eq!(w.salary.get_shortfall(&w.team, &day(99)), 2_000);
}

#[test]
fn a_change_dated_before_a_start_applies_from_the_start() {
    let w = World::new();
    w.change(&["a", "b"].map(|id| w.start(id, &w.address(), 1_000, At(day(10)))));
    w.change(&[w.raise("a", 3_000, Now)]);
    w.manage(&[w.end("b", Now)]);
    assert_eq!(
        (w.person("a").status, w.person("a").amount),
        (Status::Scheduled, 3_000)
    );
    assert_eq!(w.person("b").status, Status::Ended);
    w.at(day(20));
    assert_eq!((w.person("a").earned, w.person("b").earned), (3_000, 0));
}

#[test]
fn only_a_hire_brings_back_someone_who_has_left() {
    let w = World::new();
    let a = w.hire("a", 1_000);
    w.change(&[w.end("a", At(day(10))), w.leave("a", At(day(35)))]);
    w.at(day(20));
    w.change(&[w.raise("a", 9_000, Now)]);
    w.manage(&[w.leave("a", Now), w.back("a", Now)]);
    assert_eq!(
        (w.person("a").status, w.person("a").amount),
        (Status::Ended, 1_000)
    );

    w.change(&[w.start("a", &a, 2_000, At(day(30)))]);
    w.at(day(40));
    assert_eq!(
        (w.person("a").earned, w.person("a").claims.len()),
        (3_000, 1)
    );
    assert_eq!((w.status().people, w.status().arrears), (1, 3_000));
}

#[test]
fn a_repeat_is_refused_by_name_or_changes_nothing() {
    let w = World::new();
    let (a, b) = (w.hire("a", 1_000), w.address());
    w.change(&[w.start("later", &b, 1_000, At(day(50)))]);
    w.assert_refused(w.start("a", &a, 1_000, Now), Error::AlreadyEmployed);
    w.assert_refused(w.start("later", &b, 1_000, Now), Error::AlreadyEmployed);
    let batch = [
        w.raise("a", 2_000, Now),
        w.redirect("a", &b),
        w.end("a", At(day(10))),
    ];
    w.change(&batch);
    w.at(day(5));
    w.change(&batch);
    w.at(day(20));
    assert_eq!(
        (w.person("a").earned, w.person("a").claims.len()),
        (2_000, 2)
    );
}

#[test]
fn bad_input_is_refused_by_name_and_takes_its_batch_with_it() {
    let w = World::new();
    let a = w.hire("a", 1_000);
    let (most, latest) = (10_i128.pow(30), GENESIS + 3_660 * DAY);
    let before = (w.status(), w.person("a"));
    for (change, error) in [
        (w.start("", &a, 1, Now), Error::InvalidName),
        (w.start(&"x".repeat(65), &a, 1, Now), Error::InvalidName),
        (w.start("b", &a, 0, Now), Error::InvalidAmount),
        (
            w.start("b", &w.salary.address, 1, Now),
            Error::InvalidReceiver,
        ),
        (w.redirect("a", &w.asset.address), Error::InvalidReceiver),
        (w.raise("a", -1, Now), Error::InvalidAmount),
        (w.raise("a", most + 1, Now), Error::InvalidAmount),
        (w.end("a", At(latest + 1)), Error::TooFarAhead),
        (w.end("b", Now), Error::PersonNotFound),
        (w.credit("a", 0, "june"), Error::InvalidAmount),
        (w.credit("a", most + 1, "june"), Error::InvalidAmount),
        (w.credit("a", 1, ""), Error::InvalidName),
    ] {
        assert_error(
            w.try_change(&w.employer, &[w.raise("a", 5, Now), change]),
            error,
        );
    }
    assert_error(w.try_change(&w.employer, &[]), Error::InvalidBatch);
    let too_many = std::vec![w.leave("a", Now); 201];
    assert_error(w.try_change(&w.employer, &too_many), Error::InvalidBatch);
    assert_eq!((w.status(), w.person("a")), before);
    w.change(&[w.start(&"x".repeat(64), &a, most, At(latest))]);
}

#[test]
fn each_change_is_announced_to_its_receiver_unless_the_batch_is_large() {
    let w = World::new();
    let (team, a, moved) = (w.team, w.hire("a", 1_000), w.address());
    let changed = |receiver, at, kind, amount| Changed {
        team,
        receiver,
        id: w.text("a"),
        step: Step { at, kind, amount },
    };
    w.assert_events(&[&changed(a.clone(), GENESIS, Kind::Hire, Some(1_000))]);
    w.move_pay("a", &a, &moved);
    w.manage(&[w.leave("a", At(day(3)))]);
    w.assert_events(&[&changed(moved, day(3), Kind::Leave, None)]);

    let hires = |ids: std::ops::Range<u32>| {
        let hire = |id: u32| w.start(&id.to_string(), &a, 7, At(day(1)));
        w.change(&ids.map(hire).collect::<std::vec::Vec<_>>());
    };
    hires(0..50);
    assert_eq!(
        soroban_sdk::testutils::Events::all(&w.env.events())
            .events()
            .len(),
        50
    );
    hires(50..101);
    let step = |id: u32| (w.text(&id.to_string()), day(1), Kind::Hire, Some(7));
    let steps = Vec::from_iter(&w.env, (50..101).map(step));
    w.assert_events(&[&ChangedMany { team, steps }]);

    let step = |at, kind, amount| Step { at, kind, amount };
    let history = vec![
        &w.env,
        step(GENESIS, Kind::Hire, Some(1_000)),
        step(day(3), Kind::Leave, None),
    ];
    assert_eq!(w.person("a").steps, history);
}
