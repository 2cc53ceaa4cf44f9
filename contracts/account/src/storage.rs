//! What is stored. The names of the fields are part of the layout that an upgrade keeps.

use payrill_common::{require, savings::PoolKind, ttl};
use soroban_sdk::{Address, Env, Map, Vec, contracttype, unwrap::UnwrapOptimized};

use crate::{error::Error, types::Settings};

#[contracttype]
enum Key {
    /// Instance.
    Settings,
    /// Persistent: every asset's book.
    Books,
}

#[contracttype]
#[derive(Clone)]
pub struct StoredBook {
    /// The token balance when it was last counted. Anything above it was paid in since.
    pub idle: i128,
    /// Whether the positions' ratios stand in place of the oracle's advice.
    pub manual: bool,
    pub positions: Vec<StoredPosition>,
    pub principal: i128,
}

/// What a position is worth is not stored: that is always asked of the pool.
#[contracttype]
#[derive(Clone)]
pub struct StoredPosition {
    pub address: Address,
    /// Whether it held anything when last seen, for when the pool cannot be asked.
    pub funded: bool,
    /// Accepted by a former owner and not yet by this one, so it gets no money.
    pub inherited: bool,
    pub kind: PoolKind,
    pub left_out: bool,
    pub ratio: u32,
    /// The position's cost: what was sent for the shares that are held, and their counted gains.
    pub sent: i128,
}

pub fn settings(env: &Env) -> Settings {
    let stored = env.storage().instance().get(&Key::Settings);
    stored.unwrap_optimized()
}

pub fn settings_if_open(env: &Env) -> Result<Settings, Error> {
    let settings = settings(env);
    require(!settings.closed, Error::Closed)?;
    Ok(settings)
}

pub fn set_settings(env: &Env, settings: &Settings) {
    env.storage().instance().set(&Key::Settings, settings);
}

pub fn books(env: &Env) -> Map<Address, StoredBook> {
    let stored = env.storage().persistent().get(&Key::Books);
    stored.unwrap_optimized()
}

/// The asset for which `pool` is accepted, if it is.
pub fn asset_of(env: &Env, pool: &Address) -> Option<Address> {
    books(env).iter().find_map(|(asset, book)| {
        let mut positions = book.positions.into_iter();
        positions
            .any(|position| position.address == *pool)
            .then_some(asset)
    })
}

/// Also keeps the account's own entries live. Its code, which all accounts
/// share and which costs far more, is left to `renew`.
pub fn set_books(env: &Env, books: &Map<Address, StoredBook>) {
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
