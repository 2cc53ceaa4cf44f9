//! The local ledger's keys, token and addresses. Anyone can derive them, so they serve nowhere else.

use payrill_client::xdr::Asset;
use payrill_client::{Address, Signer, asset, asset_address, contract_address};
use sha2::{Digest, Sha256};

use crate::code;
use crate::deployment::Instance;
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

/// Where a local contract is if `init` or the deploy script put it there, so that it needs no file
/// to be found. Each release has a place of its own, and the newest comes first.
pub(crate) fn places(name: &str) -> Result<Vec<Instance>> {
    let oracles = match name {
        "factory" => Vec::from_iter(places("oracle")?.into_iter().map(|oracle| Some(oracle.id))),
        _ => vec![None],
    };
    let (admin, mut places) = (key(ADMIN).address(), Vec::new());
    for (version, hash) in code::hashes(name)? {
        for oracle in &oracles {
            let salt = salt(name, version, oracle.as_ref());
            let place = Instance::new(contract_address(PASSPHRASE, &admin, salt)?, hash);
            if !places.contains(&place) {
                places.push(place);
            }
        }
    }
    Ok(places)
}

/// The salt of scripts/deploy/code.sh, so that each finds what the other deployed. Only a factory
/// has an `oracle`.
pub(crate) fn salt(name: &str, version: &str, oracle: Option<&Address>) -> [u8; 32] {
    let hash = |name| hex::encode(code::hash_in(version, name).unwrap_or_default());
    let mut identity = format!("payrill {name} {}", hash(name));
    if let Some(oracle) = oracle {
        identity += &format!(" {oracle} {}", hash("account"));
    }
    Sha256::digest(identity).into()
}
