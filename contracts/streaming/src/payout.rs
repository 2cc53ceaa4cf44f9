//! Paying receivers: who may ask, who is paid, and how it is announced.

use payrill_common::require;
use soroban_sdk::{Address, BytesN, Env, Map, Vec};

use crate::{
    batch,
    books::portion,
    delivery,
    error::Error,
    events::{FormerReceiverPaid, Paid},
    state::State,
    types::Outcome,
};

/// Pays one stream. `asked` defaults to all that is payable.
pub fn withdraw(state: &mut State, caller: &Address, asked: Option<i128>) -> Result<i128, Error> {
    let person = person_paid(state, caller)?;
    let paid = pay(state, &person, asked)?;
    let mut receipts = Receipts::new(state.env);
    receipts.add(state, person, paid);
    receipts.publish();
    Ok(paid)
}

/// Pays someone who is not earning. They need not sign, since a contract that
/// was named as receiver may have no way to, and a pause may never end.
pub fn push(state: &mut State, person: &Address) -> Result<i128, Error> {
    require(
        state.pays(person) && !state.is_earning(person),
        Error::NotAllowed,
    )?;
    withdraw(state, person, None)
}

pub fn withdraw_each(
    env: &Env,
    caller: &Address,
    ids: Vec<BytesN<32>>,
) -> Result<Vec<Outcome>, Error> {
    let mut receipts = Receipts::new(env);
    let outcomes = batch::each(env, ids, &mut |state| {
        let person = person_paid(state, caller)?;
        let (paid, outcome) = if state.needs_rehearsal(&person) {
            delivery::rehearse(state, &person)?;
            state.save();
            (0, Outcome::NothingToDo)
        } else {
            (pay(state, &person, None)?, Outcome::Done)
        };
        receipts.add(state, person, paid);
        Ok(outcome)
    })?;
    receipts.publish();
    Ok(outcomes)
}

/// Pays a receiver who is on their way out, and returns how much. What they cannot take stays owed.
pub fn settle(state: &mut State) -> Result<i128, Error> {
    let receiver = state.record.receiver.clone();
    match state.withdrawable() {
        0 if state.needs_rehearsal(&receiver) => delivery::rehearse(state, &receiver).map(|()| 0),
        0 => Ok(0),
        payable => delivery::send(state, &receiver, payable),
    }
}

/// A receiver, past or present, collects their own pay. The keeper sends the present one's.
fn person_paid(state: &State, caller: &Address) -> Result<Address, Error> {
    if state.pays(caller) {
        return Ok(caller.clone());
    }
    let is_keeper = state.batch.withdraw_account.as_ref() == Some(caller);
    require(is_keeper, Error::NotAllowed)?;
    Ok(state.record.receiver.clone())
}

fn pay(state: &mut State, person: &Address, asked: Option<i128>) -> Result<i128, Error> {
    let amount = portion(state.payable_to(person), asked)?;
    let paid = delivery::send(state, person, amount)?;
    require(paid > 0, Error::TransferFailed)?;
    state.save();
    Ok(paid)
}

/// The withdrawals of one call. Those of present receivers share a `Paid` event.
struct Receipts(Map<BytesN<32>, i128>);

impl Receipts {
    fn new(env: &Env) -> Self {
        Self(Map::new(env))
    }

    fn add(&mut self, state: &State, person: Address, amount: i128) {
        if person == state.record.receiver {
            let earlier = self.0.get(state.id.clone()).unwrap_or(0);
            self.0.set(state.id.clone(), earlier + amount);
        } else {
            FormerReceiverPaid {
                stream_id: state.id.clone(),
                to: person,
                amount,
            }
            .publish(state.env);
        }
    }

    fn publish(self) {
        if !self.0.is_empty() {
            let env = self.0.env().clone();
            Paid { amounts: self.0 }.publish(&env);
        }
    }
}
