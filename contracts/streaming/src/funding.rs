//! Top-ups. They fund a stream's amount and never raise it.

use payrill_common::require;
use soroban_sdk::{Address, Env, Vec};

use crate::{
    batch,
    books::portion,
    error::Error,
    events::ToppedUp,
    state::State,
    types::{Outcome, Topup},
};

pub fn top_up(state: &mut State, caller: &Address, amount: i128) -> Result<i128, Error> {
    require(*caller == state.batch.sender, Error::NotAllowed)?;
    // A cancelled stream can still be paid its arrears.
    let books = &state.record.books;
    let ceiling = if state.is_cancelled() {
        state.earned
    } else {
        books.amount
    };
    let amount = portion(ceiling - books.deposited, Some(amount))?;
    state.holding().collect(caller, amount)?;
    Ok(book(state, amount))
}

pub fn top_up_each(env: &Env, caller: &Address, topups: Vec<Topup>) -> Result<Vec<Outcome>, Error> {
    batch::each_item(env, topups, |Topup { stream_id, amount }| {
        State::with(env, stream_id, &mut |state| {
            top_up(state, caller, amount).map(batch::done)
        })
    })
}

/// Anyone may call this, so the stream alone decides the most that it pulls.
pub fn trigger(state: &mut State, at_most: Option<i128>) -> Result<i128, Error> {
    require(state.batch.terms.auto_topup, Error::NotAllowed)?;
    require(!state.is_cancelled(), Error::Ended)?;
    let at_most = at_most.unwrap_or(i128::MAX);
    require(at_most > 0, Error::InvalidAmount)?;
    let amount = state.record.books.shortfall(state.earned).min(at_most);
    require(amount > 0, Error::NothingDue)?;
    state
        .holding()
        .collect_allowed(&state.batch.sender, amount)?;
    Ok(book(state, amount))
}

fn book(state: &mut State, amount: i128) -> i128 {
    state.record.books.deposited += amount;
    state.save();
    ToppedUp {
        stream_id: state.id.clone(),
        amount,
    }
    .publish(state.env);
    amount
}
