//! Applies one action to many streams, skipping those it does not fit.

use payrill_common::require;
use soroban_sdk::{BytesN, Env, IntoVal, TryFromVal, Val, Vec};

use crate::{error::Error, limits::MAX_STREAMS, state::State, types::Outcome};

/// An action must refuse a stream before it moves or writes anything, since a
/// skipped stream is not rolled back.
pub fn each(
    env: &Env,
    ids: Vec<BytesN<32>>,
    action: &mut dyn FnMut(&mut State) -> Result<Outcome, Error>,
) -> Result<Vec<Outcome>, Error> {
    each_item(env, ids, |id| State::with(env, id, action))
}

/// The same, for items that say more than which stream.
pub fn each_item<T: IntoVal<Env, Val> + TryFromVal<Env, Val>>(
    env: &Env,
    items: Vec<T>,
    mut action: impl FnMut(T) -> Result<Outcome, Error>,
) -> Result<Vec<Outcome>, Error> {
    require(items.len() <= MAX_STREAMS, Error::TooMany)?;
    let mut outcomes = Vec::new(env);
    for item in items {
        outcomes.push_back(outcome(action(item))?);
    }
    Ok(outcomes)
}

/// Turns a refusal of one stream into its outcome. Any other error fails the call.
fn outcome(result: Result<Outcome, Error>) -> Result<Outcome, Error> {
    match result {
        Err(Error::NothingDue) => Ok(Outcome::NothingToDo),
        Err(Error::NotFound) => Ok(Outcome::NotFound),
        Err(Error::NotAllowed) => Ok(Outcome::NotAllowed),
        Err(Error::Ended) => Ok(Outcome::Ended),
        Err(Error::InvalidAmount | Error::ExceedsDue) => Ok(Outcome::InvalidAmount),
        Err(Error::TransferFailed) => Ok(Outcome::TransferFailed),
        other => other,
    }
}

/// For actions that return an amount.
pub fn done(_amount: i128) -> Outcome {
    Outcome::Done
}
