//! Turning what a user calls an account into an address or a signer.

use anyhow::{Context, Result, bail};
use payrill_client::{Address, Signer};
use payrill_engine::local;

use super::stellar_config::{SavedIdentity, StellarConfig, is_name};

/// Longer text may be a mistyped secret key, so it is never quoted or taken as a test name.
const LONGEST_NAME: usize = 40;

pub enum Key {
    Public(Address),
    Secret(Signer),
    /// A local test key, which any name has whether or not its account exists.
    Test(Signer),
}

impl Key {
    pub fn resolve(
        text: &str,
        config: &StellarConfig,
        hd_path: Option<u32>,
        is_local: bool,
    ) -> Result<Self> {
        let text = text.trim();
        if let Ok(address) = text.parse() {
            return Self::public(address);
        }
        if let Ok(signer) = Signer::from_secret(text) {
            return Ok(Self::Secret(signer));
        }
        if text.contains(char::is_whitespace) {
            return Ok(Self::Secret(Signer::from_phrase(
                text,
                hd_path.unwrap_or(0),
            )?));
        }
        if let Some(identity) = config.identity(text)? {
            return Self::saved(identity, hd_path)
                .with_context(|| format!("cannot use the identity {text}"));
        }
        match (is_name(text) && text.len() <= LONGEST_NAME, is_local) {
            (true, true) => Ok(Self::Test(local::key(text))),
            (true, false) => {
                bail!("stellar-cli has no identity named `{text}`: see `stellar keys ls`")
            }
            (false, _) => bail!(
                "that is not a valid address, secret key or identity: look for a typing error"
            ),
        }
    }

    fn public(address: Address) -> Result<Self> {
        match address {
            Address::Account(_) | Address::Contract(_) => Ok(Self::Public(address)),
            other => bail!("{other} is neither an account (G…) nor a contract (C…)"),
        }
    }

    fn saved(identity: SavedIdentity, hd_path: Option<u32>) -> Result<Self> {
        if let Some(secret) = identity.secret_key {
            return Ok(Self::Secret(Signer::from_secret(&secret)?));
        }
        if let Some(phrase) = identity.seed_phrase {
            let index = hd_path.or(identity.hd_path).unwrap_or(0);
            return Ok(Self::Secret(Signer::from_phrase(&phrase, index)?));
        }
        let address = identity.public_key.and_then(|key| key.parse().ok());
        Self::public(address.context("it holds no secret key, seed phrase or address")?)
    }

    pub fn address(&self) -> Address {
        match self {
            Self::Public(address) => address.clone(),
            Self::Secret(signer) | Self::Test(signer) => signer.address(),
        }
    }

    pub fn signer(self) -> Result<Signer> {
        match self {
            Self::Secret(signer) | Self::Test(signer) => Ok(signer),
            Self::Public(address) => bail!(
                "there is no secret key for {address}: give an identity that has one, a secret key or a seed phrase"
            ),
        }
    }
}
