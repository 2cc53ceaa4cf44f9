//! The networks and identities that stellar-cli has saved. They are only read.

use std::io::ErrorKind;
use std::path::PathBuf;
use std::{env, fs};

use anyhow::{Context, Result, anyhow};
use serde::Deserialize;
use serde::de::DeserializeOwned;

#[derive(Deserialize)]
pub struct SavedNetwork {
    pub rpc_url: String,
    #[serde(default)]
    pub rpc_headers: Vec<(String, String)>,
    pub network_passphrase: String,
}

/// One in a secure store or on a hardware wallet has at most a public key.
#[derive(Deserialize)]
pub struct SavedIdentity {
    pub secret_key: Option<String>,
    pub seed_phrase: Option<String>,
    pub public_key: Option<String>,
    pub hd_path: Option<u32>,
}

#[derive(Deserialize)]
struct Settings {
    defaults: Option<Defaults>,
}

#[derive(Deserialize)]
struct Defaults {
    identity: Option<String>,
}

pub struct StellarConfig(Option<PathBuf>);

impl StellarConfig {
    pub fn find(chosen: Option<PathBuf>) -> Self {
        Self(chosen.or_else(|| {
            let base = env::var_os("XDG_CONFIG_HOME").map(PathBuf::from);
            let base = base.or_else(|| Some(dirs::home_dir()?.join(".config")))?;
            ["stellar", "soroban"]
                .map(|name| base.join(name))
                .into_iter()
                .find(|folder| folder.exists())
        }))
    }

    pub fn network(&self, name: &str) -> Result<Option<SavedNetwork>> {
        self.named("network", name)
    }

    pub fn identity(&self, name: &str) -> Result<Option<SavedIdentity>> {
        self.named("identity", name)
    }

    /// The identity chosen with `stellar keys use`.
    pub fn default_identity(&self) -> Result<Option<String>> {
        let settings: Option<Settings> = self.read("config.toml")?;
        Ok(settings.and_then(|settings| settings.defaults?.identity))
    }

    fn named<T: DeserializeOwned>(&self, kind: &str, name: &str) -> Result<Option<T>> {
        if !is_name(name) {
            return Ok(None);
        }
        self.read(&format!("{kind}/{name}.toml"))
    }

    fn read<T: DeserializeOwned>(&self, file: &str) -> Result<Option<T>> {
        let Some(folder) = &self.0 else {
            return Ok(None);
        };
        let path = folder.join(file);
        let text = match fs::read_to_string(&path) {
            Err(error) if error.kind() == ErrorKind::NotFound => return Ok(None),
            read => read.with_context(|| format!("cannot read {}", path.display()))?,
        };
        // The parser's own message would quote the file, secret and all.
        toml::from_str(&text)
            .map_err(|_| anyhow!("{} is not as stellar-cli writes it", path.display()))
    }
}

/// Whether stellar-cli would take this as a name. One that it would cannot be a path.
pub fn is_name(text: &str) -> bool {
    let is_allowed = |c: char| c.is_ascii_alphanumeric() || c == '-' || c == '_';
    (1..=250).contains(&text.len()) && text.chars().all(is_allowed)
}
