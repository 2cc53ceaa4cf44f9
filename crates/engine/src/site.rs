use std::collections::BTreeMap;
use std::path::PathBuf;

use payrill_client::Address;
use sha2::{Digest, Sha256};

use crate::deployment::Deployment;
use crate::error::Result;
use crate::home::Home;
use crate::local;
use crate::remedy::Remedy;

/// Payrill on one network, as far as this machine's files tell. It needs no connection.
#[derive(Clone)]
pub struct Site {
    pub home: Home,
    pub passphrase: String,
    pub deployment: Deployment,
    /// Contracts to use in place of the deployment's, by name.
    pub overrides: BTreeMap<String, Address>,
}

impl Site {
    /// Whether this is a local network. Test keys work only there.
    pub fn is_local(&self) -> bool {
        self.passphrase == local::PASSPHRASE
    }

    /// A folder for small files that belong to this network. It is made when one is written.
    pub fn data_folder(&self) -> PathBuf {
        if self.is_local() {
            return self.home.ledger();
        }
        let name = hex::encode(&Sha256::digest(&self.passphrase)[..8]);
        self.home.networks().join(name)
    }

    /// Where a contract should be: by an override, the deployment file, or as `init` places it.
    pub fn contract_id(&self, name: &str) -> Result<Address> {
        let named = self.overrides.get(name).cloned();
        match named.or_else(|| self.deployment.id(name)) {
            Some(id) => Ok(id),
            None if self.is_local() => local::address(name),
            None => Err(error!(
                NotFound("no {name} contract is known on this network"),
                Remedy::NameContract {
                    name: name.into(),
                    folder: self.home.deployments()
                }
            )),
        }
    }

    /// The token that is used unless another is named.
    pub fn default_token(&self) -> Result<Address> {
        match &self.deployment.token {
            Some(token) => Ok(token.clone()),
            None if self.is_local() => local::usdc_address(),
            None => Err(error!(
                Invalid("this network has no default token"),
                Remedy::NameToken
            )),
        }
    }
}
