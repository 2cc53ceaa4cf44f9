//! Applies one action to many streams, skipping those it does not fit.

use soroban_sdk::{BytesN, Env, Vec};

use crate::{
    error::{Error, require},
    limits::MAX_STREAMS,
    state::State,
    types::Outcome,
};

/// An action must refuse a stream before it moves or writes anything, since a
/// skipped stream is not rolled back.
pub fn each(
    env: &Env,
    ids: Vec<BytesN<32>>,
    action: &mut dyn FnMut(&mut State) -> Result<Outcome, Error>,
) -> Result<Vec<Outcome>, Error> {
    require(ids.len() <= MAX_STREAMS, Error::TooMany)?;
    let mut outcomes = Vec::new(env);
    for id in ids {
        outcomes.push_back(outcome(State::with(env, id, action))?);
    }
    Ok(outcomes)
}

/// Turns a refusal of one stream into its outcome. Any other error fails the call.
pub fn outcome(result: Result<Outcome, Error>) -> Result<Outcome, Error> {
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
