use payrill_common::{
    savings::{Pool, PoolKind},
    ttl,
};
use soroban_sdk::{Address, Env, Map, Vec, contracttype, unwrap::UnwrapOptimized};

use crate::types::Settings;

#[contracttype]
enum Key {
    /// Instance.
    Settings,
    /// Persistent: every asset's book.
    Books,
}

/// The record of one asset.
#[contracttype]
#[derive(Clone)]
pub struct Book {
    /// The token balance when it was last booked. Anything above it was paid in since.
    pub idle: i128,
    /// Whether the positions' ratios stand in place of the oracle's advice.
    pub manual: bool,
    pub positions: Vec<Position>,
    pub principal: i128,
}

/// An accepted pool. What it is worth is always asked of the pool.
#[contracttype]
#[derive(Clone)]
pub struct Position {
    pub address: Address,
    /// Whether it held anything when last seen, for when it cannot be asked.
    pub funded: bool,
    /// Accepted by a former owner and not yet by this one, so it gets no money.
    pub inherited: bool,
    pub kind: PoolKind,
    pub left_out: bool,
    pub ratio: u32,
    /// Supplied less taken out, and never below zero.
    pub sent: i128,
}

impl Book {
    pub fn blank(env: &Env) -> Self {
        Self {
            idle: 0,
            manual: false,
            positions: Vec::new(env),
            principal: 0,
        }
    }
}

impl Position {
    pub fn pool(&self, asset: &Address) -> Pool {
        Pool {
            address: self.address.clone(),
            asset: asset.clone(),
            kind: self.kind,
        }
    }
}

pub fn settings(env: &Env) -> Settings {
    let stored = env.storage().instance().get(&Key::Settings);
    stored.unwrap_optimized()
}

pub fn set_settings(env: &Env, settings: &Settings) {
    env.storage().instance().set(&Key::Settings, settings);
}

pub fn books(env: &Env) -> Map<Address, Book> {
    let stored = env.storage().persistent().get(&Key::Books);
    stored.unwrap_optimized()
}

/// The asset and slot under which `pool` is accepted, if it is.
pub fn find_pool(env: &Env, pool: &Address) -> Option<(Address, u32)> {
    books(env).iter().find_map(|(asset, book)| {
        let mut slots = (0..).zip(book.positions);
        let (slot, _) = slots.find(|(_, position)| position.address == *pool)?;
        Some((asset, slot))
    })
}

/// Also keeps the account's own entries live. Its code, which all accounts
/// share and which costs far more, is left to `renew`.
pub fn set_books(env: &Env, books: &Map<Address, Book>) {
    env.storage().persistent().set(&Key::Books, books);
    ttl::keep_alive(env, &Key::Books);
    let account = env.current_contract_address();
    env.deployer()
        .extend_ttl_for_contract_instance(account, ttl::LOW, ttl::FULL);
}

pub fn renew(env: &Env) {
    ttl::renew_contract(env);
    ttl::renew(env, &Key::Books);
}
