use payrill_client::xdr::ScVal;
use payrill_client::{Address, Signer, wasm_hash};

use crate::deployment::Deployment;
use crate::engine::Engine;
use crate::error::Result;
use crate::local;

/// A set-up in progress.
pub struct Init<'a> {
    pub engine: &'a Engine,
    pub admin: Signer,
    pub issuer: Signer,
    pub usdc: Address,
    pub deployment: Deployment,
}

impl Init<'_> {
    /// Deploys a contract and records it, unless the recorded one is on the ledger.
    pub fn contract(&mut self, name: &str, wasm: &[u8], args: Vec<ScVal>) -> Result<Address> {
        let client = &self.engine.client;
        if let Some(id) = self.deployment.id(name)
            && client.has_contract(&id)?
        {
            return Ok(id);
        }
        let id = client.deploy(&self.admin, wasm, local::salt(name)?, args)?;
        let record = self.deployment.contracts.entry(name.into()).or_default();
        record.id = Some(id.clone());
        record.wasm_hash = Some(hex::encode(wasm_hash(wasm)));
        Ok(id)
    }

    /// Uploads and records code that a factory deploys.
    pub fn code(&mut self, name: &str, wasm: &[u8]) -> Result<[u8; 32]> {
        let hash = self.engine.client.upload(&self.admin, wasm)?;
        let record = self.deployment.contracts.entry(name.into()).or_default();
        record.wasm_hash = Some(hex::encode(hash));
        Ok(hash)
    }
}
