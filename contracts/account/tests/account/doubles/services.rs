use payrill_common::savings::{Metrics, UNKNOWN_POOL};
use soroban_sdk::{Address, BytesN, Env, Error, contract, contractimpl};

use super::{ensure, load, store};

/// The oracle and the factory in one.
#[contract]
pub struct Services;

#[contractimpl]
impl Services {
    /// With `None` the pool is tracked but stale.
    pub fn rate(env: &Env, pool_id: BytesN<32>, metrics: Option<Metrics>) {
        env.storage().persistent().set(&pool_id, &metrics);
    }

    pub fn delist(env: &Env, pool_id: BytesN<32>) {
        env.storage().persistent().remove(&pool_id);
    }

    pub fn break_down(env: &Env) {
        store(env, "broken", true);
    }

    pub fn publish(env: &Env, code: BytesN<32>) {
        store(env, "code", code);
    }

    pub fn recorded(env: &Env) -> Option<(Address, Address)> {
        load(env, "recorded")
    }

    pub fn get_pool_metrics(env: &Env, pool_id: BytesN<32>) -> Result<Metrics, Error> {
        ensure(load::<bool>(env, "broken").is_none())?;
        let known: Option<Metrics> = env
            .storage()
            .persistent()
            .get(&pool_id)
            .ok_or(UNKNOWN_POOL)?;
        known.ok_or(Error::from_contract_error(5301))
    }

    pub fn is_published(env: &Env, code: BytesN<32>) -> bool {
        load(env, "code") == Some(code)
    }

    pub fn record_owner(env: &Env, account: Address, owner: Address) {
        account.require_auth();
        owner.require_auth();
        store(env, "recorded", (account, owner));
    }
}
