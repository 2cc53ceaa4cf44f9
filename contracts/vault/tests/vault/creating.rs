use payrill_testkit::{
    asset::classic_account,
    ledger::{DAY, GENESIS},
};
use payrill_vault::{Campaign, CampaignCreated, Error, State, Terms};
use sha2::{Digest, Sha256};
use soroban_sdk::{Address, testutils::Address as _, xdr::ToXdr};

use crate::fixture::*;

const FIVE_YEARS: u64 = 1_827 * DAY;

impl World {
    #[track_caller]
    fn refuses(&self, error: Error, change: impl FnOnce(&mut Terms)) {
        let mut terms = self.terms();
        change(&mut terms);
        let before = (self.vault.list_campaigns(&None, &1), self.held());
        assert_error(self.vault.try_create_campaign(&self.creator, &terms), error);
        assert_eq!((self.vault.list_campaigns(&None, &1), self.held()), before);
    }
}

#[test]
fn a_new_campaign_reports_every_term_and_empty_books() {
    let w = World::new();
    let mut terms = Terms {
        beneficiary: Some(Address::generate(&w.env)),
        min_pledge: Some(5),
        max_per_contributor: Some(600),
        hard_cap: Some(1_500),
        ..w.terms()
    };
    bonus(70)(&mut terms);
    milestones(&[(DEADLINE, 4_000), (DEADLINE + DAY, 6_000)])(&mut terms);

    let id = w.vault.create_campaign(&w.creator, &terms);

    w.assert_events(&[&CampaignCreated {
        id,
        creator: w.creator.clone(),
        terms: terms.clone(),
    }]);
    let expected = Campaign {
        id,
        creator: w.creator.clone(),
        terms,
        state: State::Open,
        contributors: 0,
        pledged: 0,
        early: 0,
        stop_votes: 0,
        claimed: 0,
        claimable: 0,
        lapses_at: None,
        refunded: 0,
        bonus_due: 0,
        balance: 70,
    };
    assert_eq!(w.campaign(id), expected);
    assert_eq!(w.held(), 70);
}

#[test]
fn the_id_is_a_digest_of_the_creator_and_the_terms() {
    let w = World::new();
    let content = (w.creator.clone(), w.terms()).to_xdr(&w.env);
    let digest = Sha256::digest(content.iter().collect::<Vec<u8>>());
    let first_48_bits = u64::from_be_bytes(digest[..8].try_into().unwrap()) >> 16;
    assert_eq!(w.open(plain), first_48_bits + 1);
}

#[test]
fn repeating_a_creation_takes_no_second_bonus() {
    let w = World::new();
    w.open(bonus(70));
    w.refuses(Error::CampaignExists, bonus(70));
}

#[test]
fn text_is_bounded() {
    let w = World::new();
    let long = |bytes| w.text(&"x".repeat(bytes));
    w.refuses(Error::InvalidTitle, |t| t.title = long(0));
    w.refuses(Error::InvalidTitle, |t| t.title = long(201));
    w.refuses(Error::DescriptionTooLong, |t| t.description = long(2_001));
    w.open(|t| (t.title, t.description) = (long(1), long(0)));
    w.open(|t| (t.title, t.description) = (long(200), long(2_000)));
}

#[test]
fn amounts_must_be_positive() {
    let w = World::new();
    for amount in [0, -1, i128::MIN] {
        w.refuses(Error::InvalidAmount, |t| t.target = amount);
        w.refuses(Error::InvalidAmount, |t| t.min_pledge = Some(amount));
        w.refuses(Error::InvalidLimits, |t| {
            t.max_per_contributor = Some(amount)
        });
        w.refuses(Error::InvalidLimits, |t| t.hard_cap = Some(amount));
        w.refuses(Error::InvalidBonus, bonus(amount));
    }
    w.open(|t| (t.target, t.min_pledge) = (1, Some(1)));
    w.open(bonus(1));
}

#[test]
fn limits_must_not_contradict_each_other() {
    let w = World::new();
    let each = |min, max| move |t: &mut Terms| (t.min_pledge, t.max_per_contributor) = (min, max);
    let all = |min, cap| move |t: &mut Terms| (t.min_pledge, t.hard_cap) = (min, Some(cap));
    w.refuses(Error::InvalidLimits, each(Some(10), Some(9)));
    w.refuses(Error::InvalidLimits, all(None, TARGET - 1));
    w.refuses(Error::InvalidLimits, all(Some(TARGET + 1), TARGET));
    w.open(each(Some(10), Some(10)));
    w.open(each(None, Some(1)));
    w.open(all(Some(TARGET), TARGET));
}

#[test]
fn the_deadline_is_in_the_next_five_years() {
    let w = World::new();
    for deadline in [0, GENESIS, GENESIS + FIVE_YEARS + 1, u64::MAX] {
        w.refuses(Error::InvalidDeadline, |t| t.deadline = deadline);
    }
    w.open(|t| t.deadline = GENESIS + 1);
    w.open(|t| t.deadline = GENESIS + FIVE_YEARS);
}

#[test]
fn the_claim_window_is_a_day_to_a_year() {
    let w = World::new();
    for window in [0, DAY - 1, 365 * DAY + 1, u64::MAX] {
        w.refuses(Error::InvalidClaimWindow, |t| t.claim_window = window);
    }
    w.open(|t| t.claim_window = DAY);
    w.open(|t| t.claim_window = 365 * DAY);
}

#[test]
fn milestones_follow_each_other_from_the_deadline() {
    let w = World::new();
    let last = DEADLINE + FIVE_YEARS;
    for [first, second] in [
        [DEADLINE - 1, DEADLINE],
        [DEADLINE, DEADLINE],
        [DEADLINE + 1, DEADLINE],
        [DEADLINE, last + 1],
        [u64::MAX, u64::MAX],
    ] {
        let schedule = [(first, 5_000), (second, 5_000)];
        w.refuses(Error::InvalidMilestoneTimes, milestones(&schedule));
    }
    w.open(milestones(&[
        (DEADLINE, 1),
        (DEADLINE + 1, 1),
        (last, 9_998),
    ]));
}

#[test]
fn there_are_at_most_sixty_milestones() {
    let w = World::new();
    let schedule = |count: u32| -> Vec<_> {
        let share = |n| if n == 1 { 10_001 - count } else { 1 };
        let release = |n| (DEADLINE + u64::from(n), share(n));
        (1..=count).map(release).collect()
    };
    w.refuses(Error::InvalidMilestoneTimes, milestones(&schedule(61)));
    w.open(milestones(&schedule(60)));
}

#[test]
fn milestone_shares_add_up_to_the_whole() {
    let w = World::new();
    for [first, second] in [
        [5_000, 4_999],
        [5_000, 5_001],
        [0, 10_000],
        [u32::MAX, 10_001],
    ] {
        let schedule = [(DEADLINE, first), (DEADLINE + 1, second)];
        w.refuses(Error::InvalidMilestoneShares, milestones(&schedule));
    }
}

#[test]
fn a_bonus_needs_an_early_period_that_ends_before_the_last_day() {
    let w = World::new();
    let offer = |amount, until| move |t: &mut Terms| (t.bonus, t.bonus_until) = (amount, until);
    w.refuses(Error::InvalidBonus, offer(Some(1), None));
    w.refuses(Error::InvalidBonus, offer(None, Some(BONUS_UNTIL)));
    w.refuses(Error::InvalidBonus, offer(Some(1), Some(GENESIS)));
    w.refuses(
        Error::InvalidBonus,
        offer(Some(1), Some(DEADLINE - DAY + 1)),
    );
    w.refuses(Error::InvalidBonus, offer(Some(1), Some(u64::MAX)));
    w.open(offer(Some(1), Some(GENESIS + 1)));
    w.open(offer(Some(1), Some(DEADLINE - DAY)));
}

#[test]
fn a_creator_cannot_promise_a_bonus_they_do_not_have() {
    World::new().refuses(Error::TransferFailed, bonus(FUNDS + 1));
}

#[test]
fn the_token_must_be_a_token() {
    let w = World::new();
    let nothing = Address::generate(&w.env);
    for token in [nothing, classic_account(&w.env), w.vault.address.clone()] {
        w.refuses(Error::InvalidToken, |t| t.token = token);
    }
}

#[test]
fn the_beneficiary_cannot_be_a_contract_that_would_keep_the_money() {
    let w = World::new();
    for dead_end in [w.vault.address.clone(), w.asset.address.clone()] {
        w.refuses(Error::InvalidBeneficiary, |t| {
            t.beneficiary = Some(dead_end)
        });
    }
}

#[test]
fn every_call_names_an_unknown_campaign() {
    let w = World::new();
    let (vault, id, who) = (&w.vault, &1, &w.creator);
    let (batch, unknown) = (w.list(&[who]), Error::CampaignNotFound);
    assert_error(vault.try_contribute(id, who, &1), unknown);
    assert_error(vault.try_withdraw_pledge(id, who, &1), unknown);
    assert_error(vault.try_claim(id), unknown);
    assert_error(vault.try_cancel(id), unknown);
    assert_error(vault.try_vote_to_stop(id, who), unknown);
    assert_error(vault.try_refund(id, who), unknown);
    assert_error(vault.try_refund_batch(id, &batch), unknown);
    assert_error(vault.try_return_bonus(id), unknown);
    assert_error(vault.try_get_campaign(id), unknown);
    assert_error(vault.try_get_contribution(id, who), unknown);
    assert_error(vault.try_list_campaigns(&Some(*id), &1), unknown);
    assert_error(vault.try_list_contributions(id, &None, &1), unknown);
    assert_error(vault.try_bump_campaign_ttl(id, &batch), unknown);
}

#[test]
fn the_vault_reports_its_version() {
    let w = World::new();
    assert_eq!(w.vault.version(), w.text(env!("CARGO_PKG_VERSION")));
}
