//! Pledging and taking back, while a campaign runs.

use payrill_common::require;
use soroban_sdk::{Address, Env};

use crate::{
    Contributed, Error, PledgeWithdrawn,
    campaign::{Books, Pledge},
    storage,
    terms::LAST_DAY,
};

pub fn contribute(env: &Env, id: u64, contributor: Address, amount: i128) -> Result<i128, Error> {
    let now = env.ledger().timestamp();
    let mut books = running_campaign(env, id, now)?;
    let earlier = storage::pledge(env, id, &contributor).ok();
    let is_first = earlier.is_none();
    let mut pledge = earlier.unwrap_or_else(|| enlist(&mut books, &contributor));
    check_pledge(&books, &pledge, amount)?;

    books.rules.holding(env).collect(&contributor, amount)?;
    let early = early_part(&books, amount, now);
    pledge.amount += amount;
    pledge.early = books.rules.bonus.map(|_| pledge.early() + early);
    books.tally.pledged += amount;
    books.tally.early += early;

    storage::save_pledge(env, id, &contributor, &pledge);
    if is_first {
        storage::renew_pledge(env, id, &contributor);
    } else {
        storage::keep_pledge_alive(env, id, &contributor);
    }
    storage::save_books(env, id, &books);
    Contributed {
        id,
        contributor,
        amount,
    }
    .publish(env);
    Ok(pledge.amount)
}

pub fn withdraw(env: &Env, id: u64, contributor: Address, amount: i128) -> Result<i128, Error> {
    let now = env.ledger().timestamp();
    let mut books = running_campaign(env, id, now)?;
    let mut pledge = storage::pledge(env, id, &contributor)?;
    check_withdrawal(&books, &pledge, amount, now)?;

    let amount = books.rules.pay(env, &contributor, amount)?;
    pledge.amount -= amount;
    books.tally.pledged -= amount;
    // The bonus rewards money that stays.
    books.tally.early -= pledge.early();
    pledge.early = pledge.early.map(|_| 0);

    storage::save_pledge(env, id, &contributor, &pledge);
    if pledge.amount > 0 {
        storage::keep_pledge_alive(env, id, &contributor);
    }
    storage::save_books(env, id, &books);
    PledgeWithdrawn {
        id,
        contributor,
        amount,
    }
    .publish(env);
    Ok(amount)
}

fn running_campaign(env: &Env, id: u64, now: u64) -> Result<Books, Error> {
    let books = storage::books(env, id)?;
    let running = now < books.rules.deadline && !books.tally.cancelled;
    require(running, Error::PledgingClosed)?;
    Ok(books)
}

/// Puts a new contributor at the head of the campaign's list.
fn enlist(books: &mut Books, contributor: &Address) -> Pledge {
    books.tally.contributors += 1;
    let previous = core::mem::replace(&mut books.newest_contributor, contributor.to_string());
    Pledge::empty(previous)
}

fn check_pledge(books: &Books, pledge: &Pledge, amount: i128) -> Result<(), Error> {
    let rules = &books.rules;
    require(amount > 0, Error::InvalidAmount)?;
    // With this bound on pledges and bonus together, no later sum can overflow.
    let most = i128::MAX - rules.bonus();
    let room = rules.hard_cap.unwrap_or(most).min(most) - books.tally.pledged;
    require(amount <= room, Error::HardCapExceeded)?;
    let total = pledge.amount + amount;
    let within_cap = rules.max_per_contributor.is_none_or(|cap| total <= cap);
    require(within_cap, Error::ContributorCapExceeded)?;
    // Otherwise a pledge that left less room than the minimum would shut everyone out.
    if amount == room {
        return Ok(());
    }
    check_minimum(books, total)
}

fn check_withdrawal(books: &Books, pledge: &Pledge, amount: i128, now: u64) -> Result<(), Error> {
    require(amount > 0, Error::InvalidAmount)?;
    require(amount <= pledge.amount, Error::MoreThanPledged)?;
    check_minimum(books, pledge.amount - amount)?;
    let surplus = books.tally.pledged - books.rules.target;
    let sinks_target = surplus >= 0 && amount > surplus;
    let locked = now + LAST_DAY >= books.rules.deadline;
    require(!(sinks_target && locked), Error::TargetLocked)
}

fn check_minimum(books: &Books, total: i128) -> Result<(), Error> {
    let enough = books.rules.min_pledge.is_none_or(|least| total >= least);
    require(enough || total == 0, Error::BelowMinimum)
}

/// How much of a new pledge shares the bonus.
///
/// Early pledges stop at the target. Otherwise a creator could swamp them with
/// a huge one, cancel, and take the bonus back.
fn early_part(books: &Books, amount: i128, now: u64) -> i128 {
    if books.rules.bonus_until.is_some_and(|until| now < until) {
        amount.min(books.rules.target - books.tally.early)
    } else {
        0
    }
}
