//! What the flags and files say, before any request is made.

use std::collections::BTreeMap;
use std::path::PathBuf;

use anyhow::{Context, Result, bail, ensure};
use payrill_client::{Address, Signer, asset, asset_address, contract_address};
use payrill_sandbox::{Ledger, Server};
use sha2::{Digest, Sha256};

use super::network::Network;
use super::stellar_config::StellarConfig;
use super::{Deployment, Globals, Home, Key};
use crate::init;

const CONTRACTS: [&str; 4] = ["streaming", "vault", "oracle", "factory"];

pub struct Setup {
    pub home: Home,
    pub passphrase: String,
    /// The RPC server, if one is known. Its path may hold an API key: do not print it.
    pub url: Option<String>,
    pub deployment: Deployment,
    pub(super) headers: Vec<(String, String)>,
    pub(super) flags: Globals,
    overrides: BTreeMap<String, Address>,
    config: StellarConfig,
    /// The local ledger, which stops when this is dropped.
    _sandbox: Option<Server>,
}

impl Setup {
    /// Starts the local ledger in this process, unless the flags name another network.
    pub fn load(flags: &Globals) -> Result<Self> {
        let home = Home::find()?;
        let config = StellarConfig::find(flags.config_dir.clone());
        let network = Network::choose(flags, &config)?;
        let deployment = Deployment::find(&home, &network)?;
        let overrides = flags
            .contract_overrides
            .iter()
            .map(|text| parse_override(text));
        let overrides = overrides.collect::<Result<_>>()?;
        let serve = || Ledger::open(home.ledger())?.serve(0);
        let sandbox = network
            .is_sandbox()
            .then(serve)
            .transpose()
            .context("cannot start the local ledger")?;
        Ok(Self {
            url: network.url.or_else(|| Some(sandbox.as_ref()?.url().into())),
            passphrase: network.passphrase,
            headers: network.headers,
            flags: flags.clone(),
            home,
            deployment,
            overrides,
            config,
            _sandbox: sandbox,
        })
    }

    /// Whether this is a local network, in this process or not. Test keys work only there.
    pub fn is_local(&self) -> bool {
        self.passphrase == payrill_sandbox::PASSPHRASE
    }

    /// A folder for small files that belong to this network. It is made when one is written.
    pub fn data_folder(&self) -> Result<PathBuf> {
        if self.is_local() {
            return Ok(self.home.ledger());
        }
        Ok(self
            .home
            .networks()
            .join(hex::encode(&Sha256::digest(&self.passphrase)[..8])))
    }

    /// Where a contract should be: by `--contract`, the deployment file, or as `init` places it.
    pub fn contract_id(&self, name: &str) -> Result<Address> {
        match self
            .overrides
            .get(name)
            .cloned()
            .or_else(|| self.deployment.id(name))
        {
            Some(id) => Ok(id),
            None if self.is_local() => Ok(contract_address(
                &self.passphrase,
                &init::admin().address(),
                init::salt(name)?,
            )?),
            None => bail!(
                "no {name} contract is known on this network: give --contract {name}=C…, or put the deploy script's file in {}",
                self.home.deployments().display()
            ),
        }
    }

    /// The token that `--token` names, or else the default one.
    pub fn token_id(&self) -> Result<Address> {
        let asset = match (self.flags.token.as_deref(), &self.deployment.token) {
            (None, Some(default)) => return Ok(default.clone()),
            (None | Some("USDC"), _) if self.is_local() => init::usdc()?,
            (None, None) => bail!("name the token with --token"),
            (Some("XLM"), _) => asset("native")?,
            (Some(text), _) => match text.parse() {
                Ok(contract @ Address::Contract(_)) => return Ok(contract),
                _ => asset(text)
                    .ok()
                    .context("--token takes a contract (C…), CODE:ISSUER or `native`")?,
            },
        };
        Ok(asset_address(&self.passphrase, &asset)?)
    }

    pub fn names_a_token(&self) -> bool {
        self.flags.token.is_some()
    }

    /// An address, identity, secret key or seed phrase, or on a local network any name.
    pub fn key(&self, text: &str) -> Result<Key> {
        Key::resolve(text, &self.config, None, self.is_local())
    }

    /// The address of `--source`, which need not have a secret key.
    pub fn source(&self) -> Result<Address> {
        Ok(self.source_key(init::EMPLOYER)?.address())
    }

    pub fn signer(&self) -> Result<Signer> {
        self.signer_or(init::EMPLOYER)
    }

    /// The signer, which on a local network is `test_name` unless `--source` is given.
    pub fn signer_or(&self, test_name: &str) -> Result<Signer> {
        self.source_key(test_name)?.signer()
    }

    fn source_key(&self, test_name: &str) -> Result<Key> {
        let text = match &self.flags.source {
            Some(text) => text.clone(),
            None if self.is_local() => return Ok(Key::Test(super::test_key(test_name))),
            None => self
                .config
                .default_identity()?
                .context("name the account with --source")?,
        };
        Key::resolve(&text, &self.config, self.flags.hd_path, self.is_local()).context("--source")
    }
}

fn parse_override(text: &str) -> Result<(String, Address)> {
    let (name, id) = text.split_once('=').unwrap_or(("", ""));
    let Ok(id @ Address::Contract(_)) = id.parse() else {
        bail!("--contract is written NAME=ID, such as streaming=C…");
    };
    ensure!(
        CONTRACTS.contains(&name),
        "--contract names one of: {}",
        CONTRACTS.join(", ")
    );
    Ok((name.into(), id))
}
