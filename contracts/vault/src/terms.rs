//! Checking a campaign's terms and opening it.

use payrill_common::{require, token::Holding};
use soroban_sdk::{Address, Env, Vec, xdr::ToXdr};

use crate::{CampaignCreated, Error, Terms, campaign::Rules, shares::ALL_BPS, storage};

const DAY: u64 = 86_400;

/// The time before the deadline in which a met target cannot be sunk and no pledge is early.
pub const LAST_DAY: u64 = DAY;

const MAX_TITLE_BYTES: u32 = 200;
const MAX_DESCRIPTION_BYTES: u32 = 2_000;
const MAX_MILESTONES: u32 = 60;
const MAX_CLAIM_WINDOW: u64 = 365 * DAY;
/// Five years, with their leap days.
const MAX_SPAN: u64 = 1_827 * DAY;

pub fn create(env: &Env, creator: Address, terms: Terms) -> Result<u64, Error> {
    let now = env.ledger().timestamp();
    check_text(&terms)?;
    check_amounts(&terms)?;
    check_times(&terms, now)?;
    check_milestones(&terms)?;
    check_bonus(&terms, now)?;
    check_addresses(env, &terms)?;
    let id = campaign_id(env, &creator, &terms);
    require(!storage::has_campaign(env, id), Error::CampaignExists)?;

    if let Some(bonus) = terms.bonus {
        Holding::of(env, &terms.token).collect(&creator, bonus)?;
    }
    let text = (terms.title.clone(), terms.description.clone());
    storage::add_campaign(env, id, rules(env, &creator, &terms), &text);
    CampaignCreated { id, creator, terms }.publish(env);
    Ok(id)
}

/// An id that depends on nobody else's calls, from 1 to 2^48.
///
/// That is short enough to type and exact in JSON. A clash cannot mix two
/// campaigns up: the second is refused.
fn campaign_id(env: &Env, creator: &Address, terms: &Terms) -> u64 {
    let content = (creator.clone(), terms.clone()).to_xdr(env);
    let [a, b, c, d, e, f, ..] = env.crypto().sha256(&content).to_array();
    u64::from_be_bytes([0, 0, a, b, c, d, e, f]) + 1
}

fn rules(env: &Env, creator: &Address, terms: &Terms) -> Rules {
    let milestones = terms.milestones.iter().map(|m| (m.release_at, m.share_bps));
    Rules {
        creator: creator.clone(),
        token: terms.token.clone(),
        target: terms.target,
        deadline: terms.deadline,
        claim_window: terms.claim_window,
        beneficiary: terms.beneficiary.clone(),
        min_pledge: terms.min_pledge,
        max_per_contributor: terms.max_per_contributor,
        hard_cap: terms.hard_cap,
        milestones: Vec::from_iter(env, milestones),
        bonus: terms.bonus,
        bonus_until: terms.bonus_until,
    }
}

fn check_text(terms: &Terms) -> Result<(), Error> {
    let title_fits = (1..=MAX_TITLE_BYTES).contains(&terms.title.len());
    require(title_fits, Error::InvalidTitle)?;
    let description_fits = terms.description.len() <= MAX_DESCRIPTION_BYTES;
    require(description_fits, Error::DescriptionTooLong)
}

fn check_amounts(terms: &Terms) -> Result<(), Error> {
    let minimum = terms.min_pledge.unwrap_or(1);
    require(terms.target > 0 && minimum > 0, Error::InvalidAmount)?;
    let each_fits = terms.max_per_contributor.is_none_or(|cap| cap >= minimum);
    let least_total = terms.target.max(minimum);
    let all_fit = terms.hard_cap.is_none_or(|cap| cap >= least_total);
    require(each_fits && all_fit, Error::InvalidLimits)
}

fn check_times(terms: &Terms, now: u64) -> Result<(), Error> {
    let in_reach = now < terms.deadline && terms.deadline <= now + MAX_SPAN;
    require(in_reach, Error::InvalidDeadline)?;
    let window_fits = (DAY..=MAX_CLAIM_WINDOW).contains(&terms.claim_window);
    require(window_fits, Error::InvalidClaimWindow)
}

fn check_milestones(terms: &Terms) -> Result<(), Error> {
    let count = terms.milestones.len();
    require(count <= MAX_MILESTONES, Error::InvalidMilestoneTimes)?;
    let (mut earliest, latest) = (terms.deadline, terms.deadline + MAX_SPAN);
    let mut bps = 0;
    for milestone in &terms.milestones {
        let in_order = (earliest..=latest).contains(&milestone.release_at);
        require(in_order, Error::InvalidMilestoneTimes)?;
        require(milestone.share_bps > 0, Error::InvalidMilestoneShares)?;
        earliest = milestone.release_at + 1;
        bps += i128::from(milestone.share_bps);
    }
    require(count == 0 || bps == ALL_BPS, Error::InvalidMilestoneShares)
}

fn check_bonus(terms: &Terms, now: u64) -> Result<(), Error> {
    let valid = match (terms.bonus, terms.bonus_until) {
        (None, None) => true,
        // An early pledge must run the risk that the campaign succeeds.
        (Some(bonus), Some(until)) => {
            bonus > 0 && now < until && until <= terms.deadline.saturating_sub(LAST_DAY)
        }
        _ => false,
    };
    require(valid, Error::InvalidBonus)
}

fn check_addresses(env: &Env, terms: &Terms) -> Result<(), Error> {
    let is_dead_end = |to: &Address| *to == env.current_contract_address() || *to == terms.token;
    let can_spend = !terms.beneficiary.as_ref().is_some_and(is_dead_end);
    require(can_spend, Error::InvalidBeneficiary)?;
    // A call to an account traps, with no error that could be named.
    let is_contract = terms.token.to_string().to_bytes().first() == Some(b'C');
    let is_token = is_contract && Holding::of(env, &terms.token).balance().is_ok();
    require(is_token, Error::InvalidToken)
}
