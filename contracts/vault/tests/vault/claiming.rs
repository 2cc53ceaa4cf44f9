use payrill_testkit::asset::classic_account;
use payrill_vault::{Cancelled, Claimed, Error, State};

use crate::fixture::*;

#[test]
fn the_creator_claims_everything_from_the_second_of_the_deadline() {
    let w = World::new();
    let id = w.open(plain);
    w.backer(id, 1_234);
    w.at(DEADLINE - 1);
    assert_eq!(w.campaign(id).claimable, 0);
    assert_error(w.vault.try_claim(&id), Error::StillRunning);

    w.at(DEADLINE);
    assert_eq!(w.campaign(id).claimable, 1_234);
    assert_eq!(w.vault.claim(&id), 1_234);

    w.assert_events(&[&Claimed {
        id,
        beneficiary: w.creator.clone(),
        amount: 1_234,
    }]);
    let campaign = w.campaign(id);
    assert_eq!((campaign.state, campaign.lapses_at), (State::Claimed, None));
    assert_eq!((campaign.claimed, campaign.balance), (1_234, 0));
    assert_eq!((w.held(), w.asset.balance(&w.creator)), (0, FUNDS + 1_234));
}

#[test]
fn a_claimed_campaign_pays_nobody_again_from_anothers_money() {
    let w = World::new();
    let (id, other) = (w.open(plain), w.open(|t| t.target = 5_000));
    let backer = w.backer(id, TARGET);
    w.backer(other, 3_000);
    w.at(DEADLINE);
    w.vault.claim(&id);

    for time in [DEADLINE, DEADLINE + WINDOW] {
        w.at(time);
        assert_error(w.vault.try_claim(&id), Error::NothingToClaim);
        assert_error(w.vault.try_cancel(&id), Error::AlreadyClaimed);
        assert_error(w.vault.try_refund(&id, &backer), Error::NotRefundable);
    }
    assert_eq!(w.held(), 3_000);
}

#[test]
fn a_target_missed_by_one_unit_cannot_be_claimed() {
    let w = World::new();
    let id = w.open(plain);
    w.backer(id, TARGET - 1);
    assert_error(w.vault.try_claim(&id), Error::StillRunning);
    w.at(DEADLINE);
    assert_error(w.vault.try_claim(&id), Error::EndedInRefunds);
    assert_error(w.vault.try_cancel(&id), Error::EndedInRefunds);
}

#[test]
fn money_sent_straight_to_the_vault_funds_no_campaign() {
    let w = World::new();
    let id = w.open(plain);
    w.asset.mint(&w.vault.address, TARGET);
    w.backer(id, 1);
    w.at(DEADLINE);
    assert_eq!(w.state(id), State::Failed);
}

#[test]
fn the_beneficiary_is_paid_once_they_can_receive() {
    let w = World::new();
    let beneficiary = classic_account(&w.env);
    let id = w.open(|t| t.beneficiary = Some(beneficiary.clone()));
    w.backer(id, TARGET);
    w.at(DEADLINE);
    assert_error(w.vault.try_claim(&id), Error::TransferFailed);

    w.asset.trust(&beneficiary, i64::MAX);
    w.vault.claim(&id);
    assert_eq!(w.asset.balance(&beneficiary), TARGET);
    assert_eq!(w.asset.balance(&w.creator), FUNDS);
}

#[test]
fn a_claim_above_what_a_trustline_holds_leaves_in_parts() {
    const PART: i128 = 1 << 62;
    let w = World::new();
    let beneficiary = classic_account(&w.env);
    w.asset.trust(&beneficiary, i64::MAX);
    let id = w.open(|t| t.beneficiary = Some(beneficiary.clone()));
    w.vault
        .contribute(&id, &w.asset.holder(2 * PART), &(2 * PART));
    w.at(DEADLINE);

    for state in [State::Releasing, State::Claimed] {
        assert_eq!((w.vault.claim(&id), w.state(id)), (PART, state));
        w.asset.client().burn(&beneficiary, &PART);
    }
}

#[test]
fn a_claim_works_until_the_last_second_of_the_window() {
    let w = World::new();
    let id = w.open(plain);
    let backer = w.backer(id, TARGET);
    w.at(DEADLINE + WINDOW - 1);
    assert_eq!(w.campaign(id).lapses_at, Some(DEADLINE + WINDOW));
    assert_error(w.vault.try_refund(&id, &backer), Error::NotRefundable);
    assert_eq!(w.vault.claim(&id), TARGET);
}

#[test]
fn an_unclaimed_campaign_lapses_at_the_end_of_the_window() {
    let w = World::new();
    let id = w.open(plain);
    let backer = w.backer(id, TARGET);
    w.at(DEADLINE + WINDOW);
    let campaign = w.campaign(id);
    assert_eq!((campaign.state, campaign.claimable), (State::Lapsed, 0));
    assert_error(w.vault.try_claim(&id), Error::EndedInRefunds);
    assert_eq!(w.vault.refund(&id, &backer), TARGET);
}

#[test]
fn the_creator_can_cancel_at_any_time_before_claiming() {
    for time in [DEADLINE - 1, DEADLINE + WINDOW - 1] {
        let w = World::new();
        let id = w.open(plain);
        let backer = w.backer(id, TARGET);
        w.at(time);

        w.vault.cancel(&id);

        w.assert_events(&[&Cancelled { id }]);
        assert_eq!(w.state(id), State::Cancelled);
        assert_error(w.vault.try_cancel(&id), Error::EndedInRefunds);
        assert_error(w.vault.try_claim(&id), Error::EndedInRefunds);
        assert_eq!(w.vault.refund(&id, &backer), TARGET);
    }
}
