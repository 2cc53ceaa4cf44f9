use payrill_common::ttl::FULL;
use payrill_testkit::ledger::{DAY, GENESIS, ttl};
use payrill_vault::{Error, State};
use soroban_sdk::{
    Address,
    testutils::{Deployer, Ledger},
};

use crate::fixture::*;

const LATER: u64 = GENESIS + 400 * DAY;

impl World {
    /// Ledgers left on the campaign's books, its text and one pledge.
    fn lifetimes(&self, id: u64, backer: &Address) -> [u32; 3] {
        let (env, vault) = (&self.env, &self.vault.address);
        [
            ttl(env, vault, &id),
            ttl(env, vault, &(id,)),
            ttl(env, vault, &(id, backer.clone())),
        ]
    }

    #[track_caller]
    fn assert_restored_entries(&self) {
        assert!(self.env.cost_estimate().resources().disk_read_entries >= 2);
    }
}

#[test]
fn archived_pledges_are_restored_and_refunded_once() {
    let w = World::new();
    let id = w.open(bonus(30));
    let (prompt, slow) = (w.backer(id, 100), w.backer(id, 200));
    w.at(DEADLINE);
    w.vault.refund(&id, &prompt);
    w.at(LATER);

    assert_eq!(w.vault.refund(&id, &slow), 220);

    w.assert_restored_entries();
    assert_error(w.vault.try_refund(&id, &prompt), Error::AlreadyRefunded);
    assert_eq!(w.vault.list_contributions(&id, &None, &50).len(), 2);
    assert_eq!((w.state(id), w.held()), (State::Failed, 0));
}

#[test]
fn an_archived_campaign_keeps_its_caps_its_votes_and_its_claim() {
    let w = World::new();
    let id = w.open(|terms| {
        (terms.deadline, terms.max_per_contributor) = (LATER, Some(600));
        milestones(&[(LATER + 400 * DAY, 10_000)])(terms);
    });
    let (backer, voter) = (w.backer(id, 600), w.backer(id, 400));
    w.at(LATER - 1);
    let over = w.vault.try_contribute(&id, &backer, &1);
    assert_error(over, Error::ContributorCapExceeded);
    w.at(LATER);
    w.vault.vote_to_stop(&id, &voter);

    w.at(LATER + 400 * DAY);
    assert_error(w.vault.try_vote_to_stop(&id, &voter), Error::AlreadyVoted);
    assert_eq!(w.vault.claim(&id), TARGET);
}

#[test]
fn new_entries_live_120_days_where_the_network_gives_less() {
    for days in [7, 60] {
        let w = World::new();
        w.env.ledger().set_min_persistent_entry_ttl(days * 17_280);
        let id = w.open(plain);
        let backer = w.backer(id, 1);
        assert_eq!(w.lifetimes(id, &backer), [FULL; 3]);
    }
}

#[test]
fn a_contributor_pays_rent_on_their_own_pledge_alone() {
    let w = World::new();
    let deadline = GENESIS + 100 * DAY;
    let id = w.open(|terms| {
        (terms.deadline, terms.target) = (deadline, 1);
        milestones(&[(deadline, 10_000)])(terms);
    });
    let [adds, reduces, leaves, votes, idle] = [2, 2, 2, 9, 2].map(|sum| w.backer(id, sum));
    w.at(deadline - 1);
    w.vault.contribute(&id, &adds, &1);
    w.vault.withdraw_pledge(&id, &reduces, &1);
    w.vault.withdraw_pledge(&id, &leaves, &2);
    let [_, low, _] = w.lifetimes(id, &idle);
    assert_eq!(w.lifetimes(id, &adds), [low, low, FULL]);
    assert_eq!(w.lifetimes(id, &reduces), [low, low, FULL]);
    assert_eq!(w.lifetimes(id, &leaves), [low; 3]);

    w.at(deadline);
    w.vault.vote_to_stop(&id, &votes);
    w.vault.refund(&id, &idle);
    assert_eq!(w.lifetimes(id, &votes), [low, low, FULL]);
    assert_eq!(w.lifetimes(id, &idle), [low; 3]);
}

#[test]
fn the_creator_keeps_the_books_alive_while_they_hold_money() {
    let lifetime_after = |shares: &[u32], call: fn(&World, &u64)| {
        let w = World::new();
        let deadline = GENESIS + 100 * DAY;
        let schedule = Vec::from_iter((deadline..).zip(shares.iter().copied()));
        let id = w.open(|terms| {
            terms.deadline = deadline;
            milestones(&schedule)(terms);
        });
        let backer = w.backer(id, TARGET);
        w.at(deadline);
        call(&w, &id);
        w.lifetimes(id, &backer)[0]
    };
    let claim: fn(&World, &u64) = |w, id| assert!(w.vault.claim(id) > 0);
    assert_eq!(lifetime_after(&[], |w, id| w.vault.cancel(id)), FULL);
    assert_eq!(lifetime_after(&[5_000, 5_000], claim), FULL);
    assert!(lifetime_after(&[], claim) < FULL);
}

#[test]
fn anyone_can_prepay_rent() {
    let w = World::new();
    let id = w.open(plain);
    let backer = w.backer(id, 1);
    w.at(DEADLINE);
    w.env.set_auths(&[]);
    let instance = || w.env.deployer().get_contract_instance_ttl(&w.vault.address);

    w.vault.bump_campaign_ttl(&id, &w.list(&[&backer]));
    assert_eq!(w.lifetimes(id, &backer), [FULL; 3]);
    assert!(instance() < FULL);
    w.vault.bump_contract_ttl();
    assert_eq!(instance(), FULL);

    let stranger = w.vault.try_bump_campaign_ttl(&id, &w.list(&[&w.creator]));
    assert_error(stranger, Error::NoPledge);
}
