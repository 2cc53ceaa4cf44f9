//! What the oracle's admin does.

use anyhow::Result;
use payrill_client::oracle::Oracle;
use payrill_client::{Call, FromVal};
use payrill_engine::time::show_time;

use super::{find_listing, identify, show};
use crate::output;
use crate::session::Session;

pub fn add(session: &Session, oracle: &Oracle, pool: &str) -> Result<()> {
    let listing = send(session, oracle.list_pool(&identify(session, pool)?))?;
    let (pool, from) = (listing.pool.address, show_time(listing.tracked_from));
    output::data(format_args!("Listed {pool}. It is tracked from {from}."))
}

pub fn remove(session: &Session, oracle: &Oracle, pool: &str) -> Result<()> {
    let listing = find_listing(session, oracle, pool)?;
    send(session, oracle.delist_pool(&listing.id))?;
    output::data(format_args!("Delisted {}.", listing.pool.address))
}

pub fn appoint(
    session: &Session,
    oracle: &Oracle,
    names: &[String],
    quorum: Option<u32>,
) -> Result<()> {
    let reporters = names.iter().map(|name| session.address(name));
    let reporters = reporters.collect::<Result<Vec<_>>>()?;
    let least = u32::try_from(reporters.len() * 2 / 3 + 1)?;
    send(
        session,
        oracle.set_reporters(&reporters, quorum.unwrap_or(least)),
    )?;
    show::reporters(session, oracle)
}

fn send<T: FromVal>(session: &Session, call: Call<T>) -> Result<T> {
    Ok(session
        .engine
        .client
        .send(&session.signer_or("admin")?, call)?
        .value)
}
