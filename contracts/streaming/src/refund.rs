//! Returning a cancelled stream's unearned funds to its sender.

use payrill_common::require;

use crate::{error::Error, events::Refunded, state::State};

/// The refund that comes with a cancel. What the sender cannot take stays owed.
pub fn settle(state: &mut State) -> Result<(), Error> {
    let books = state.record.books;
    if books.unearned(state.earned) > 0 {
        send(state)?;
    } else if books.deposited < books.amount {
        // A top-up that lands before the cancel leaves something to refund.
        state.holding().rehearse(&state.batch.sender)?;
    }
    Ok(())
}

pub fn claim(state: &mut State) -> Result<i128, Error> {
    require(state.refundable() > 0, Error::NothingDue)?;
    let amount = send(state)?;
    require(amount > 0, Error::TransferFailed)?;
    state.save();
    Refunded {
        stream_id: state.id.clone(),
        amount,
    }
    .publish(state.env);
    Ok(amount)
}

fn send(state: &mut State) -> Result<i128, Error> {
    let unearned = state.record.books.unearned(state.earned);
    let amount = state.holding().try_pay(&state.batch.sender, unearned)?;
    state.record.books.refunded += amount;
    Ok(amount)
}
