//! How long entries are kept live.
//!
//! An entry that runs out is archived, not lost: the next transaction that
//! needs it restores it. Extending only spares that transaction the cost.

use soroban_sdk::{Env, IntoVal, Val};

/// Ledgers in a day, at five seconds each.
pub const DAY: u32 = 17_280;

/// Ordinary calls extend an entry only once it has less than this left.
pub const LOW: u32 = 30 * DAY;

/// What an entry is extended to: the rent that a new one prepays on mainnet.
pub const FULL: u32 = 120 * DAY;

/// Extends a persistent entry that is running low.
pub fn keep_alive(env: &Env, key: &impl IntoVal<Env, Val>) {
    env.storage().persistent().extend_ttl(key, LOW, FULL);
}

/// Extends a persistent entry however much it has left.
pub fn renew(env: &Env, key: &impl IntoVal<Env, Val>) {
    env.storage().persistent().extend_ttl(key, FULL, FULL);
}

/// Extends the contract's instance and code.
///
/// Rent on code costs many XLM, so only a call made for that purpose does
/// this. Left undone, it falls on whoever next has to restore the contract.
pub fn renew_contract(env: &Env) {
    env.storage().instance().extend_ttl(FULL, FULL);
}
