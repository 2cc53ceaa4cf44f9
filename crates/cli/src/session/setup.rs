//! What the flags and files say, before any request is made.

use std::env;
use std::io::{self, IsTerminal, Write};
use std::ops::Deref;
use std::path::PathBuf;

use anyhow::{Context, Result, bail, ensure};
use payrill_client::{Address, Signer, asset, asset_address};
use payrill_engine::code::CONTRACTS;
use payrill_engine::local::{self, EMPLOYER};
use payrill_engine::{Deployment, Home, Site};
use payrill_sandbox::{Ledger, Server};

use super::flags::Globals;
use super::keys::Key;
use super::network::{Network, SANDBOX};
use super::stellar_config::StellarConfig;
use crate::output;

/// `PAYRILL_HOME`, by default `payrill` in the user's data folder.
pub fn home() -> Result<Home> {
    let chosen = env::var_os("PAYRILL_HOME").filter(|folder| !folder.is_empty());
    let folder = chosen
        .map(PathBuf::from)
        .or_else(|| Some(dirs::data_dir()?.join("payrill")));
    Ok(Home(folder.context(
        "this user has no data folder: set PAYRILL_HOME",
    )?))
}

pub struct Setup {
    pub site: Site,
    /// The RPC server, if one is known. Its path may hold an API key: do not print it.
    pub url: Option<String>,
    pub(super) headers: Vec<(String, String)>,
    pub(super) flags: Globals,
    config: StellarConfig,
    /// The local ledger, which stops when this is dropped.
    sandbox: Option<Server>,
}

impl Deref for Setup {
    type Target = Site;

    fn deref(&self) -> &Site {
        &self.site
    }
}

impl Setup {
    /// Starts the local ledger in this process, unless the flags name another network.
    pub fn load(flags: &Globals) -> Result<Self> {
        let config = StellarConfig::find(flags.config_dir.clone());
        let network = Network::choose(flags, &config)?;
        let is_sandbox = network.is_sandbox();
        let mut setup = Self::of(flags, config, network)?;
        if is_sandbox {
            let serve = || Ledger::open(setup.home.ledger())?.serve(0);
            let sandbox = serve().context("cannot start the local ledger")?;
            setup.url = Some(sandbox.url().into());
            setup.sandbox = Some(sandbox);
        }
        Ok(setup)
    }

    /// For work with no ledger, on the network with this passphrase unless the flags name one.
    pub fn offline(flags: &Globals, passphrase: &str) -> Result<Self> {
        let config = StellarConfig::find(flags.config_dir.clone());
        let mut chosen = flags.clone();
        let is_sandbox = passphrase == local::PASSPHRASE && flags.rpc_url.is_none();
        if flags.network.is_none() && !is_sandbox {
            chosen.network_passphrase.get_or_insert(passphrase.into());
        }
        let network = Network::choose(&chosen, &config)?;
        Self::of(flags, config, network)
    }

    fn of(flags: &Globals, config: StellarConfig, network: Network) -> Result<Self> {
        let home = home()?;
        let name = network.name.as_deref().unwrap_or(SANDBOX);
        let deployment = match network.is_sandbox() {
            true => Deployment::named(&home, name, &network.passphrase)?,
            false => Deployment::find(&home, name, &network.passphrase)?,
        };
        let overrides = flags
            .contract_overrides
            .iter()
            .map(|text| parse_override(text));
        let overrides = overrides.collect::<Result<_>>()?;
        Ok(Self {
            url: network.url,
            headers: network.headers,
            flags: flags.clone(),
            site: Site {
                home,
                passphrase: network.passphrase,
                deployment,
                overrides,
            },
            config,
            sandbox: None,
        })
    }

    pub(super) fn is_in_process(&self) -> bool {
        self.sandbox.is_some()
    }

    /// The token that `--token` names, or else the default one.
    pub fn token_id(&self) -> Result<Address> {
        self.named_token()?
            .map_or_else(|| Ok(self.default_token()?), Ok)
    }

    pub fn named_token(&self) -> Result<Option<Address>> {
        let asset = match self.flags.token.as_deref() {
            None => return Ok(None),
            Some("USDC") if self.is_local() => local::usdc()?,
            Some("XLM") => asset("native")?,
            Some(text) => match text.parse() {
                Ok(contract @ Address::Contract(_)) => return Ok(Some(contract)),
                _ => asset(text)
                    .ok()
                    .context("--token takes a contract (C…), CODE:ISSUER or `native`")?,
            },
        };
        Ok(Some(asset_address(&self.passphrase, &asset)?))
    }

    pub fn names_a_token(&self) -> bool {
        self.flags.token.is_some()
    }

    /// A pool's address, or its name in the deployment file, such as `demo-pool`.
    pub fn pool(&self, text: &str) -> Result<Address> {
        match text.parse() {
            Ok(contract @ Address::Contract(_)) => Ok(contract),
            _ => self
                .deployment
                .id(text)
                .context("a pool is named by its contract (C…)"),
        }
    }

    /// An address, identity, secret key or seed phrase, or on a local network any name.
    pub fn key(&self, text: &str) -> Result<Key> {
        Key::resolve(text, &self.config, None, self.is_local())
    }

    /// The address of `--source`, which need not have a secret key.
    pub fn source(&self) -> Result<Address> {
        self.source_or(EMPLOYER)
    }

    /// The same, which on a local network is `test_name` unless `--source` is given.
    pub fn source_or(&self, test_name: &str) -> Result<Address> {
        Ok(self.source_key(test_name)?.address())
    }

    /// The keys that `--sign-with` names.
    pub fn extra_keys(&self) -> Result<Vec<Signer>> {
        let key = |text: &String| {
            Key::resolve(text, &self.config, self.flags.hd_path, self.is_local())?.signer()
        };
        let keys = self.flags.sign_with.iter().map(key);
        keys.collect::<Result<_>>().context("--sign-with")
    }

    /// The signer, which on a local network is `test_name` unless `--source` is given.
    pub fn signer_or(&self, test_name: &str) -> Result<Signer> {
        self.source_key(test_name)?.signer()
    }

    /// Asks, unless `--yes` was given. Any answer but yes is an error.
    pub fn confirm(&self, question: &str) -> Result<()> {
        self.confirm_that("sent", question)
    }

    /// The same, where no means that nothing was `done`.
    pub fn confirm_that(&self, done: &str, question: &str) -> Result<()> {
        if self.flags.yes {
            return Ok(());
        }
        write!(io::stderr(), "{} [y/N] ", output::safe(question))?;
        let mut answer = String::new();
        io::stdin().read_line(&mut answer)?;
        if !io::stdin().is_terminal() {
            output::note("");
        }
        ensure!(
            !answer.is_empty(),
            "there was no answer, so nothing was {done}: give --yes to go ahead"
        );
        ensure!(
            matches!(answer.trim().to_lowercase().as_str(), "y" | "yes"),
            "nothing was {done}"
        );
        Ok(())
    }

    fn source_key(&self, test_name: &str) -> Result<Key> {
        let text = match &self.flags.source {
            Some(text) => text.clone(),
            None if self.is_local() => return Ok(Key::Test(local::key(test_name))),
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
