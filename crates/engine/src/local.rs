//! The local ledger's keys, token and addresses. Anyone can derive them, so they serve nowhere else.

use payrill_client::xdr::Asset;
use payrill_client::{Address, Signer, asset, asset_address, contract_address, wasm_hash};
use sha2::{Digest, Sha256};

use crate::error::Result;

/// The passphrase of the sandbox, and of every other standalone network.
pub const PASSPHRASE: &str = "Standalone Network ; February 2017";

/// Deploys and owns the local contracts.
pub const ADMIN: &str = "admin";
pub const EMPLOYER: &str = "employer";
pub const ISSUER: &str = "issuer";
pub const KEEPER: &str = "keeper";

/// The key that a name stands for.
pub fn key(name: &str) -> Signer {
    Signer::from_seed(Sha256::digest(format!("payrill local key {name}")).into())
}

pub fn usdc() -> Result<Asset> {
    Ok(asset(&format!("USDC:{}", key(ISSUER).address()))?)
}

pub fn usdc_address() -> Result<Address> {
    Ok(asset_address(PASSPHRASE, &usdc()?)?)
}

/// Where a local contract is deployed, so that it needs no file to be found.
pub fn address(contract: &str) -> Result<Address> {
    let admin = key(ADMIN).address();
    Ok(contract_address(PASSPHRASE, &admin, salt(contract)?)?)
}

/// The salt of scripts/deploy/plan.sh, so that each finds what the other deployed.
pub fn salt(contract: &str) -> Result<[u8; 32]> {
    let hash = |wasm: &[u8]| hex::encode(wasm_hash(wasm));
    let identity = match contract {
        "streaming" => hash(payrill_wasm::streaming::WASM),
        "vault" => hash(payrill_wasm::vault::WASM),
        "oracle" => hash(payrill_wasm::oracle::WASM),
        "demo-pool" => hash(payrill_wasm::demo_pool::WASM),
        "factory" => format!(
            "{} {} {}",
            hash(payrill_wasm::factory::WASM),
            address("oracle")?,
            hash(payrill_wasm::account::WASM)
        ),
        _ => return Err(error!(Invalid("there is no contract named {contract}"))),
    };
    Ok(Sha256::digest(format!("payrill {contract} {identity}")).into())
}
