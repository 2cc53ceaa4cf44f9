//! Where the contracts are on one network: `PAYRILL_HOME/deployments/<network>.json`.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};
use payrill_client::Address;
use serde::{Deserialize, Serialize};
use serde_json::{Map, Value};

use super::home::{Home, write_atomically};
use super::network::{Network, SANDBOX};

const FORMAT: u64 = 1;

#[derive(Clone, Deserialize, Serialize)]
pub struct Deployment {
    #[serde(skip)]
    path: PathBuf,
    format: u64,
    network_passphrase: String,
    /// The token that commands use unless told otherwise.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub token: Option<Address>,
    #[serde(default)]
    pub contracts: BTreeMap<String, Deployed>,
    /// What other tools recorded, kept as it is.
    #[serde(flatten)]
    rest: Map<String, Value>,
}

#[derive(Clone, Default, Deserialize, Serialize)]
pub struct Deployed {
    /// Absent for code that only a factory deploys.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub id: Option<Address>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub wasm_hash: Option<String>,
    #[serde(flatten)]
    rest: Map<String, Value>,
}

impl Deployment {
    /// The file named after the network, else the only one with its passphrase, else an empty one.
    pub fn find(home: &Home, network: &Network) -> Result<Self> {
        let folder = home.deployments();
        let path = folder.join(format!(
            "{}.json",
            network.name.as_deref().unwrap_or(SANDBOX)
        ));
        let mut found = Vec::new();
        for file in fs::read_dir(&folder)
            .into_iter()
            .flatten()
            .flatten()
            .map(|entry| entry.path())
        {
            if file
                .extension()
                .is_some_and(|extension| extension == "json")
            {
                let read = Self::read(&file, &network.passphrase);
                found.extend(read.with_context(|| format!("cannot use {}", file.display()))?);
            }
        }
        if found.iter().any(|deployment| deployment.path == path) || network.is_sandbox() {
            found.retain(|deployment| deployment.path == path);
        }
        if found.len() > 1 {
            bail!(
                "{} has several files for this passphrase: choose one with --network",
                folder.display()
            );
        }
        Ok(found.pop().unwrap_or_else(|| Self {
            path,
            format: FORMAT,
            network_passphrase: network.passphrase.clone(),
            token: None,
            contracts: BTreeMap::new(),
            rest: Map::new(),
        }))
    }

    /// Nothing, if the file is another network's.
    fn read(path: &Path, passphrase: &str) -> Result<Option<Self>> {
        let value: Value = serde_json::from_slice(&fs::read(path)?)?;
        if value["network_passphrase"] != passphrase {
            return Ok(None);
        }
        let format = &value["format"];
        ensure!(
            *format == FORMAT,
            "its format is {format}, and this payrill reads format {FORMAT}"
        );
        let path = path.into();
        Ok(Some(Self {
            path,
            ..serde_json::from_value(value)?
        }))
    }

    pub fn id(&self, name: &str) -> Option<Address> {
        self.contracts.get(name)?.id.clone()
    }

    pub fn save(&self) -> Result<()> {
        write_atomically(&self.path, &(serde_json::to_string_pretty(self)? + "\n"))
    }
}
