//! An in-memory ledger with mainnet's settings, and its clock.

use soroban_sdk::{
    Address, Env, IntoVal, TryFromVal, Val,
    testutils::{EnvTestConfig, Ledger, storage::Persistent},
    xdr::{LedgerKey, ScAddress, ScVal},
};

pub const HOUR: u64 = 3_600;
pub const DAY: u64 = 24 * HOUR;

/// The time at which every test begins.
pub const GENESIS: u64 = 1_790_000_000;

const SECONDS_PER_LEDGER: u64 = 5;

/// A ledger with mainnet's limits and lifetimes, on which everyone consents.
pub fn mainnet() -> Env {
    let env = for_tests(Env::default());
    env.ledger().with_mut(|ledger| {
        ledger.timestamp = GENESIS;
        ledger.sequence_number = 1_000;
        ledger.min_persistent_entry_ttl = 2_073_600;
        ledger.min_temp_entry_ttl = 17_280;
        ledger.max_entry_ttl = 3_110_400;
    });
    env
}

/// The same ledger under a new host, which loads only the entries a call uses.
///
/// One host keeps every entry it has seen in a metered map, so its costs grow
/// with the size of a test as they never do on the network. The new host bills
/// rent for an entry the first time it sees it, so warm it up before metering.
pub fn reload(env: &Env) -> Env {
    let mut snapshot = env.to_snapshot();
    // The new host would draw the same mocked nonces again.
    snapshot.ledger.ledger_entries.retain(|(key, _)| {
        !matches!(&**key, LedgerKey::ContractData(data) if matches!(data.key, ScVal::LedgerKeyNonce(_)))
    });
    for_tests(Env::from_snapshot(snapshot))
}

/// The same address, usable in a reloaded `env`.
pub fn carry_over(env: &Env, address: &Address) -> Address {
    Address::try_from_val(env, &ScAddress::from(address)).unwrap()
}

fn for_tests(mut env: Env) -> Env {
    env.set_config(EnvTestConfig {
        capture_snapshot_at_drop: false,
    });
    // Lifts a limit on the test host's own bookkeeping, not one of the network's.
    env.host()
        .set_shadow_budget_limits(u64::MAX, u64::MAX)
        .unwrap();
    env.mock_all_auths();
    env
}

/// Moves time and the ledger number on together.
pub fn advance(env: &Env, seconds: u64) {
    env.ledger().with_mut(|ledger| {
        ledger.timestamp += seconds;
        ledger.sequence_number += u32::try_from(seconds / SECONDS_PER_LEDGER).unwrap();
    });
}

pub fn advance_to(env: &Env, time: u64) {
    advance(env, time - env.ledger().timestamp());
}

/// Ledgers left until a contract's persistent entry is archived.
pub fn ttl(env: &Env, contract: &Address, key: &impl IntoVal<Env, Val>) -> u32 {
    env.as_contract(contract, || env.storage().persistent().get_ttl(key))
}
