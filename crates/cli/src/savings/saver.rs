//! The account that a command is about, and the one way its calls are sent.

use anyhow::{Context, Result, bail};
use payrill_client::savings::{Account, Factory, STALE_METRICS};
use payrill_client::{Address, Call, Error, FromVal};

use crate::output;
use crate::session::Session;

pub struct Saver<'a> {
    pub session: &'a Session,
    pub account: Account,
}

impl<'a> Saver<'a> {
    /// A named account is used without asking the factory, which leaving must not need.
    pub fn find(session: &'a Session, named: Option<&str>) -> Result<Self> {
        let account = match named.map(str::parse) {
            None => only_account(session)?,
            Some(Ok(address @ Address::Contract(_))) => {
                let account = Account(address);
                let not_one = || format!("{} is not a savings account", account.0);
                session.read(account.get_settings()).with_context(not_one)?;
                account
            }
            Some(_) => bail!("--account takes a savings account's address (C…)"),
        };
        Ok(Self { session, account })
    }

    /// Signs for the call alone, whatever a pool beneath it asks for.
    pub fn send<T: FromVal>(&self, call: Call<T>) -> Result<T> {
        self.send_with(call, Vec::new())
    }

    pub fn send_with<T: FromVal>(&self, call: Call<T>, beneath: Vec<Call>) -> Result<T> {
        let signer = self.session.signer()?;
        let sent = self
            .session
            .engine
            .client
            .send(&signer, call.authorising_only(beneath));
        Ok(sent.map_err(with_way_out)?.value)
    }

    pub fn read<T: FromVal>(&self, call: Call<T>) -> Result<T> {
        self.session.engine.client.read(call).map_err(with_way_out)
    }
}

fn with_way_out(error: Error) -> anyhow::Error {
    let way_out = match &error {
        // These are what a hostile pool looks like.
        Error::TooLarge | Error::Overreach(_) => {
            "If a pool is to blame, go on without it: payrill savings pool leave-out POOL"
        }
        error if is_stale(error) => "A reporter refreshes them with: payrill oracle report",
        _ => return error.into(),
    };
    anyhow::anyhow!("{error}\n{way_out}")
}

pub fn is_stale(error: &Error) -> bool {
    error.contract_code() == Some(STALE_METRICS)
}

/// The accounts of `--source`, and whether each is closed.
pub fn owned(session: &Session) -> Result<Vec<(Account, bool)>> {
    let factory = Factory(session.contract("factory")?);
    let accounts = session.read(factory.accounts_of(&session.source()?))?;
    let with_state = |account: Account| {
        let is_closed = session.read(account.get_settings())?.closed;
        Ok((account, is_closed))
    };
    accounts.into_iter().map(Account).map(with_state).collect()
}

fn only_account(session: &Session) -> Result<Account> {
    let mut accounts = owned(session)?;
    if accounts.iter().any(|(_, is_closed)| !is_closed) {
        accounts.retain(|(_, is_closed)| !is_closed);
    }
    match accounts.as_slice() {
        [(account, _)] => Ok(account.clone()),
        [] => bail!(
            "{} has no savings account: run `payrill savings open`, or name the owner with --source",
            session.source()?
        ),
        several => {
            let list = output::list(several.iter().map(|(account, _)| &account.0));
            bail!("name one of these with --account:\n{list}")
        }
    }
}
