//! Which network the flags name.

use anyhow::{Context, Result, bail, ensure};

use super::flags::Globals;
use super::stellar_config::{SavedNetwork, StellarConfig};

/// The local ledger's name, and its deployment file's.
pub const SANDBOX: &str = "sandbox";

/// stellar-cli's built-in networks. Mainnet has no public server.
const BUILT_IN: [(&str, &str, &str); 5] = [
    (SANDBOX, "", payrill_sandbox::PASSPHRASE),
    (
        "local",
        "http://localhost:8000/rpc",
        payrill_sandbox::PASSPHRASE,
    ),
    (
        "futurenet",
        "https://rpc-futurenet.stellar.org",
        "Test SDF Future Network ; October 2022",
    ),
    (
        "testnet",
        "https://soroban-testnet.stellar.org",
        "Test SDF Network ; September 2015",
    ),
    (
        "mainnet",
        "",
        "Public Global Stellar Network ; September 2015",
    ),
];

pub struct Network {
    pub name: Option<String>,
    pub passphrase: String,
    /// Absent for the local ledger, which runs in this process, and for plain `mainnet`.
    pub url: Option<String>,
    pub headers: Vec<(String, String)>,
}

impl Network {
    pub fn choose(flags: &Globals, config: &StellarConfig) -> Result<Self> {
        let mut network = match (&flags.network, &flags.rpc_url, &flags.network_passphrase) {
            (None, None, None) => Self::named(SANDBOX, config)?,
            (Some(name), _, None) => Self::named(name, config)?,
            (None, Some(_), None) => {
                bail!("--rpc-url needs --network-passphrase, or --network to name the network")
            }
            (Some(name), None, Some(_)) => Self::named(name, config)?,
            (name, _, Some(passphrase)) => Self {
                name: name.clone(),
                passphrase: passphrase.clone(),
                url: None,
                headers: Vec::new(),
            },
        };
        // Variables left over from one network must not turn another's name into it.
        if let (Some(name), Some(passphrase)) = (&flags.network, &flags.network_passphrase)
            && let Some(known) = Self::known(name, config)?
        {
            ensure!(
                known.passphrase == *passphrase,
                "the network `{name}` has the passphrase \"{}\", but --network-passphrase or \
                 STELLAR_NETWORK_PASSPHRASE gives \"{passphrase}\"",
                known.passphrase
            );
        }
        if flags.rpc_url.is_some() {
            network.url.clone_from(&flags.rpc_url);
            // Saved headers hold the saved server's API key.
            network.headers.clear();
        }
        for header in &flags.rpc_header {
            let (name, value) = header
                .split_once(':')
                .context("--rpc-header is written \"Name: value\"")?;
            network
                .headers
                .push((name.trim().into(), value.trim().into()));
        }
        Ok(network)
    }

    fn named(name: &str, config: &StellarConfig) -> Result<Self> {
        Self::known(name, config)?.with_context(|| {
            format!("there is no network named `{name}`: add it with `stellar network add`")
        })
    }

    fn known(name: &str, config: &StellarConfig) -> Result<Option<Self>> {
        // The deploy script may save a `sandbox` for stellar-cli; here it is always the one in this process.
        let saved = if name == SANDBOX {
            None
        } else {
            config.network(name)?
        };
        let built_in = || {
            let (_, url, passphrase) = BUILT_IN.into_iter().find(|(known, ..)| *known == name)?;
            Some(SavedNetwork {
                rpc_url: url.into(),
                rpc_headers: Vec::new(),
                network_passphrase: passphrase.into(),
            })
        };
        Ok(saved.or_else(built_in).map(|found| Self {
            name: Some(name.into()),
            passphrase: found.network_passphrase,
            url: Some(found.rpc_url).filter(|url| !url.is_empty()),
            headers: found.rpc_headers,
        }))
    }

    pub fn is_sandbox(&self) -> bool {
        self.url.is_none() && self.name.as_deref() == Some(SANDBOX)
    }
}
