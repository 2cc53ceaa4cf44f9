use payrill_testkit::odd_token::{Behaviour, OddToken, OddTokenClient};
use soroban_sdk::Address;

use crate::fixture::*;

/// A team that holds 3,000, of which a leaver has earned 1,000.
fn team_in(behaviour: Behaviour) -> (World, OddTokenClient<'static>, Address) {
    let mut w = World::new();
    let token = OddToken::deploy(&w.env, 7);
    token.mint(&w.employer, &FUNDS);
    w.open("odd", &token.address, TEN_DAYS);
    let a = w.hire("a", 1_000);
    w.fund(3_000);
    w.at(day(10));
    token.behave(&behaviour);
    w.change(&[w.end("a", Now)]);
    (w, token, a)
}

#[test]
fn a_deposit_that_does_not_arrive_whole_is_refused() {
    for (behaviour, error) in [
        (Behaviour::TaxesReceiver, Error::WrongAmountMoved),
        (Behaviour::MovesHalf, Error::WrongAmountMoved),
        (Behaviour::MovesNothing, Error::WrongAmountMoved),
        (Behaviour::TrapsAfterMoving, Error::WrongAmountMoved),
        (Behaviour::Refuses, Error::TransferFailed),
        (Behaviour::Traps, Error::TransferFailed),
    ] {
        let (w, ..) = team_in(behaviour);
        assert_error(w.salary.try_fund(&w.employer, &w.team, &100), error);
        assert_eq!(w.status().balance, 3_000);
    }
}

#[test]
fn a_payment_is_booked_by_what_left() {
    let (w, token, a) = team_in(Behaviour::MovesHalf);
    assert_eq!((w.withdraw("a", &a), w.reclaim()), (500, 1_000));
    token.behave(&Behaviour::Honest);
    assert_eq!((w.withdraw("a", &a), w.reclaim()), (500, 1_000));
    assert_eq!(token.balance(&w.salary.address), 0);
}

#[test]
fn a_token_that_takes_too_much_or_will_not_pay_changes_nothing() {
    for (behaviour, error) in [
        (Behaviour::TaxesSender, Error::WrongAmountMoved),
        (Behaviour::TrapsAfterMoving, Error::WrongAmountMoved),
        (Behaviour::MovesNothing, Error::TransferFailed),
        (Behaviour::Refuses, Error::TransferFailed),
        (Behaviour::Traps, Error::TransferFailed),
    ] {
        let (w, _, a) = team_in(behaviour);
        assert_error(w.try_withdraw("a", &a, None), error);
        assert_error(w.salary.try_reclaim(&w.team, &None), error);
        assert_eq!((w.owed("a"), w.status().reclaimable), ((1_000, 0), 2_000));
    }
}

#[test]
fn a_token_without_allowances_takes_no_top_up() {
    let (w, ..) = team_in(Behaviour::Honest);
    w.salary.set_runway(&w.team, &DAY);
    assert_error(w.salary.try_top_up(&w.team, &None), Error::TransferFailed);
}
