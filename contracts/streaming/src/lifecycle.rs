//! Pausing, cancelling and changing the receiver. None of them alters what has been earned.

use payrill_common::require;
use soroban_sdk::Address;

use crate::{
    clock::Mode,
    delivery::require_receivable,
    error::Error,
    events::{Cancelled, PauseSet, RecipientChanged},
    limits::MAX_FORMER_RECEIVERS,
    payout, refund,
    state::State,
    types::{FormerReceiver, Outcome},
};

#[derive(Clone, Copy)]
pub enum Switch {
    Pause,
    Resume,
    Toggle,
}

/// Whether a cancel or a change of receiver also pays what is due.
///
/// Where a payment goes is the receiver's choice. One who changed it every
/// ledger would outdate each simulated footprint, so there has to be a way
/// that sends nothing.
#[derive(Clone, Copy, Eq, PartialEq)]
pub enum Settle {
    Now,
    Later,
}

pub fn switch(state: &mut State, caller: &Address, switch: Switch) -> Result<Outcome, Error> {
    require(
        state.batch.terms.pausable && *caller == state.batch.sender,
        Error::NotAllowed,
    )?;
    require(!state.has_ended(), Error::Ended)?;
    let clock = &mut state.record.clock;
    let was_paused = clock.mode == Mode::Paused;
    match (switch, was_paused) {
        (Switch::Pause, true) | (Switch::Resume, false) => return Ok(Outcome::NothingToDo),
        (_, true) => clock.resume(state.now, state.schedule.start),
        (_, false) => clock.stop(Mode::Paused, state.now),
    }
    state.save();
    PauseSet {
        stream_id: state.id.clone(),
        paused: !was_paused,
    }
    .publish(state.env);
    Ok(Outcome::Done)
}

pub fn cancel(state: &mut State, caller: &Address, settle: Settle) -> Result<Outcome, Error> {
    let terms = &state.batch.terms;
    let as_sender = terms.cancelable_by_sender && *caller == state.batch.sender;
    let as_receiver = terms.cancelable_by_recipient && *caller == state.record.receiver;
    require(as_sender || as_receiver, Error::NotAllowed)?;
    require(!state.has_ended(), Error::Ended)?;

    let mut paid = 0;
    if settle == Settle::Now {
        paid = payout::settle(state)?;
        refund::settle(state)?;
    }
    state.record.clock.stop(Mode::Cancelled, state.now);
    state.save();
    Cancelled {
        stream_id: state.id.clone(),
        paid,
    }
    .publish(state.env);
    Ok(Outcome::Done)
}

/// A receiver who moves takes all their unpaid pay along. One whom the sender replaces keeps it.
pub fn change_recipient(
    state: &mut State,
    caller: &Address,
    to: &Address,
    settle: Settle,
) -> Result<(), Error> {
    let terms = &state.batch.terms;
    let as_sender = terms.transferable_by_sender && *caller == state.batch.sender;
    let as_receiver = terms.transferable_by_recipient && *caller == state.record.receiver;
    require(as_sender || as_receiver, Error::NotAllowed)?;
    require_receivable(state.env, to, &terms.token)?;
    if *to == state.record.receiver {
        return Ok(());
    }

    // A sender who is also the receiver holds a vacancy, whose pay is not the next person's.
    let (paid, left_owed) = if *caller == state.batch.sender {
        retire_receiver(state, settle)?
    } else {
        state.readdress_claims(caller, to);
        (0, 0)
    };
    let from = core::mem::replace(&mut state.record.receiver, to.clone());
    state.save();
    RecipientChanged {
        stream_id: state.id.clone(),
        from,
        to: to.clone(),
        paid,
        left_owed,
    }
    .publish(state.env);
    Ok(())
}

/// Pays the outgoing receiver and sets aside the rest. Returns both amounts.
fn retire_receiver(state: &mut State, settle: Settle) -> Result<(i128, i128), Error> {
    require(!state.has_ended(), Error::Ended)?;
    let paid = match settle {
        Settle::Now => payout::settle(state)?,
        Settle::Later => 0,
    };
    let owed = state.owed_to_receiver();
    if owed > 0 {
        let record = &mut state.record;
        require(
            record.former_receivers.len() < MAX_FORMER_RECEIVERS,
            Error::TooMany,
        )?;
        record.former_receivers.push_back(FormerReceiver {
            receiver: record.receiver.clone(),
            owed,
        });
    }
    Ok((paid, owed))
}
