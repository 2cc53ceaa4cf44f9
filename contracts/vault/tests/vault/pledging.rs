use payrill_testkit::ledger::DAY;
use payrill_vault::{Contributed, Contribution, Error, PledgeWithdrawn, State};

use crate::fixture::*;

#[test]
fn pledges_add_up_for_the_contributor_and_the_campaign() {
    let w = World::new();
    let id = w.open(plain);
    w.backer(id, 100);
    let backer = w.backer(id, 30);

    assert_eq!(w.vault.contribute(&id, &backer, &12), 42);

    w.assert_events(&[&Contributed {
        id,
        contributor: backer.clone(),
        amount: 12,
    }]);
    let expected = Contribution {
        contributor: backer.clone(),
        pledged: 42,
        early: 0,
        voted: false,
        refunded: 0,
        refundable: 0,
        fully_refunded: false,
    };
    assert_eq!(w.contribution(id, &backer), expected);
    let campaign = w.campaign(id);
    assert_eq!((campaign.pledged, campaign.contributors), (142, 2));
    assert_eq!((w.held(), w.asset.balance(&backer)), (142, FUNDS - 42));
}

#[test]
fn a_stranger_has_contributed_nothing() {
    let w = World::new();
    let id = w.open(plain);
    w.backer(id, 100);
    w.vault.cancel(&id);
    let stranger = w.contribution(id, &w.creator);
    assert_eq!((stranger.pledged, stranger.refundable), (0, 0));
}

#[test]
fn a_campaign_is_funded_at_exactly_its_target_and_takes_more() {
    let w = World::new();
    let id = w.open(plain);
    w.backer(id, TARGET - 1);
    assert_eq!(w.state(id), State::Open);
    w.backer(id, 1);
    assert_eq!(w.state(id), State::Funded);
    w.backer(id, 5);
    assert_eq!(w.campaign(id).pledged, TARGET + 5);
}

#[test]
fn pledging_and_taking_back_close_at_the_second_of_the_deadline() {
    let w = World::new();
    let id = w.open(plain);
    w.at(DEADLINE - 1);
    let backer = w.backer(id, 10);
    w.vault.withdraw_pledge(&id, &backer, &1);
    assert_eq!(w.state(id), State::Open);

    for time in [DEADLINE, DEADLINE + 1] {
        w.at(time);
        assert_eq!(w.state(id), State::Failed);
        let closed = Error::PledgingClosed;
        assert_error(w.vault.try_contribute(&id, &backer, &1), closed);
        assert_error(w.vault.try_withdraw_pledge(&id, &backer, &1), closed);
    }
}

#[test]
fn a_cancelled_campaign_is_closed() {
    let w = World::new();
    let id = w.open(plain);
    let backer = w.backer(id, 10);
    w.vault.cancel(&id);
    let closed = Error::PledgingClosed;
    assert_error(w.vault.try_contribute(&id, &backer, &1), closed);
    assert_error(w.vault.try_withdraw_pledge(&id, &backer, &1), closed);
}

#[test]
fn bad_amounts_move_nothing() {
    let w = World::new();
    let id = w.open(plain);
    let backer = w.backer(id, 10);
    let pledge = |amount| w.vault.try_contribute(&id, &backer, &amount);
    let withdraw = |amount| w.vault.try_withdraw_pledge(&id, &backer, &amount);
    for amount in [0, -1, i128::MIN] {
        assert_error(pledge(amount), Error::InvalidAmount);
        assert_error(withdraw(amount), Error::InvalidAmount);
    }
    assert_error(pledge(FUNDS), Error::TransferFailed);
    assert_error(pledge(i128::MAX), Error::HardCapExceeded);
    assert_error(withdraw(11), Error::MoreThanPledged);
    let by_stranger = w.vault.try_withdraw_pledge(&id, &w.creator, &1);
    assert_error(by_stranger, Error::NoPledge);
    assert_eq!((w.held(), w.campaign(id).pledged), (10, 10));
}

#[test]
fn the_cap_per_contributor_covers_all_their_pledges() {
    let w = World::new();
    let id = w.open(|t| t.max_per_contributor = Some(50));
    let backer = w.backer(id, 30);
    let over = Error::ContributorCapExceeded;
    assert_error(w.vault.try_contribute(&id, &backer, &21), over);
    w.vault.contribute(&id, &backer, &20);
    assert_error(w.vault.try_contribute(&id, &backer, &1), over);
    w.backer(id, 50);
}

#[test]
fn the_hard_cap_covers_everyone_and_frees_up_when_a_pledge_leaves() {
    let w = World::new();
    let id = w.open(|t| t.hard_cap = Some(1_200));
    let (first, second) = (w.backer(id, 700), w.backer(id, 400));
    let over = w.vault.try_contribute(&id, &second, &101);
    assert_error(over, Error::HardCapExceeded);
    w.vault.contribute(&id, &second, &100);
    w.vault.withdraw_pledge(&id, &first, &7);
    w.vault.contribute(&id, &second, &7);
    assert_eq!(w.held(), 1_200);
}

#[test]
fn a_contributor_holds_the_minimum_or_nothing() {
    let w = World::new();
    let id = w.open(|t| t.min_pledge = Some(10));
    let backer = w.asset.holder(FUNDS);
    let below = Error::BelowMinimum;
    assert_error(w.vault.try_contribute(&id, &backer, &9), below);
    w.vault.contribute(&id, &backer, &10);
    w.vault.contribute(&id, &backer, &2);

    assert_error(w.vault.try_withdraw_pledge(&id, &backer, &3), below);
    w.vault.withdraw_pledge(&id, &backer, &2);
    w.vault.withdraw_pledge(&id, &backer, &10);
    assert_error(w.vault.try_contribute(&id, &backer, &9), below);
}

#[test]
fn a_gap_smaller_than_the_minimum_can_still_be_filled() {
    let w = World::new();
    let id = w.open(|t| (t.min_pledge, t.hard_cap) = (Some(10), Some(TARGET)));
    w.backer(id, TARGET - 2);
    let short = w.vault.try_contribute(&id, &w.creator, &1);
    assert_error(short, Error::BelowMinimum);
    w.backer(id, 2);
    assert_eq!(w.state(id), State::Funded);
}

#[test]
fn a_pledge_can_be_taken_back_even_from_a_met_target() {
    let w = World::new();
    let id = w.open(plain);
    let backer = w.backer(id, TARGET);
    w.at(DEADLINE - DAY - 1);

    assert_eq!(w.vault.withdraw_pledge(&id, &backer, &300), 300);

    w.assert_events(&[&PledgeWithdrawn {
        id,
        contributor: backer.clone(),
        amount: 300,
    }]);
    assert_eq!(w.state(id), State::Open);
    assert_eq!(w.contribution(id, &backer).pledged, 700);
    assert_eq!((w.held(), w.campaign(id).pledged), (700, 700));
}

#[test]
fn in_the_last_day_only_the_surplus_can_leave_a_met_target() {
    let w = World::new();
    let id = w.open(plain);
    let backer = w.backer(id, TARGET + 20);
    let withdraw = |amount| w.vault.try_withdraw_pledge(&id, &backer, &amount);
    w.at(DEADLINE - DAY);
    assert_error(withdraw(21), Error::TargetLocked);
    assert_eq!(withdraw(20), Ok(Ok(20)));
    w.at(DEADLINE - 1);
    assert_error(withdraw(1), Error::TargetLocked);
}

#[test]
fn in_the_last_day_anything_can_leave_a_target_that_is_not_met() {
    let w = World::new();
    let id = w.open(plain);
    let backer = w.backer(id, TARGET - 1);
    w.at(DEADLINE - 1);
    w.vault.withdraw_pledge(&id, &backer, &(TARGET - 1));
    assert_eq!(w.asset.balance(&backer), FUNDS);
}

#[test]
fn a_frozen_contributor_keeps_the_pledge_they_could_not_take_back() {
    let w = World::new();
    let id = w.open(plain);
    let backer = w.backer(id, 10);
    w.asset.freeze(&backer);
    let refused = w.vault.try_withdraw_pledge(&id, &backer, &10);
    assert_error(refused, Error::TransferFailed);
    assert_eq!(w.contribution(id, &backer).pledged, 10);
}
