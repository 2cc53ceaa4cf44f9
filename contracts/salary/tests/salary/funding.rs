use crate::fixture::*;

#[test]
fn anyone_funds_everyone_with_one_transfer() {
    let w = World::new();
    let (team, patron) = (w.team, w.asset.holder(900));
    w.hire("a", 1_000);
    w.hire("b", 2_000);
    w.salary.fund(&patron, &team, &900);
    w.assert_events(&[&Funded {
        team,
        from: patron.clone(),
        amount: 900,
    }]);
    assert_eq!((w.held(), w.status().funded_until), (900, Some(day(3))));

    assert_error(w.salary.try_fund(&patron, &team, &1), Error::TransferFailed);
    assert_error(w.salary.try_fund(&patron, &team, &0), Error::InvalidAmount);
    assert_error(
        w.salary.try_fund(&patron, &(team ^ 1), &1),
        Error::TeamNotFound,
    );
}

#[test]
fn the_shortfall_is_the_least_deposit_that_reaches_a_time() {
    let w = World::new();
    w.hire("a", 1_000);
    w.at(day(1));
    let shortfall = |until| w.salary.get_shortfall(&w.team, &until);
    assert_eq!([0, day(2), day(2) + 1].map(shortfall), [100, 200, 201]);
    w.fund(201);
    assert_eq!([1, 3, 3_661].map(day).map(shortfall), [0, 99, 365_899]);
    assert_error(
        w.salary.try_get_shortfall(&w.team, &(day(3_661) + 1)),
        Error::TooFarAhead,
    );
}

#[test]
fn a_reclaim_just_before_a_withdrawal_leaves_all_that_is_earned() {
    let w = World::new();
    let a = w.hire("a", 1_000);
    w.fund(5_000);
    w.at(day(10) + 1);
    assert_error(
        w.salary.try_reclaim(&w.team, &Some(4_000)),
        Error::ExceedsUnearned,
    );
    assert_error(
        w.salary.try_reclaim(&w.team, &Some(0)),
        Error::InvalidAmount,
    );
    assert_eq!(w.salary.reclaim(&w.team, &Some(999)), 999);
    w.assert_events(&[&Reclaimed {
        team: w.team,
        amount: 999,
    }]);
    assert_eq!((w.reclaim(), w.reclaim()), (3_000, 0));
    assert_eq!(w.withdraw("a", &a), 1_000);

    w.at(day(20));
    assert_eq!((w.reclaim(), w.owed("a")), (0, (1, 999)));
    assert_eq!(w.asset.balance(&w.employer), FUNDS - 1_001);
}

#[test]
fn a_frozen_employer_reclaims_once_unfrozen() {
    let w = World::new();
    w.fund(70);
    w.asset.freeze(&w.employer);
    assert_error(w.salary.try_reclaim(&w.team, &None), Error::TransferFailed);
    w.asset.unfreeze(&w.employer);
    assert_eq!(w.reclaim(), 70);
}

#[test]
fn the_last_unit_leaves_once_everyone_has_left() {
    let w = World::new();
    let people = ["a", "b", "c", "d"].map(|id| (id, w.hire(id, 19)));
    w.change(&people.each_ref().map(|(id, _)| w.end(id, At(day(1)))));
    w.fund(10);
    // Each will earn 1.9 and be paid 1, unless their last day is withdrawn.
    assert_eq!(w.salary.reclaim(&w.team, &Some(3)), 3);
    assert_eq!(w.status().reclaimable, 7);
    w.at(day(1));
    assert_eq!((w.status().arrears, w.status().reclaimable), (1, 0));

    w.fund(1);
    assert_eq!(w.reclaim(), 4);
    assert_eq!(w.push(&people.each_ref().map(|(id, to)| (*id, to))), [1; 4]);
    assert_eq!(
        (w.held(), w.status().arrears, w.status().funded_until),
        (0, 0, None)
    );
}

#[test]
fn a_top_up_fills_the_arrears_and_the_runway_and_no_further() {
    let w = World::new();
    let (team, top_up) = (w.team, || w.salary.top_up(&w.team, &None));
    w.hire("a", 1_000);
    w.change(&[w.raise("a", 2_000, At(day(10)))]);
    w.allow(FUNDS);
    assert_error(w.salary.try_top_up(&team, &None), Error::NoRunway);
    w.salary.set_runway(&team, &(10 * DAY));
    w.assert_events(&[&RunwaySet {
        team,
        runway: 10 * DAY,
    }]);

    w.at(day(5));
    assert_eq!(top_up(), 2_000);
    w.assert_events(&[&Funded {
        team,
        from: w.employer.clone(),
        amount: 2_000,
    }]);
    assert_eq!(
        (top_up(), w.held(), w.status().funded_until),
        (0, 2_000, Some(day(15)))
    );

    w.salary.set_runway(&team, &0);
    assert_error(w.salary.try_top_up(&team, &None), Error::NoRunway);
    assert_error(
        w.salary.try_set_runway(&team, &(3_660 * DAY + 1)),
        Error::TooFarAhead,
    );
}

#[test]
fn a_top_up_takes_what_the_caller_the_allowance_and_the_balance_permit() {
    let w = World::new();
    let top_up = |at_most| w.salary.top_up(&w.team, &at_most);
    w.hire("a", 1_000);
    w.salary.set_runway(&w.team, &(3_660 * DAY));
    w.allow(100);
    assert_error(w.salary.try_top_up(&w.team, &Some(0)), Error::InvalidAmount);
    assert_eq!([Some(30), None, None].map(top_up), [30, 70, 0]);

    w.allow(100);
    w.asset.client().burn(&w.employer, &(FUNDS - 105));
    assert_eq!(top_up(None), 5);
}

#[test]
fn teams_that_share_a_token_do_not_share_money() {
    let mut w = World::new();
    w.fund(9_000);
    w.open("other", &w.asset.address.clone(), TEN_DAYS);
    let a = w.hire("a", 1_000);
    w.fund(100);
    w.asset.mint(&w.salary.address, 50);
    w.at(day(10));
    assert_eq!(
        (w.withdraw("a", &a), w.reclaim(), w.held()),
        (100, 0, 9_050)
    );
}
