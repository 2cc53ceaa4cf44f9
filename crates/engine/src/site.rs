use std::collections::BTreeMap;
use std::path::PathBuf;

use payrill_client::Address;
use sha2::{Digest, Sha256};

use crate::deployment::{Deployment, Instance};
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

/// The addresses of a contract and those that it replaced, newest first. There is at least one.
#[derive(Clone, Debug)]
pub enum Whereabouts {
    Known(Vec<Address>),
    /// Only the ledger can tell which of these are in use.
    Possible(Vec<Address>),
}

impl Whereabouts {
    /// The contract's address and then the former ones. If it is missing, where it should be.
    pub fn settle<E>(
        &self,
        mut exists: impl FnMut(&Address) -> Result<bool, E>,
    ) -> Result<Vec<Address>, E> {
        let places = match self {
            Self::Known(ids) => return Ok(ids.clone()),
            Self::Possible(places) => places,
        };
        let mut found = Vec::new();
        for place in places {
            found.extend(exists(place)?.then(|| place.clone()));
        }
        if found.is_empty() {
            found.extend(places.first().cloned());
        }
        Ok(found)
    }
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
    pub fn whereabouts(&self, name: &str) -> Result<Whereabouts> {
        let ids =
            |instances: Vec<Instance>| Vec::from_iter(instances.into_iter().map(|one| one.id));
        let recorded = ids(self.deployment.instances(name));
        match self.overrides.get(name) {
            Some(id) => Ok(Whereabouts::Known(vec![id.clone()])),
            None if !recorded.is_empty() => Ok(Whereabouts::Known(recorded)),
            None if self.is_local() => Ok(Whereabouts::Possible(ids(local::places(name)?))),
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
