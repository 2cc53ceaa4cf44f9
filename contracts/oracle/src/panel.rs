//! Who reports, and how many of them must.

use payrill_common::require;
use soroban_sdk::{Address, Env, Map, Vec};

use crate::{
    error::Error,
    events::ReportersSet,
    storage::{self, Panel},
};

pub const MAX_REPORTERS: u32 = 9;

/// Replaces the panel. A reporter who stays keeps their seat and their reports;
/// one who returns gets a new seat, so their old reports stay void.
pub fn appoint(env: &Env, reporters: Vec<Address>, quorum: u32) -> Result<(), Error> {
    let count = reporters.len();
    require(
        (1..=MAX_REPORTERS).contains(&count),
        Error::InvalidReporters,
    )?;
    // Above two thirds, so that liars who are fewer than a third of the panel are
    // outnumbered among the fresh reports, however many honest ones are late.
    require(
        quorum > count * 2 / 3 && quorum <= count,
        Error::InvalidQuorum,
    )?;
    let before = storage::panel(env);
    let term = before.term + 1;
    let mut seats = Map::new(env);
    for reporter in reporters.iter() {
        let seat = before.seats.get(reporter.clone()).unwrap_or(term);
        seats.set(reporter, seat);
    }
    require(seats.len() == count, Error::InvalidReporters)?;
    let panel = Panel {
        quorum,
        term,
        seats,
    };
    storage::set_panel(env, &panel);
    ReportersSet { reporters, quorum }.publish(env);
    Ok(())
}
