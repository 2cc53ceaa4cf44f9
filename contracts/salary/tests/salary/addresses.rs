use soroban_sdk::{Address, vec};

use crate::fixture::*;

#[test]
fn a_new_address_gets_no_pay_that_was_earned_before_it_not_even_arrears() {
    let w = World::new();
    let (old, new) = (w.hire("a", 1_000), w.address());
    w.fund(400);
    w.at(day(10));
    w.change(&[
        w.credit("a", 50, "before"),
        w.raise("a", 2_000, At(day(20))),
    ]);
    w.change(&[w.redirect("a", &new)]);
    w.assert_events(&[&Redirected {
        team: w.team,
        receiver: new.clone(),
        id: w.text("a"),
    }]);
    w.at(day(30));
    assert_eq!((w.withdraw("a", &new), w.withdraw("a", &old)), (0, 400));

    w.fund(1_000);
    let claim = |to: &Address, earned, withdrawn, withdrawable, arrears| Claim {
        receiver: to.clone(),
        named: to.clone(),
        earned,
        withdrawn,
        withdrawable,
        arrears,
    };
    let claims = vec![
        &w.env,
        claim(&old, 1_050, 400, 650, 0),
        claim(&new, 3_000, 0, 350, 2_650),
    ];
    assert_eq!(w.person("a").claims, claims);
    assert_eq!(w.push(&[("a", &new), ("a", &old)]), [0, 650]);
}

#[test]
fn a_move_takes_all_pay_and_an_old_sheet_does_not_undo_it() {
    let w = World::new();
    let (old, new) = (w.hire("a", 1_000), w.address());
    w.fund(9_000);
    w.at(day(10));
    w.move_pay("a", &old, &new);
    w.assert_events(&[&Moved {
        team: w.team,
        receiver: old.clone(),
        to: new.clone(),
        id: w.text("a"),
    }]);
    w.change(&[w.redirect("a", &old)]);
    w.assert_events(&[]);
    w.at(day(20));

    let a = w.person("a");
    assert_eq!((&a.receiver, &a.named), (&new, &old));
    assert_error(w.try_withdraw("a", &old, None), Error::NotReceiver);
    assert_eq!(w.withdraw("a", &new), 2_000);
}

#[test]
fn one_who_was_replaced_and_restored_moves_and_withdraws_both_stretches() {
    let w = World::new();
    let (a, stand_in, new) = (w.hire("a", 1_000), w.address(), w.address());
    w.fund(9_000);
    for (time, to) in [(10, &stand_in), (15, &a)] {
        w.at(day(time));
        w.change(&[w.redirect("a", to)]);
    }
    w.at(day(35));
    w.move_pay("a", &a, &new);
    assert_eq!(w.try_withdraw("a", &new, Some(600)), Ok(600));
    assert_eq!(w.push(&[("a", &new)]), [400]);
    assert_eq!(
        (w.withdraw("a", &new), w.withdraw("a", &stand_in)),
        (2_000, 500)
    );
    assert_eq!((w.person("a").withdrawn, w.owed("a")), (3_500, (0, 0)));
}

#[test]
fn rehiring_an_id_at_another_address_leaves_the_leavers_pay_theirs() {
    let w = World::new();
    let (leaver, successor) = (w.hire("a", 1_000), w.address());
    w.at(day(10));
    w.change(&[
        w.end("a", Now),
        w.start("a", &successor, 3_000, At(day(20))),
    ]);
    w.at(day(30));
    w.fund(4_000);
    assert_eq!(
        (w.withdraw("a", &successor), w.withdraw("a", &leaver)),
        (3_000, 1_000)
    );
}

#[test]
fn a_move_needs_pay_to_move_and_an_address_that_can_spend() {
    let w = World::new();
    let a = w.hire("a", 1_000);
    let try_move = |from, to| w.salary.try_move_pay(from, &w.team, &w.text("a"), to);
    assert_error(try_move(&w.employer, &w.employer), Error::NotReceiver);
    assert_error(try_move(&a, &w.asset.address), Error::InvalidReceiver);
    assert_error(try_move(&a, &w.salary.address), Error::InvalidReceiver);
}
