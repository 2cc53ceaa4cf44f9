//! Which entries are close to being archived.

use payrill_client::xdr::{ContractExecutable, LedgerEntryData, LedgerKey, ScVal};
use payrill_client::{Address, code_key, instance_key};

use crate::engine::Engine;
use crate::error::Result;
use crate::time::{DAY, SECONDS_PER_LEDGER};

/// An entry is extended once it has fewer ledgers than this to live.
pub const LOW: u32 = (30 * DAY / SECONDS_PER_LEDGER) as u32;

pub fn are_low(engine: &Engine, keys: &[LedgerKey]) -> Result<Vec<bool>> {
    let lifetimes = engine.client.ledgers_to_live(keys)?;
    Ok(lifetimes.into_iter().map(|left| left < LOW).collect())
}

/// Whether a contract's instance or its code is low.
pub fn runs_low(engine: &Engine, contract: &Address) -> Result<bool> {
    let mut keys = vec![instance_key(contract)];
    let entry = engine.client.entry(instance_key(contract))?;
    if let Some(LedgerEntryData::ContractData(data)) = entry.map(|entry| entry.data)
        && let ScVal::ContractInstance(instance) = data.val
        && let ContractExecutable::Wasm(hash) = instance.executable
    {
        keys.push(code_key(hash.0));
    }
    Ok(are_low(engine, &keys)?.contains(&true))
}
