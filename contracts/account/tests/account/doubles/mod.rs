//! Small stand-ins that can be told to fail. The real contracts are in tests/tests/pools.

pub mod blend;
pub mod services;
pub mod vault;

use soroban_sdk::{Env, IntoVal, Symbol, TryFromVal, Val};

fn load<T: TryFromVal<Env, Val>>(env: &Env, name: &str) -> Option<T> {
    env.storage().instance().get(&Symbol::new(env, name))
}

fn store(env: &Env, name: &str, value: impl IntoVal<Env, Val>) {
    env.storage()
        .instance()
        .set(&Symbol::new(env, name), &value);
}

/// Fails the call without the noise of a panic.
fn ensure(holds: bool) -> Result<(), soroban_sdk::Error> {
    holds
        .then_some(())
        .ok_or(soroban_sdk::Error::from_contract_error(1))
}
