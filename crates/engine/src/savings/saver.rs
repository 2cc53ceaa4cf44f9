//! The account that an action is about, and the one way that its calls are sent.

use payrill_client::savings::{Account, Factory, STALE_METRICS, Settings, VAULT_LOCKED};
use payrill_client::{Address, Call, Error as ClientError, FromVal};

use crate::engine::Engine;
use crate::error::{During, Error, Result};
use crate::plan::Plan;
use crate::remedy::Remedy;
use crate::token::answer;

/// The release that has no bound on a loss, and trusts a report over the pool.
pub(super) const UNGUARDED: &str = "0.1.0";

/// A savings account, with its owner and settings as they were when it was found.
#[derive(Clone, Debug)]
pub struct Saver {
    pub account: Account,
    pub owner: Address,
    pub settings: Settings,
    /// What its code says that it is.
    pub version: String,
}

impl Saver {
    /// It does not ask the factory, which leaving must not need.
    pub fn at(engine: &Engine, address: Address) -> Result<Self> {
        let account = Account(address);
        let not_one = || format!("{} is not a savings account", account.0);
        let settings = engine.read(account.get_settings()).during(not_one)?;
        let owner = engine.read(account.get_owner())?;
        Ok(Self {
            owner: owner.ok_or_else(|| Error::Invalid(not_one()))?,
            settings,
            version: engine.read(account.version())?,
            account,
        })
    }

    /// The only open account of `owner`, or if none is open their only one.
    pub fn of(engine: &Engine, owner: &Address) -> Result<Self> {
        let mut accounts = owned(engine, owner)?;
        if accounts.iter().any(|(_, is_closed)| !is_closed) {
            accounts.retain(|(_, is_closed)| !is_closed);
        }
        let mut addresses = Vec::from_iter(accounts.into_iter().map(|(account, _)| account.0));
        ensure!(
            addresses.len() <= 1,
            Invalid("{owner} has several savings accounts"),
            Remedy::NameSavings(addresses)
        );
        let none = || {
            error!(
                NotFound("{owner} has no savings account"),
                Remedy::OpenSavings
            )
        };
        Self::at(engine, addresses.pop().ok_or_else(none)?)
    }

    pub fn require_owner(&self, signer: &Address) -> Result<()> {
        match *signer == self.owner {
            true => Ok(()),
            false => Err(ClientError::NeedsSignature(self.owner.clone()).into()),
        }
    }

    /// Whether the contract itself bounds a loss, and asks a pool before it supplies it.
    pub fn is_guarded(&self) -> bool {
        self.version != UNGUARDED
    }

    pub(super) fn address(&self) -> &Address {
        &self.account.0
    }

    pub(super) fn factory(&self) -> Factory {
        Factory(self.settings.factory.clone())
    }

    /// Anything can answer as an account does. Only a factory knows its own.
    pub(super) fn require_genuine(&self, engine: &Engine) -> Result<()> {
        let (factory, address) = (self.factory(), self.address());
        let listed = || answer(engine.client.read(factory.list_accounts(Some(address), 1)));
        ensure!(
            engine.contracts("factory")?.contains(&factory.0) && listed()?.is_some(),
            Refused("this deployment's factory did not create {address}")
        );
        Ok(())
    }
}

/// The accounts that `owner` has from any of the deployment's factories, and whether each is closed.
pub fn owned(engine: &Engine, owner: &Address) -> Result<Vec<(Account, bool)>> {
    let mut owned = Vec::new();
    for factory in engine.contracts("factory")?.into_iter().rev() {
        for account in engine
            .read(Factory(factory).accounts_of(owner))?
            .into_iter()
            .map(Account)
        {
            let is_closed = engine.read(account.get_settings())?.closed;
            owned.push((account, is_closed));
        }
    }
    Ok(owned)
}

/// What a call that reaches pools would return now.
pub(super) fn rehearse<T: FromVal>(engine: &Engine, call: Call<T>) -> Result<T> {
    engine.read(call).map_err(with_way_out)
}

/// A plan that signs for the call alone, whatever a pool beneath it asks for.
pub(super) fn plan<T: FromVal + 'static>(signer: &Address, call: Call<T>) -> Plan<T> {
    plan_with(signer, call, Vec::new())
}

/// The same, with calls `beneath` it that the signer does mean.
pub(super) fn plan_with<T: FromVal + 'static>(
    signer: &Address,
    call: Call<T>,
    beneath: Vec<Call>,
) -> Plan<T> {
    Plan::call(signer, call.authorising_only(beneath))
        .map_result(|_, sent| sent.map_err(with_way_out))
}

pub(super) fn with_way_out(error: Error) -> Error {
    match (error.client(), error.contract_code()) {
        // The first two are what a hostile pool looks like.
        (Some(ClientError::TooLarge | ClientError::Overreach(_)), _) | (_, Some(VAULT_LOCKED)) => {
            error.with(Remedy::LeavePoolOut)
        }
        (_, Some(STALE_METRICS)) => error.with(Remedy::ReportMetrics),
        _ => error,
    }
}
