//! What a command needs: its connection, signer, token and contracts.

mod deployment;
mod flags;
mod home;
mod keys;
mod network;
mod setup;
mod stellar_config;

use std::io::{self, IsTerminal, Write};
use std::ops::Deref;
use std::sync::Arc;
use std::time::Duration;

use anyhow::{Context, Result, bail, ensure};
use payrill_client::token::Token;
use payrill_client::{Address, Call, Client, FromVal, Options, asset_address};

use crate::amount::Currency;
use crate::output;
pub use deployment::Deployment;
pub use flags::Globals;
pub use home::{Home, write_atomically};
pub use keys::{Key, test_key};
pub use setup::Setup;

/// An `i128` has 38 digits.
const MAX_DECIMALS: u32 = 38;
const TIMEOUTS_OF_PATIENCE: u32 = 10;

/// A [`Setup`] that is connected to its network.
pub struct Session {
    pub client: Client,
    setup: Setup,
}

impl Deref for Session {
    type Target = Setup;

    fn deref(&self) -> &Setup {
        &self.setup
    }
}

impl Session {
    pub fn open(flags: &Globals) -> Result<Self> {
        ensure!(
            (1..=3_600).contains(&flags.rpc_timeout),
            "--rpc-timeout must be from 1s to 1h"
        );
        let setup = Setup::load(flags)?;
        let mut options = Options::default();
        options.headers.clone_from(&setup.headers);
        options.timeout = Duration::from_secs(flags.rpc_timeout);
        options.patience = options.timeout * TIMEOUTS_OF_PATIENCE;
        options.inclusion_fee = flags.inclusion_fee;
        let default_cap = options.max_inclusion_fee.max(flags.inclusion_fee);
        options.max_inclusion_fee = flags.max_inclusion_fee.unwrap_or(default_cap);
        options.on_retry = Arc::new(|reason| output::note(format_args!("note: {reason}")));
        let url = setup
            .url
            .as_deref()
            .context("this network has no known RPC server: give --rpc-url")?;
        let client = Client::connect(url, &setup.passphrase, options)?;
        Ok(Self { client, setup })
    }

    pub fn read<T: FromVal>(&self, call: Call<T>) -> Result<T> {
        Ok(self.client.read(call)?)
    }

    /// The ledger's time, which on the local ledger is not this machine's.
    pub fn now(&self) -> Result<u64> {
        Ok(self.client.latest_ledger()?.time)
    }

    /// One of Payrill's contracts, which is on the ledger.
    pub fn contract(&self, name: &str) -> Result<Address> {
        self.deployed(self.contract_id(name)?, name)
    }

    pub fn has(&self, name: &str) -> Result<bool> {
        match self.contract_id(name) {
            Ok(id) => Ok(self.client.has_contract(&id)?),
            Err(_) => Ok(false),
        }
    }

    /// The token that `--token` names, or else the default one.
    pub fn token(&self) -> Result<Currency> {
        self.token_at(&self.deployed(self.token_id()?, "token")?)
    }

    pub fn token_at(&self, address: &Address) -> Result<Currency> {
        let contract = Token(address.clone());
        let not_a_token = || format!("cannot read the token {address}");
        let decimals = self.read(contract.decimals()).with_context(not_a_token)?;
        ensure!(
            decimals <= MAX_DECIMALS,
            "the token {address} claims {decimals} decimals"
        );
        let symbol = match self
            .read(contract.symbol())
            .with_context(not_a_token)?
            .as_str()
        {
            "native" => "XLM".into(),
            other => output::safe(other),
        };
        Ok(Currency {
            contract,
            symbol,
            decimals,
        })
    }

    /// The address that a user means. A test name must have an account, so that a typo is caught.
    pub fn address(&self, text: &str) -> Result<Address> {
        let key = self.key(text)?;
        if matches!(key, Key::Test(_)) && self.client.account(&key.address())?.is_none() {
            self.require_init()?;
            bail!(
                "there is no test account named `{text}`: make it with `payrill account create {text}`"
            );
        }
        Ok(key.address())
    }

    /// Asks, unless `--yes` was given. Any answer but yes is an error.
    pub fn confirm(&self, question: &str) -> Result<()> {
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
            "there was no answer, so nothing was sent: give --yes to go ahead"
        );
        ensure!(
            matches!(answer.trim().to_lowercase().as_str(), "y" | "yes"),
            "nothing was sent"
        );
        Ok(())
    }

    /// Refuses a local ledger that lacks the test USDC, even if contracts were deployed to it.
    pub fn require_init(&self) -> Result<()> {
        if self.is_local() {
            let usdc = asset_address(&self.passphrase, &crate::init::usdc()?)?;
            ensure!(
                self.client.has_contract(&usdc)?,
                "the local ledger is not set up: run `payrill init`"
            );
        }
        Ok(())
    }

    fn deployed(&self, id: Address, name: &str) -> Result<Address> {
        if self.client.has_contract(&id)? {
            return Ok(id);
        }
        self.require_init()?;
        bail!("there is no {name} contract at {id} on this network")
    }
}
