//! Whether a contract's entries can be decoded, and getting at their values.

use super::interface::Streaming;
use crate::xdr::{ContractExecutable, LedgerEntryData, ScContractInstance, ScVal};
use crate::{Client, Entry, Result, instance_key, wasm_hash};

impl Streaming {
    /// The version of the release whose code the contract runs, if it is one.
    pub(super) fn release(&self, client: &Client) -> Result<Option<&'static str>> {
        let instance = client.entry(instance_key(&self.0))?;
        Ok(decoded(instance.as_ref(), code_hash).and_then(|hash| {
            if hash == wasm_hash(payrill_wasm::streaming::WASM) {
                Some(env!("CARGO_PKG_VERSION"))
            } else {
                payrill_wasm::releases::version_of("streaming", &hash)
            }
        }))
    }
}

pub fn decoded<T>(entry: Option<&Entry>, decode: fn(&ScVal) -> Option<T>) -> Option<T> {
    match &entry?.data {
        LedgerEntryData::ContractData(data) => decode(&data.val),
        _ => None,
    }
}

fn code_hash(instance: &ScVal) -> Option<[u8; 32]> {
    match instance {
        ScVal::ContractInstance(ScContractInstance {
            executable: ContractExecutable::Wasm(hash),
            ..
        }) => Some(hash.0),
        _ => None,
    }
}
