//! What a command needs: its connection, signer, token and contracts.

mod flags;
mod keys;
mod network;
mod proposing;
mod setup;
mod stellar_config;

use std::ops::Deref;
use std::sync::Arc;
use std::time::Duration;

use anyhow::{Context, Result, bail, ensure};
use payrill_client::{Address, Client, Options};
use payrill_engine::amount::Currency;
use payrill_engine::local::EMPLOYER;
use payrill_engine::{Authority, Engine, Plan, Remedy};

use crate::output;
pub use flags::Globals;
use keys::Key;
pub use proposing::{conclude_proposing, refuse_proposing};
pub use setup::{Setup, home};

const TIMEOUTS_OF_PATIENCE: u32 = 10;

/// A [`Setup`] that is connected to its network.
pub struct Session {
    pub engine: Engine,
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
        options.inclusion_fee = flags.inclusion_fee.unwrap_or(options.inclusion_fee);
        options.follow_going_rate = flags.inclusion_fee.is_none();
        let default_cap = options.max_inclusion_fee.max(options.inclusion_fee);
        options.max_inclusion_fee = flags.max_inclusion_fee.unwrap_or(default_cap);
        // A ledger in this process is never behind, and leaves nothing in flight.
        options.notes = (!setup.is_in_process()).then(|| setup.data_folder().join("rpc"));
        options.on_retry = Arc::new(|reason| output::note(format_args!("note: {reason}")));
        let url = setup
            .url
            .as_deref()
            .context("this network has no known RPC server: give --rpc-url")?;
        let mut client = Client::connect(url, &setup.passphrase, options)?;
        if flags.propose.is_some() {
            client = client.proposing();
        }
        let engine = Engine::new(client, setup.site.clone(), output::progress);
        Ok(Self { engine, setup })
    }

    /// The token that `--token` names, or else the default one.
    pub fn token(&self) -> Result<Currency> {
        Ok(self.engine.chosen_token(self.token_id()?)?)
    }

    /// Shows a plan, asks its question if it has one, and sends it as `--source`.
    /// With `--propose` it writes the plan instead, and ends the command by an error that is none.
    pub fn carry_out<T: 'static>(&self, plan: Plan<T>) -> Result<T> {
        self.carry_out_as(EMPLOYER, plan)
    }

    /// The same, for a command whose signer on a local network is `test_name` by default.
    pub fn carry_out_as<T: 'static>(&self, test_name: &str, plan: Plan<T>) -> Result<T> {
        if let Some(file) = &self.flags.propose {
            return Err(proposing::write(&self.engine, &self.setup, &plan, file)?.into());
        }
        if self.flags.sign_with.is_empty()
            && let Err(keyless) = self.signer_or(test_name)
        {
            bail!("{keyless:#}; or give --sign-with KEY, or --propose FILE");
        }
        let authority = self.authority_or(test_name)?;
        output::preview(&plan.summary);
        if let Some(question) = &plan.summary.question {
            let remedies = plan.summary.warnings.iter().map(|warning| &warning.remedy);
            let is_a_loss = remedies
                .flatten()
                .any(|remedy| matches!(remedy, Remedy::AcceptLoss { .. }));
            let answer = self.confirm(question);
            ensure!(
                answer.is_ok() || !is_a_loss,
                "nothing was sent: a loss takes a yes here, or --accept-loss"
            );
            answer?;
        }
        Ok(plan.send(&self.engine, &authority)?)
    }

    /// What signs for `--source`: its own key, those of `--sign-with`, or both.
    pub fn authority_or(&self, test_name: &str) -> Result<Authority> {
        let mut keys = self.extra_keys()?;
        if keys.is_empty() {
            return Ok(Authority::Key(self.signer_or(test_name)?));
        }
        let account = self.source_or(test_name)?;
        if let Ok(own) = self.signer_or(test_name)
            && self.engine.client.quorums(&account)?[0].has(&own.account_id())
        {
            keys.push(own);
        }
        Ok(Authority::of_keys(&self.engine, &account, keys)?)
    }

    /// The address that a user means. A test name must have an account, so that a typo is caught.
    pub fn address(&self, text: &str) -> Result<Address> {
        let key = self.key(text)?;
        if matches!(key, Key::Test(_)) && self.engine.client.account(&key.address())?.is_none() {
            self.engine.require_init()?;
            bail!(
                "there is no test account named `{text}`: make it with `payrill account create {text}`"
            );
        }
        Ok(key.address())
    }

    pub fn says_yes(&self) -> bool {
        self.flags.yes
    }
}
