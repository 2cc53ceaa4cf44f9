//! Where the contracts are on one network: `PAYRILL_HOME/deployments/<network>.json`.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::{fs, io};

use payrill_client::{Address, wasm_hash};
use serde::{Deserialize, Serialize};
use serde_json::{Map, Value};

use crate::error::{Error, Result};
use crate::home::{Home, write_json};
use crate::remedy::Remedy;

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
    /// The contracts that it replaced, newest first. They may still hold money.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub former: Vec<Instance>,
    #[serde(flatten)]
    rest: Map<String, Value>,
}

/// One contract on the ledger.
#[derive(Clone, Debug, PartialEq, Eq, Deserialize, Serialize)]
pub struct Instance {
    pub id: Address,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub wasm_hash: Option<String>,
}

impl Instance {
    pub(crate) fn new(id: Address, hash: [u8; 32]) -> Self {
        let wasm_hash = Some(hex::encode(hash));
        Self { id, wasm_hash }
    }

    /// Whether it is recorded as running this code.
    pub(crate) fn runs(&self, wasm: &[u8]) -> bool {
        self.wasm_hash == Some(hex::encode(wasm_hash(wasm)))
    }
}

impl Deployment {
    /// The file with this name, else the only one with the passphrase, else an empty one.
    pub fn find(home: &Home, name: &str, passphrase: &str) -> Result<Self> {
        let folder = home.deployments();
        let files = fs::read_dir(&folder).into_iter().flatten().flatten();
        let files = files.map(|entry| entry.path());
        let mut found = Vec::new();
        for file in files.filter(|file| file.extension().is_some_and(|kind| kind == "json")) {
            found.extend(Self::read(&file, passphrase)?);
        }
        let path = Self::path(home, name);
        if found.iter().any(|deployment| deployment.path == path) {
            found.retain(|deployment| deployment.path == path);
        }
        ensure!(
            found.len() <= 1,
            Invalid("{} has several files for this passphrase", folder.display()),
            Remedy::NameNetwork
        );
        Ok(found.pop().unwrap_or_else(|| Self::empty(path, passphrase)))
    }

    /// The file with this name, else an empty one. Many local networks share a passphrase.
    pub fn named(home: &Home, name: &str, passphrase: &str) -> Result<Self> {
        Self::at(Self::path(home, name), passphrase)
    }

    fn at(path: PathBuf, passphrase: &str) -> Result<Self> {
        let found = path.exists().then(|| Self::read(&path, passphrase));
        let found = found.transpose()?.flatten();
        Ok(found.unwrap_or_else(|| Self::empty(path, passphrase)))
    }

    fn path(home: &Home, name: &str) -> PathBuf {
        home.deployments().join(format!("{name}.json"))
    }

    fn empty(path: PathBuf, passphrase: &str) -> Self {
        Self {
            path,
            format: FORMAT,
            network_passphrase: passphrase.into(),
            token: None,
            contracts: BTreeMap::new(),
            rest: Map::new(),
        }
    }

    /// Nothing, if the file is another network's.
    fn read(path: &Path, passphrase: &str) -> Result<Option<Self>> {
        let read = || -> io::Result<Option<Self>> {
            let value: Value = serde_json::from_slice(&fs::read(path)?)?;
            if value["network_passphrase"] != passphrase {
                return Ok(None);
            }
            let format = &value["format"];
            if *format != FORMAT {
                return Err(io::Error::other(format!(
                    "its format is {format}, and this payrill reads format {FORMAT}"
                )));
            }
            let path = path.into();
            Ok(Some(Self {
                path,
                ..serde_json::from_value(value)?
            }))
        };
        read().map_err(|cause| Error::file("use", path, cause))
    }

    pub fn id(&self, name: &str) -> Option<Address> {
        self.contracts.get(name)?.id.clone()
    }

    /// The contract that is recorded under a name, and then the former ones.
    pub fn instances(&self, name: &str) -> Vec<Instance> {
        let Some(Deployed {
            id: Some(id),
            wasm_hash,
            former,
            ..
        }) = self.contracts.get(name).cloned()
        else {
            return Vec::new();
        };
        [vec![Instance { id, wasm_hash }], former].concat()
    }

    pub(crate) fn record(&mut self, name: &str, in_use: Instance, former: Vec<Instance>) {
        let record = self.contracts.entry(name.into()).or_default();
        (record.id, record.wasm_hash) = (Some(in_use.id), in_use.wasm_hash);
        record.former = former;
    }

    /// Records code that a factory deploys.
    pub(crate) fn record_code(&mut self, name: &str, hash: [u8; 32]) {
        self.contracts.entry(name.into()).or_default().wasm_hash = Some(hex::encode(hash));
    }

    /// As its file is now.
    pub(crate) fn reread(&self) -> Result<Self> {
        Self::at(self.path.clone(), &self.network_passphrase)
    }

    pub fn save(&self) -> Result<()> {
        write_json(&self.path, self)
    }
}
