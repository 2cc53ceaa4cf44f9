use payrill_testkit::ledger::DAY;
use payrill_vault::{Cancelled, Error, State, StopVoted};
use soroban_sdk::Address;

use crate::fixture::*;

const SECOND: u64 = DEADLINE + 30 * DAY;
const THIRD: u64 = SECOND + 2 * DAY;
const SCHEDULE: [(u64, u32); 3] = [(DEADLINE, 2_500), (SECOND, 3_500), (THIRD, 4_000)];

/// A campaign at its deadline, with a backer for each of `pledges`.
fn funded<const N: usize>(pledges: [i128; N]) -> (World, u64, [Address; N]) {
    let w = World::new();
    let id = w.open(|terms| {
        milestones(&SCHEDULE)(terms);
        terms.target = pledges.iter().sum();
    });
    let backers = pledges.map(|amount| w.backer(id, amount));
    w.at(DEADLINE);
    (w, id, backers)
}

#[test]
fn each_milestone_is_released_at_its_second_and_the_last_takes_the_remainder() {
    let (w, id, _) = funded([1_003]);
    assert_eq!(w.vault.claim(&id), 250);
    for (time, amount) in [(SECOND, 351), (THIRD, 402)] {
        w.at(time - 1);
        let campaign = w.campaign(id);
        assert_eq!((campaign.state, campaign.claimable), (State::Releasing, 0));
        assert_eq!(campaign.lapses_at, Some(time + WINDOW));
        assert_error(w.vault.try_claim(&id), Error::NothingToClaim);
        w.at(time);
        assert_eq!(w.campaign(id).claimable, amount);
        assert_eq!(w.vault.claim(&id), amount);
    }
    assert_eq!((w.state(id), w.held()), (State::Claimed, 0));
}

#[test]
fn one_claim_takes_every_milestone_that_is_due() {
    let (w, id, _) = funded([1_000]);
    w.vault.claim(&id);
    w.at(THIRD);
    assert_eq!(w.vault.claim(&id), 750);
}

#[test]
fn a_milestone_that_rounds_to_nothing_need_not_be_claimed() {
    let (w, id, _) = funded([1]);
    assert_error(w.vault.try_claim(&id), Error::NothingToClaim);
    w.at(THIRD + WINDOW - 1);
    assert_eq!(w.vault.claim(&id), 1);
}

#[test]
fn a_creator_who_gives_up_after_a_claim_returns_the_rest_even_if_it_is_due() {
    for time in [DEADLINE, THIRD] {
        let (w, id, [large, small]) = funded([800, 200]);
        w.vault.claim(&id);
        w.at(time);

        w.vault.cancel(&id);

        w.assert_events(&[&Cancelled { id }]);
        let campaign = w.campaign(id);
        assert_eq!((campaign.state, campaign.claimable), (State::Cancelled, 0));
        assert_error(w.vault.try_claim(&id), Error::EndedInRefunds);
        assert_error(w.vault.try_vote_to_stop(&id, &large), Error::EndedInRefunds);
        assert_eq!(w.vault.refund(&id, &small), 150);
        assert_eq!(w.vault.refund(&id, &large), 600);
        assert_eq!((w.held(), w.asset.balance(&w.creator)), (0, FUNDS + 250));
    }
}

#[test]
fn giving_up_after_a_claim_shares_no_bonus_even_if_it_is_still_held() {
    let w = World::new();
    let id = w.open(|terms| {
        milestones(&SCHEDULE)(terms);
        bonus(100)(terms);
        terms.beneficiary = Some(w.asset.holder(0));
    });
    let early = w.backer(id, TARGET);
    w.at(DEADLINE);
    w.asset.freeze(&w.creator);
    w.vault.claim(&id);

    w.vault.cancel(&id);

    assert_eq!(w.vault.refund(&id, &early), 750);
    w.asset.unfreeze(&w.creator);
    assert_eq!((w.vault.return_bonus(&id), w.held()), (100, 0));
}

#[test]
fn a_silent_creator_leaves_the_rest_to_be_refunded_pro_rata() {
    let (w, id, [large, small]) = funded([800, 200]);
    w.vault.claim(&id);
    w.at(SECOND + WINDOW - 1);
    assert_error(w.vault.try_refund(&id, &large), Error::NotRefundable);

    w.at(SECOND + WINDOW);
    assert_eq!(w.state(id), State::Lapsed);
    assert_error(w.vault.try_claim(&id), Error::EndedInRefunds);
    assert_error(w.vault.try_vote_to_stop(&id, &large), Error::EndedInRefunds);
    assert_eq!(w.vault.refund(&id, &small), 150);
    assert_eq!(w.vault.refund(&id, &large), 600);
}

#[test]
fn exactly_half_does_not_stop_the_releases_and_one_unit_more_does() {
    let (w, id, [half, tiny, rest]) = funded([500, 1, 499]);
    w.vault.claim(&id);
    let vote = |contributor: &Address, weight, stopped| {
        assert_eq!(w.vault.vote_to_stop(&id, contributor), stopped);
        w.assert_events(&[&StopVoted {
            id,
            contributor: contributor.clone(),
            weight,
            stopped,
        }]);
    };

    vote(&half, 500, false);
    w.at(SECOND);
    assert_eq!(w.vault.claim(&id), 350);
    vote(&tiny, 1, true);

    w.at(THIRD);
    let campaign = w.campaign(id);
    assert_eq!((campaign.state, campaign.stop_votes), (State::Stopped, 501));
    assert_error(w.vault.try_claim(&id), Error::EndedInRefunds);
    assert_eq!(w.vault.refund(&id, &half), 200);
    assert_eq!(w.vault.refund(&id, &rest), 199);
    assert_eq!(w.vault.refund(&id, &tiny), 1);
}

#[test]
fn half_of_an_odd_total_rounds_towards_the_creator() {
    let (w, id, [minority, majority]) = funded([500, 501]);
    assert!(!w.vault.vote_to_stop(&id, &minority));
    assert!(w.vault.vote_to_stop(&id, &majority));
    let (w, id, [_, majority]) = funded([500, 501]);
    assert!(w.vault.vote_to_stop(&id, &majority));
    assert_eq!(w.vault.refund(&id, &majority), 501);
}

#[test]
fn a_vote_cast_twice_counts_once() {
    let (w, id, [voter, other]) = funded([400, 600]);
    w.vault.vote_to_stop(&id, &voter);
    assert_error(w.vault.try_vote_to_stop(&id, &voter), Error::AlreadyVoted);
    assert_eq!(w.campaign(id).stop_votes, 400);
    assert!(w.contribution(id, &voter).voted);
    assert!(!w.contribution(id, &other).voted);
}

#[test]
fn only_money_that_stayed_to_the_deadline_votes() {
    let w = World::new();
    let id = w.open(milestones(&SCHEDULE));
    let (stayed, left) = (w.backer(id, TARGET), w.backer(id, 5_000));
    assert_error(w.vault.try_vote_to_stop(&id, &left), Error::StillRunning);
    w.vault.withdraw_pledge(&id, &left, &5_000);
    w.at(DEADLINE - 1);
    assert_error(w.vault.try_vote_to_stop(&id, &stayed), Error::StillRunning);

    w.at(DEADLINE);
    assert_error(w.vault.try_vote_to_stop(&id, &left), Error::NoPledge);
    assert_error(w.vault.try_vote_to_stop(&id, &w.creator), Error::NoPledge);
    assert!(w.vault.vote_to_stop(&id, &stayed));
}

#[test]
fn there_is_nothing_to_stop_without_milestones() {
    let w = World::new();
    let id = w.open(plain);
    let backer = w.backer(id, TARGET);
    w.at(DEADLINE);
    assert_error(w.vault.try_vote_to_stop(&id, &backer), Error::NothingToStop);
}

#[test]
fn there_is_nothing_to_stop_after_the_last_release() {
    let (w, id, [backer]) = funded([1_000]);
    w.vault.claim(&id);
    w.at(THIRD);
    w.vault.claim(&id);
    assert_error(w.vault.try_vote_to_stop(&id, &backer), Error::NothingToStop);
}

#[test]
fn shares_too_small_to_pay_pass_their_fractions_on() {
    let (w, id, backers) = funded([1, 1, 1, 1]);
    w.vault.claim(&id);
    w.at(SECOND);
    w.vault.claim(&id);
    w.at(THIRD + WINDOW);

    let refunds = backers.clone().map(|backer| w.vault.refund(&id, &backer));

    assert_eq!((refunds, w.held()), ([0, 1, 0, 1], 0));
    assert!(w.contribution(id, &backers[0]).fully_refunded);
    assert_error(w.vault.try_refund(&id, &backers[0]), Error::AlreadyRefunded);
}
