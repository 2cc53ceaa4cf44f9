//! The code that a contract may run: this build's, or an earlier release's.

use payrill_client::wasm_hash;
use payrill_wasm::{account, demo_pool, factory, oracle, releases, salary, streaming, vault};

use crate::error::Result;

/// The contracts of a deployment that have an address. A savings account is code alone.
pub const CONTRACTS: [&str; 5] = ["streaming", "vault", "oracle", "factory", "salary"];

/// The version of this build's code.
pub const VERSION: &str = env!("CARGO_PKG_VERSION");

pub fn shipped(name: &str) -> Result<&'static [u8]> {
    Ok(match name {
        "streaming" => streaming::WASM,
        "salary" => salary::WASM,
        "vault" => vault::WASM,
        "oracle" => oracle::WASM,
        "factory" => factory::WASM,
        "account" => account::WASM,
        "demo-pool" => demo_pool::WASM,
        _ => return Err(error!(Invalid("there is no contract named {name}"))),
    })
}

/// The release in which a contract has this code. Nothing, if it is no code of Payrill's.
pub fn version_of(name: &str, hash: &[u8; 32]) -> Option<&'static str> {
    let is_shipped = || shipped(name).is_ok_and(|wasm| wasm_hash(wasm) == *hash);
    releases::version_of(name, hash).or_else(|| is_shipped().then_some(VERSION))
}

/// A contract's code in each release that has it, newest first, with that release's version.
pub(crate) fn hashes(name: &str) -> Result<Vec<(&'static str, [u8; 32])>> {
    let released = releases::all().rev().filter(|code| code.contract == name);
    let mut hashes = vec![(VERSION, wasm_hash(shipped(name)?))];
    hashes.extend(released.map(|code| (code.version, code.hash)));
    Ok(hashes)
}

/// Nothing, if that release had no such contract.
pub(crate) fn hash_in(version: &str, name: &str) -> Option<[u8; 32]> {
    let mut hashes = hashes(name).ok()?.into_iter();
    hashes.find_map(|(release, hash)| (release == version).then_some(hash))
}
