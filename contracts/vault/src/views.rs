//! The books as callers see them.

use payrill_common::require;
use soroban_sdk::{Address, Env, String, Vec};

use crate::{
    Campaign, CampaignSummary, Contribution, Error, Milestone, State, Terms,
    campaign::{Books, Pledge, Rules},
    refunds,
    storage::{self, NO_CAMPAIGN},
};

// A full page stays within the network's 16 KiB for a return value.
const MAX_CAMPAIGNS_PER_PAGE: u32 = 25;
const MAX_CONTRIBUTIONS_PER_PAGE: u32 = 50;

pub fn campaign(env: &Env, id: u64) -> Result<Campaign, Error> {
    let now = env.ledger().timestamp();
    let books = storage::books(env, id)?;
    let state = books.state(env, now);
    let (claimable, lapses_at) = match state {
        State::Funded | State::Releasing => (books.claimable(env, now), books.lapses_at(env)),
        _ => (0, None),
    };
    let tally = &books.tally;
    Ok(Campaign {
        id,
        creator: books.rules.creator.clone(),
        state,
        contributors: tally.contributors,
        pledged: tally.pledged,
        early: tally.early,
        stop_votes: tally.stop_votes,
        claimed: tally.claimed,
        claimable,
        lapses_at,
        refunded: tally.refunded,
        bonus_due: books.bonus_due(state),
        balance: books.balance(),
        terms: terms(env, books.rules, storage::text(env, id)?),
    })
}

pub fn campaigns(env: &Env, after: Option<u64>, limit: u32) -> Result<Vec<CampaignSummary>, Error> {
    check_page_size(limit, MAX_CAMPAIGNS_PER_PAGE)?;
    let mut id = match after {
        Some(after) => storage::books(env, after)?.previous,
        None => storage::newest_campaign(env),
    };
    let mut page = Vec::new(env);
    while id != NO_CAMPAIGN && page.len() < limit {
        let books = storage::books(env, id)?;
        page.push_back(CampaignSummary {
            id,
            state: books.state(env, env.ledger().timestamp()),
            creator: books.rules.creator,
            title: storage::text(env, id)?.0,
            token: books.rules.token,
            target: books.rules.target,
            deadline: books.rules.deadline,
            pledged: books.tally.pledged,
        });
        id = books.previous;
    }
    Ok(page)
}

pub fn contribution(env: &Env, id: u64, contributor: Address) -> Result<Contribution, Error> {
    let books = storage::books(env, id)?;
    let state = books.state(env, env.ledger().timestamp());
    let pledge = storage::pledge(env, id, &contributor)
        .unwrap_or_else(|_| Pledge::empty(storage::end_of_contributors(env)));
    Ok(describe(env, &books, state, contributor, &pledge))
}

pub fn contributions(
    env: &Env,
    id: u64,
    after: Option<Address>,
    limit: u32,
) -> Result<Vec<Contribution>, Error> {
    check_page_size(limit, MAX_CONTRIBUTIONS_PER_PAGE)?;
    let books = storage::books(env, id)?;
    let state = books.state(env, env.ledger().timestamp());
    let mut link = match after {
        Some(after) => storage::pledge(env, id, &after)?.previous,
        None => books.newest_contributor.clone(),
    };
    let end = storage::end_of_contributors(env);
    let mut page = Vec::new(env);
    while link != end && page.len() < limit {
        let contributor = Address::from_string(&link);
        let pledge = storage::pledge(env, id, &contributor)?;
        page.push_back(describe(env, &books, state, contributor, &pledge));
        link = pledge.previous;
    }
    Ok(page)
}

fn check_page_size(limit: u32, most: u32) -> Result<(), Error> {
    require((1..=most).contains(&limit), Error::InvalidPageSize)
}

fn describe(
    env: &Env,
    books: &Books,
    state: State,
    contributor: Address,
    pledge: &Pledge,
) -> Contribution {
    Contribution {
        contributor,
        pledged: pledge.amount,
        early: pledge.early(),
        voted: pledge.voted,
        refunded: pledge.refunded,
        refundable: refunds::refundable(env, books, state, pledge),
        fully_refunded: pledge.is_refunded(),
    }
}

fn terms(env: &Env, rules: Rules, (title, description): (String, String)) -> Terms {
    let named = |(release_at, share_bps)| Milestone {
        release_at,
        share_bps,
    };
    Terms {
        title,
        description,
        token: rules.token,
        target: rules.target,
        deadline: rules.deadline,
        claim_window: rules.claim_window,
        beneficiary: rules.beneficiary,
        min_pledge: rules.min_pledge,
        max_per_contributor: rules.max_per_contributor,
        hard_cap: rules.hard_cap,
        milestones: Vec::from_iter(env, rules.milestones.iter().map(named)),
        bonus: rules.bonus,
        bonus_until: rules.bonus_until,
    }
}
