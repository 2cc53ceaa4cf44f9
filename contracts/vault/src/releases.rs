//! Paying a funded campaign out, and the two ways to call that off.

use payrill_common::require;
use soroban_sdk::{Address, Env};

use crate::{BonusReturned, Cancelled, Claimed, Error, State, StopVoted, campaign::Books, storage};

pub fn claim(env: &Env, id: u64, mut books: Books) -> Result<i128, Error> {
    let now = env.ledger().timestamp();
    check_succeeded(env, &books, now)?;
    let due = books.claimable(env, now);
    require(due > 0, Error::NothingToClaim)?;

    // A refused payment is not booked as owed: if the beneficiary never can
    // receive, the campaign lapses and the money goes back.
    let rules = &books.rules;
    let beneficiary = rules.beneficiary.as_ref().unwrap_or(&rules.creator).clone();
    let amount = rules.pay(env, &beneficiary, due)?;
    books.tally.claimed += amount;
    Claimed {
        id,
        beneficiary,
        amount,
    }
    .publish(env);
    try_return_bonus(env, id, &mut books, now)?;
    storage::save_books(env, id, &books);
    if books.balance() > 0 {
        storage::keep_books_alive(env, id);
    }
    Ok(amount)
}

pub fn cancel(env: &Env, id: u64, mut books: Books) -> Result<(), Error> {
    let now = env.ledger().timestamp();
    let state = books.state(env, now);
    require(!state.is_refundable(), Error::EndedInRefunds)?;
    require(state != State::Claimed, Error::AlreadyClaimed)?;

    books.tally.cancelled = true;
    storage::save_books(env, id, &books);
    storage::keep_books_alive(env, id);
    Cancelled { id }.publish(env);
    Ok(())
}

/// Votes open at the deadline, when pledges can no longer be moved to vote twice.
pub fn vote_to_stop(env: &Env, id: u64, contributor: Address) -> Result<bool, Error> {
    let now = env.ledger().timestamp();
    let mut books = storage::books(env, id)?;
    let state = check_succeeded(env, &books, now)?;
    let stoppable = state != State::Claimed && !books.rules.milestones.is_empty();
    require(stoppable, Error::NothingToStop)?;
    let mut pledge = storage::pledge(env, id, &contributor)?;
    require(pledge.amount > 0, Error::NoPledge)?;
    require(!pledge.voted, Error::AlreadyVoted)?;

    pledge.voted = true;
    books.tally.stop_votes += pledge.amount;
    storage::save_pledge(env, id, &contributor, &pledge);
    storage::keep_pledge_alive(env, id, &contributor);
    storage::save_books(env, id, &books);
    let stopped = books.state(env, now) == State::Stopped;
    StopVoted {
        id,
        contributor,
        weight: pledge.amount,
        stopped,
    }
    .publish(env);
    Ok(stopped)
}

pub fn return_bonus(env: &Env, id: u64) -> Result<i128, Error> {
    let now = env.ledger().timestamp();
    let mut books = storage::books(env, id)?;
    let due = books.bonus_due(books.state(env, now));
    require(due > 0, Error::NoBonusDue)?;

    let paid = try_return_bonus(env, id, &mut books, now)?;
    require(paid > 0, Error::TransferFailed)?;
    storage::save_books(env, id, &books);
    Ok(paid)
}

/// Refuses a campaign that is running or refundable, and returns its state.
fn check_succeeded(env: &Env, books: &Books, now: u64) -> Result<State, Error> {
    let state = books.state(env, now);
    require(!state.is_refundable(), Error::EndedInRefunds)?;
    require(now >= books.rules.deadline, Error::StillRunning)?;
    Ok(state)
}

/// Sends the creator what is due of the bonus. What cannot be sent stays due.
fn try_return_bonus(env: &Env, id: u64, books: &mut Books, now: u64) -> Result<i128, Error> {
    let due = books.bonus_due(books.state(env, now));
    let creator = books.rules.creator.clone();
    let amount = books.rules.holding(env).try_pay(&creator, due)?;
    if amount > 0 {
        books.tally.bonus_returned += amount;
        BonusReturned {
            id,
            creator,
            amount,
        }
        .publish(env);
    }
    Ok(amount)
}
