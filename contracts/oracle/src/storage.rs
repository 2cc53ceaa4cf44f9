use payrill_common::{savings::Metrics, ttl};
use soroban_sdk::{Address, BytesN, Env, Map, Vec, contracttype};

use crate::types::Listing;

#[contracttype]
enum Key {
    /// Instance.
    Panel,
    /// Persistent: the ids of all listings, oldest first.
    Listed,
    /// Persistent.
    Listing(BytesN<32>),
    /// Temporary: one reporter's latest word on one pool. Reporters share no
    /// entry, so none of them can spoil another's simulated transaction.
    Filing(BytesN<32>, Address),
}

#[contracttype]
pub struct Panel {
    pub quorum: u32,
    /// How often the panel has been set.
    pub term: u32,
    /// The term in which each reporter was last appointed.
    pub seats: Map<Address, u32>,
}

#[contracttype]
pub struct Filing {
    pub metrics: Metrics,
    pub seat: u32,
    pub time: u64,
}

pub fn panel(env: &Env) -> Panel {
    let stored = env.storage().instance().get(&Key::Panel);
    stored.unwrap_or_else(|| Panel {
        quorum: 0,
        term: 0,
        seats: Map::new(env),
    })
}

pub fn set_panel(env: &Env, panel: &Panel) {
    env.storage().instance().set(&Key::Panel, panel);
}

pub fn listed(env: &Env) -> Vec<BytesN<32>> {
    let stored = env.storage().persistent().get(&Key::Listed);
    stored.unwrap_or_else(|| Vec::new(env))
}

pub fn set_listed(env: &Env, ids: &Vec<BytesN<32>>) {
    env.storage().persistent().set(&Key::Listed, ids);
}

pub fn listing(env: &Env, id: &BytesN<32>) -> Option<Listing> {
    env.storage().persistent().get(&Key::Listing(id.clone()))
}

pub fn set_listing(env: &Env, listing: &Listing) {
    let key = Key::Listing(listing.id.clone());
    env.storage().persistent().set(&key, listing);
}

pub fn remove_listing(env: &Env, id: &BytesN<32>) {
    env.storage().persistent().remove(&Key::Listing(id.clone()));
}

pub fn filing(env: &Env, id: &BytesN<32>, reporter: &Address) -> Option<Filing> {
    let key = Key::Filing(id.clone(), reporter.clone());
    env.storage().temporary().get(&key)
}

/// A filing lives for a day, well past the age at which it stops counting.
pub fn set_filing(env: &Env, id: &BytesN<32>, reporter: &Address, filing: &Filing) {
    let key = Key::Filing(id.clone(), reporter.clone());
    let temporary = env.storage().temporary();
    temporary.set(&key, filing);
    temporary.extend_ttl(&key, ttl::DAY, ttl::DAY);
}

pub fn renew(env: &Env) {
    ttl::renew_contract(env);
    ttl::renew(env, &Key::Listed);
    for id in listed(env) {
        ttl::renew(env, &Key::Listing(id));
    }
}
