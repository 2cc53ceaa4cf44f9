//! Money on its way out: pay, splits and refunds.

use payrill_common::token::Holding;
use soroban_sdk::{Address, BytesN, Env, Map, Vec};

use crate::{
    batch,
    error::{Error, require},
    events::{FormerReceiverPaid, Paid, Refunded, SplitPaid, SplitSet},
    limits::WHOLE_BPS,
    shares::bps_floor,
    state::State,
    storage,
    types::{Outcome, Split},
};

/// Pays one stream. `amount` defaults to all that is payable.
pub fn withdraw(state: &mut State, caller: &Address, amount: Option<i128>) -> Result<i128, Error> {
    let mut withdrawals = Withdrawals(None);
    let paid = withdrawals.make(state, caller, amount)?;
    withdrawals.announce(state.env);
    Ok(paid)
}

/// Pays someone who has stopped earning. They need not sign, since a contract
/// that was named as receiver may have no way to.
pub fn push(state: &mut State, person: &Address) -> Result<i128, Error> {
    let has_stopped_earning = state.has_ended() || *person != state.record.receiver;
    require(has_stopped_earning && state.pays(person), Error::NotAllowed)?;
    withdraw(state, person, None)
}

pub fn withdraw_each(
    env: &Env,
    caller: &Address,
    ids: Vec<BytesN<32>>,
) -> Result<Vec<Outcome>, Error> {
    let mut withdrawals = Withdrawals(None);
    let outcomes = batch::each(env, ids, &mut |state| {
        withdrawals.make(state, caller, None).map(batch::done)
    })?;
    withdrawals.announce(env);
    Ok(outcomes)
}

/// The withdrawals of one call, which share a `Paid` event.
struct Withdrawals(Option<Map<BytesN<32>, i128>>);

impl Withdrawals {
    /// Pays a receiver, past or present, at their own or the keeper's call.
    fn make(
        &mut self,
        state: &mut State,
        caller: &Address,
        asked: Option<i128>,
    ) -> Result<i128, Error> {
        let person = if state.pays(caller) {
            caller.clone()
        } else {
            require(
                state.batch.withdraw_account.as_ref() == Some(caller),
                Error::NotAllowed,
            )?;
            state.record.receiver.clone()
        };
        let amount = portion(state.payable_to(&person), asked);
        let paid = try_pay(state, &person, amount.unwrap_or(0))?;
        if let Some(paid) = paid {
            state.save();
            self.note(state, person, paid);
        }
        amount?;
        paid.ok_or(Error::TransferFailed)
    }

    fn note(&mut self, state: &State, person: Address, amount: i128) {
        if person == state.record.receiver {
            let amounts = self.0.get_or_insert_with(|| Map::new(state.env));
            let earlier = amounts.get(state.id.clone()).unwrap_or(0);
            amounts.set(state.id.clone(), earlier + amount);
        } else {
            FormerReceiverPaid {
                stream_id: state.id.clone(),
                to: person,
                amount,
            }
            .publish(state.env);
        }
    }

    fn announce(self, env: &Env) {
        if let Some(amounts) = self.0 {
            Paid { amounts }.publish(env);
        }
    }
}

/// Pays the present receiver what is payable. What they cannot take stays owed.
pub fn try_settle(state: &mut State) -> Result<i128, Error> {
    let (receiver, payable) = (state.record.receiver.clone(), state.withdrawable());
    Ok(try_pay(state, &receiver, payable)?.unwrap_or(0))
}

/// Sends and books `amount`, and returns how much left, or `None` if no payment was made.
///
/// With nothing to pay but pay about to fall due, it rehearses with a payment
/// of zero. A transaction may touch only what its simulation touched, so one
/// simulated just before a tick and applied just after would otherwise fail whole.
fn try_pay(state: &mut State, person: &Address, amount: i128) -> Result<Option<i128>, Error> {
    if amount == 0 && !state.falls_due_soon() {
        return Ok(None);
    }
    let paid = deliver(state, person, amount)?;
    state.book_payment(person, paid);
    Ok((paid > 0 || amount == 0).then_some(paid))
}

/// The part of what is `due` that was asked for: all of it by default.
pub fn portion(due: i128, asked: Option<i128>) -> Result<i128, Error> {
    let amount = asked.unwrap_or(due);
    require(asked.is_none() || amount > 0, Error::InvalidAmount)?;
    require(due > 0, Error::NothingDue)?;
    require(amount <= due, Error::ExceedsDue)?;
    Ok(amount)
}

/// Sends `amount` to `person` and their split, and returns how much left.
fn deliver(state: &State, person: &Address, amount: i128) -> Result<i128, Error> {
    let token = &state.batch.terms.token;
    let holding = Holding::of(state.env, token);
    let is_rehearsal = amount == 0;
    let send = |to: &Address, part: i128| {
        if is_rehearsal {
            holding.try_send(to, 0)
        } else {
            holding.try_pay(to, part)
        }
    };
    let Some(split) = storage::split(state.env, person, token) else {
        return Ok(send(person, amount)?);
    };
    let share = bps_floor(amount, split.share_bps);
    let own = send(person, amount - share)?;
    // Otherwise each retry would split the same pay again, until the split had it all.
    if own < amount - share {
        return Ok(own);
    }
    let diverted = send(&split.to, share)?;
    if diverted > 0 || is_rehearsal {
        SplitPaid {
            stream_id: state.id.clone(),
            to: split.to,
            amount: diverted,
        }
        .publish(state.env);
    }
    Ok(own + diverted + holding.try_pay(person, share - diverted)?)
}

/// Returns the unearned funds of a stream that is cancelled or being so. What the sender cannot take stays owed.
pub fn try_refund(state: &mut State) -> Result<i128, Error> {
    let holding = Holding::of(state.env, &state.batch.terms.token);
    let amount = holding.try_pay(
        &state.batch.sender,
        state.record.books.unearned(state.earned),
    )?;
    state.record.books.refunded += amount;
    Ok(amount)
}

pub fn claim_refund(state: &mut State) -> Result<i128, Error> {
    require(state.refundable() > 0, Error::NothingDue)?;
    let amount = try_refund(state)?;
    require(amount > 0, Error::TransferFailed)?;
    state.save();
    Refunded {
        stream_id: state.id.clone(),
        amount,
    }
    .publish(state.env);
    Ok(amount)
}

pub fn set_split(
    env: &Env,
    receiver: Address,
    token: Address,
    split: Option<Split>,
) -> Result<(), Error> {
    if let Some(split) = &split {
        require(
            (1..=WHOLE_BPS).contains(&split.share_bps),
            Error::InvalidShare,
        )?;
        require_receivable(env, &split.to, &token)?;
    }
    storage::set_split(env, &receiver, &token, split.clone());
    SplitSet {
        receiver,
        token,
        split,
    }
    .publish(env);
    Ok(())
}

/// Refuses the two addresses that could never spend what they were sent.
pub fn require_receivable(env: &Env, address: &Address, token: &Address) -> Result<(), Error> {
    require(
        address != token && *address != env.current_contract_address(),
        Error::InvalidReceiver,
    )
}
