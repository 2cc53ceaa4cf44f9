use payrill_testkit::ledger::DAY;
use payrill_vault::{BonusReturned, Claimed, Error, Terms};
use soroban_sdk::{Address, testutils::Address as _};

use crate::fixture::*;

fn bonus_in_halves(terms: &mut Terms) {
    bonus(100)(terms);
    milestones(&[(DEADLINE, 5_000), (DEADLINE + DAY, 5_000)])(terms);
}

#[test]
fn pledges_before_the_second_it_closes_share_the_bonus_of_a_failed_campaign() {
    let w = World::new();
    let id = w.open(bonus(100));
    let first = w.backer(id, 150);
    w.at(BONUS_UNTIL - 1);
    w.vault.contribute(&id, &first, &50);
    let second = w.backer(id, 100);
    w.at(BONUS_UNTIL);
    w.vault.contribute(&id, &second, &7);
    let late = w.backer(id, 500);
    w.at(DEADLINE);

    assert_eq!(w.campaign(id).early, 300);
    assert_eq!(w.contribution(id, &second).early, 100);
    assert_error(w.vault.try_return_bonus(&id), Error::NoBonusDue);
    assert_eq!(w.vault.refund(&id, &late), 500);
    assert_eq!(w.vault.refund(&id, &second), 107 + 33);
    assert_eq!(w.vault.refund(&id, &first), 200 + 67);
    assert_eq!(w.held(), 0);
}

#[test]
fn the_first_claim_returns_the_bonus_to_the_creator_not_the_beneficiary() {
    let w = World::new();
    let beneficiary = Address::generate(&w.env);
    let id = w.open(|terms| {
        bonus_in_halves(terms);
        terms.beneficiary = Some(beneficiary.clone());
    });
    assert_error(w.vault.try_return_bonus(&id), Error::NoBonusDue);
    let backer = w.backer(id, TARGET);
    w.at(DEADLINE);
    assert_error(w.vault.try_return_bonus(&id), Error::NoBonusDue);

    w.vault.claim(&id);

    let claimed = Claimed {
        id,
        beneficiary,
        amount: 500,
    };
    let returned = BonusReturned {
        id,
        creator: w.creator.clone(),
        amount: 100,
    };
    w.assert_events(&[&claimed, &returned]);
    assert_eq!(w.asset.balance(&w.creator), FUNDS);
    w.at(DEADLINE + DAY + WINDOW);
    assert_error(w.vault.try_return_bonus(&id), Error::NoBonusDue);
    assert_eq!((w.vault.refund(&id, &backer), w.held()), (500, 0));
}

#[test]
fn a_frozen_creator_does_not_block_the_beneficiary_and_keeps_the_bonus() {
    let w = World::new();
    let id = w.open(|terms| {
        bonus(100)(terms);
        terms.beneficiary = Some(Address::generate(&w.env));
    });
    w.backer(id, TARGET);
    w.asset.freeze(&w.creator);
    w.at(DEADLINE);
    assert_eq!(w.vault.claim(&id), TARGET);
    assert_eq!(w.campaign(id).bonus_due, 100);
    assert_error(w.vault.try_return_bonus(&id), Error::TransferFailed);

    w.asset.unfreeze(&w.creator);
    assert_eq!(w.vault.return_bonus(&id), 100);
    assert_error(w.vault.try_return_bonus(&id), Error::NoBonusDue);
    assert_eq!((w.campaign(id).balance, w.held()), (0, 0));
}

#[test]
fn the_bonus_goes_back_when_nobody_was_early() {
    let w = World::new();
    let id = w.open(bonus(100));
    w.at(DEADLINE);
    assert_eq!((w.vault.return_bonus(&id), w.held()), (100, 0));
}

#[test]
fn a_dust_pledge_wins_only_dust() {
    let w = World::new();
    let id = w.open(bonus(100));
    let backer = w.backer(id, 3);
    w.at(DEADLINE);
    assert_eq!(w.vault.return_bonus(&id), 97);
    assert_eq!((w.vault.refund(&id, &backer), w.held()), (6, 0));
}

#[test]
fn taking_anything_back_gives_up_the_bonus_for_good() {
    let w = World::new();
    let id = w.open(bonus(100));
    let (stays, leaves) = (w.backer(id, 200), w.backer(id, 700));
    w.at(BONUS_UNTIL);
    w.vault.withdraw_pledge(&id, &leaves, &1);
    w.vault.contribute(&id, &leaves, &1);
    w.at(DEADLINE);
    assert_eq!(w.vault.refund(&id, &leaves), 700);
    assert_eq!(w.vault.refund(&id, &stays), 300);
}

#[test]
fn cancelling_or_lapsing_does_not_save_the_creator_the_bonus() {
    for cancel_at in [Some(DEADLINE - 1), Some(DEADLINE), None] {
        let w = World::new();
        let id = w.open(bonus(100));
        let backer = w.backer(id, TARGET);
        if let Some(time) = cancel_at {
            w.at(time);
            w.vault.cancel(&id);
        }
        w.at(DEADLINE + WINDOW);
        assert_error(w.vault.try_return_bonus(&id), Error::NoBonusDue);
        assert_eq!(w.vault.refund(&id, &backer), TARGET + 100);
    }
}

#[test]
fn a_creator_cannot_dilute_early_pledges_below_the_bonus_over_the_target() {
    let w = World::new();
    let id = w.open(bonus(100));
    let backer = w.backer(id, 300);
    w.vault.contribute(&id, &w.creator, &9_000);
    w.vault.cancel(&id);
    assert_eq!(w.contribution(id, &w.creator).early, 700);
    assert_eq!(w.vault.refund(&id, &backer), 330);
}

#[test]
fn voting_to_stop_wins_none_of_the_bonus() {
    let w = World::new();
    let id = w.open(bonus_in_halves);
    let backer = w.backer(id, TARGET);
    w.at(DEADLINE);
    w.vault.vote_to_stop(&id, &backer);
    assert_eq!(w.vault.refund(&id, &backer), TARGET);
    assert_eq!(w.vault.return_bonus(&id), 100);
}
