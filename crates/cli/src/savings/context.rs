//! What the commands on one account have in common.

use anyhow::{Result, bail};
use payrill_client::Address;
use payrill_engine::savings::{Consent, Saver};

use crate::session::Session;

#[derive(clap::Args)]
#[group(skip)]
pub struct Flags {
    /// The savings account [default: the only open one that --source owns]
    #[arg(long, global = true, value_name = "CONTRACT")]
    account: Option<String>,
    /// Agree to lose up to this much of --token for good, which --yes alone does not
    #[arg(long, global = true, value_name = "AMOUNT")]
    accept_loss: Option<String>,
}

pub struct Context<'a> {
    pub session: &'a Session,
    pub saver: Saver,
    pub consent: Consent,
}

impl<'a> Context<'a> {
    pub fn new(session: &'a Session, flags: &Flags) -> Result<Self> {
        let engine = &session.engine;
        let saver = match flags.account.as_deref().map(str::parse) {
            None => Saver::of(engine, &session.source()?)?,
            Some(Ok(address @ Address::Contract(_))) => Saver::at(engine, address)?,
            Some(_) => bail!("--account takes a savings account's address (C…)"),
        };
        let consent = match &flags.accept_loss {
            Some(text) => {
                let token = session.token()?;
                Consent::UpTo {
                    amount: token.parse(text)?,
                    asset: token.address().clone(),
                }
            }
            // A script that says yes to everything has not seen the loss.
            None if session.says_yes() => Consent::Withheld,
            None => Consent::Ask,
        };
        Ok(Self {
            session,
            saver,
            consent,
        })
    }

    /// For a command that only the owner can give.
    pub fn as_owner(&self) -> Result<&Self> {
        self.saver.require_owner(&self.session.source()?)?;
        Ok(self)
    }
}
