//! What the oracle's admin does.

use payrill_client::Address;
use payrill_client::oracle::{Listing, Oracle, Pool};

use crate::plan::Plan;

pub fn add(oracle: &Oracle, admin: &Address, pool: &Pool) -> Plan<Listing> {
    Plan::call(admin, oracle.list_pool(pool).authorising_only(Vec::new()))
}

pub fn remove(oracle: &Oracle, admin: &Address, listing: &Listing) -> Plan<()> {
    Plan::call(
        admin,
        oracle.delist_pool(&listing.id).authorising_only(Vec::new()),
    )
}

/// Without a `quorum`, it is the least that the oracle allows: just above two thirds.
pub fn appoint(
    oracle: &Oracle,
    admin: &Address,
    reporters: &[Address],
    quorum: Option<u32>,
) -> Plan<()> {
    let least = u32::try_from(reporters.len() * 2 / 3 + 1).unwrap_or(u32::MAX);
    let call = oracle.set_reporters(reporters, quorum.unwrap_or(least));
    Plan::call(admin, call.authorising_only(Vec::new()))
}
