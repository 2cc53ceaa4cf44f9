use payrill_testkit::asset::classic_account;
use soroban_sdk::Address;

use crate::fixture::*;

/// Someone who has 1,000 to withdraw.
fn due() -> (World, Address) {
    let w = World::new();
    let a = w.hire("a", 1_000);
    w.fund(100_000);
    w.at(day(10));
    (w, a)
}

#[test]
fn a_receiver_withdraws_part_or_all() {
    let (w, a) = due();
    assert_eq!(w.try_withdraw("a", &a, Some(300)), Ok(300));
    w.assert_events(&[&Paid {
        team: w.team,
        receiver: a.clone(),
        id: w.text("a"),
        amount: 300,
    }]);
    assert_error(w.try_withdraw("a", &a, Some(701)), Error::ExceedsDue);
    assert_error(w.try_withdraw("a", &a, Some(0)), Error::InvalidAmount);
    assert_error(w.try_withdraw("b", &a, None), Error::PersonNotFound);
    assert_eq!(w.try_withdraw("a", &a, Some(700)), Ok(700));
    assert_eq!(w.withdraw("a", &a), 0);
    assert_eq!(
        (
            w.asset.balance(&a),
            w.person("a").withdrawn,
            w.status().balance
        ),
        (1_000, 1_000, 99_000)
    );
}

#[test]
fn pay_is_split_among_four_addresses_to_the_last_unit() {
    let (w, a) = due();
    let to = [(); 4].map(|()| w.address());
    w.set_payout(
        &a,
        &[
            (&to[0], 3_333),
            (&to[1], 3_333),
            (&to[2], 3_333),
            (&to[3], 1),
        ],
        false,
    );
    assert_eq!(w.withdraw("a", &a), 1_000);
    assert_eq!(
        to.each_ref().map(|to| w.asset.balance(to)),
        [333, 333, 333, 1]
    );
    assert_eq!(w.asset.balance(&a), 0);
}

#[test]
fn what_splits_leave_or_cannot_take_goes_to_the_receiver() {
    let (w, a) = due();
    let (savings, closed) = (w.address(), classic_account(&w.env));
    let (team, token) = (w.team, w.asset.address.clone());
    let payout = w.payout(&[(&closed, 1_000), (&savings, 2_500)], false);
    w.salary.set_payout(&a, &token, &payout);
    w.assert_events(&[&PayoutSet {
        token: token.clone(),
        receiver: a.clone(),
        payout: payout.clone(),
    }]);
    assert_eq!(w.salary.get_payout(&a, &token), payout);

    assert_eq!(w.withdraw("a", &a), 1_000);
    let split = |to: &Address, amount| SplitPaid {
        team,
        receiver: a.clone(),
        to: to.clone(),
        amount,
    };
    let paid = Paid {
        team,
        receiver: a.clone(),
        id: w.text("a"),
        amount: 1_000,
    };
    w.assert_events(&[&split(&closed, 0), &split(&savings, 250), &paid]);
    assert_eq!([&a, &savings].map(|to| w.asset.balance(to)), [750, 250]);
}

#[test]
fn a_frozen_receiver_keeps_their_pay_and_can_send_it_all_elsewhere() {
    let (w, a) = due();
    let other = w.address();
    w.asset.freeze(&a);
    w.set_payout(&a, &[(&other, 5_000)], true);
    assert_error(w.try_withdraw("a", &a, None), Error::TransferFailed);
    assert_eq!((w.push(&[("a", &a)]), w.owed("a")), (vec![0], (1_000, 0)));
    w.set_payout(&a, &[(&other, 10_000)], false);
    assert_eq!(
        (w.withdraw("a", &a), w.asset.balance(&other)),
        (1_000, 1_000)
    );
}

#[test]
fn no_split_gets_the_share_of_one_that_cannot_receive() {
    let (w, a) = due();
    let (landlord, closed) = (w.address(), classic_account(&w.env));
    w.set_payout(&a, &[(&landlord, 5_000), (&closed, 5_000)], true);
    w.asset.freeze(&a);
    assert_eq!(w.push(&[("a", &a), ("a", &a)]), [0, 0]);
    w.asset.unfreeze(&a);
    assert_eq!(w.push(&[("a", &a), ("a", &a)]), [1_000, 0]);
    assert_eq!([&a, &landlord].map(|to| w.asset.balance(to)), [500, 500]);
}

#[test]
fn bad_splits_are_refused() {
    let (w, a) = due();
    let (token, to) = (&w.asset.address, &w.address());
    for (splits, error) in [
        (&[(to, 0)][..], Error::InvalidSplits),
        (&[(to, 5_000), (to, 5_001)], Error::InvalidSplits),
        (&[(to, 1), (to, u32::MAX)], Error::InvalidSplits),
        (&[(to, 1); 5], Error::InvalidSplits),
        (&[(token, 1)], Error::InvalidReceiver),
        (&[(&w.salary.address, 1)], Error::InvalidReceiver),
    ] {
        assert_error(
            w.salary.try_set_payout(&a, token, &w.payout(splits, false)),
            error,
        );
    }
    assert_eq!(w.salary.get_payout(&a, token), w.payout(&[], false));
}

#[test]
fn pay_is_pushed_only_to_those_who_allow_it_or_have_stopped_earning() {
    let w = World::new();
    let people = ["private", "willing", "away", "gone"].map(|id| (id, w.hire(id, 1_000)));
    w.set_payout(&people[1].1, &[], true);
    w.fund(100_000);
    w.at(day(10));
    w.manage(&[
        w.leave("away", Now),
        w.end("gone", Now),
        w.end("private", At(day(11))),
    ]);
    let payees = people.each_ref().map(|(id, to)| (*id, to));
    assert_eq!(w.push(&payees), [0, 1_000, 1_000, 1_000]);
    assert_eq!(w.push(&[("gone", &w.manager)]), [0]);
    w.assert_events(&[]);
    w.at(day(11));
    assert_eq!(w.push(&payees), [1_100, 100, 0, 0]);
}

#[test]
fn one_who_cannot_receive_blocks_nobody() {
    let w = World::new();
    let (closed, full, fine) = (
        classic_account(&w.env),
        classic_account(&w.env),
        w.address(),
    );
    w.asset.trust(&full, 5);
    let people = [
        ("closed", &closed),
        ("full", &full),
        ("fine", &fine),
        ("fine", &fine),
    ];
    for (id, to) in &people[..3] {
        w.change(&[w.start(id, to, 1_000, Now), w.end(id, At(day(10)))]);
    }
    w.fund(3_000);
    w.at(day(10));
    assert_eq!(w.push(&people), [0, 0, 1_000, 0]);
    w.asset.trust(&closed, 1_000);
    assert_eq!(w.push(&people), [1_000, 0, 0, 0]);
    assert_eq!((w.owed("full"), w.reclaim()), ((1_000, 0), 0));
}

#[test]
fn a_push_names_one_to_fifty_people_of_the_team() {
    let (w, a) = due();
    let push = |payees: &[(&str, &Address)]| w.salary.try_push(&w.team, &w.payees(payees), &Now);
    assert_error(push(&[]), Error::InvalidBatch);
    assert_error(push(&[("a", &a); 51]), Error::InvalidBatch);
    assert_error(push(&[("b", &a)]), Error::PersonNotFound);
    assert_eq!(w.push(&[("a", &w.manager); 50]), [0; 50]);
}

#[test]
fn more_than_an_account_can_hold_leaves_a_part_at_a_time() {
    let w = World::new();
    let (a, amount) = (classic_account(&w.env), 3 << 62);
    w.asset.trust(&a, i64::MAX);
    w.asset.mint(&w.employer, amount);
    w.change(&[w.start("a", &a, amount, Now), w.end("a", At(day(10)))]);
    w.fund(amount);
    w.at(day(10));
    while w.held() > 0 {
        let paid = w.push(&[("a", &a)])[0];
        assert!(paid > 0);
        w.asset.client().burn(&a, &paid);
    }
    assert_eq!(w.person("a").withdrawn, amount);
}
