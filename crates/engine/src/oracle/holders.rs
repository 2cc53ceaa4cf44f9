//! Whether a vault lets its holders out. It says so only of a given holder, so some must be found.

use std::collections::BTreeMap;
use std::time::Duration;

use payrill_client::oracle::Sep56Vault;
use payrill_client::savings::Factory;
use payrill_client::{Address, FromVal, symbol};

use crate::engine::Engine;
use crate::error::Result;
use crate::token::answer;

/// How many holders one vault is asked about.
const SAMPLE: usize = 5;
/// A scan of events is a second resort, which must not hold up the work.
const PATIENCE: Duration = Duration::from_secs(30);

/// By pool, the savings accounts that have money in it.
pub(crate) struct Holders(BTreeMap<Address, Vec<Address>>);

impl Holders {
    pub(crate) fn find(engine: &Engine) -> Result<Self> {
        let mut all = BTreeMap::<_, Vec<_>>::new();
        if engine.has("factory")? {
            for factory in engine.contracts("factory")? {
                for (pool, accounts) in Factory(factory).holders(&engine.client)? {
                    all.entry(pool).or_default().extend(accounts);
                }
            }
        }
        Ok(Self(all))
    }

    /// The part of their shares that the vault would redeem for savings accounts, or failing
    /// those for its latest depositors. Nothing if it has no known holder, or does not say.
    pub(crate) fn redeemable(&self, engine: &Engine, vault: &Sep56Vault) -> Result<Option<f64>> {
        let accounts = self.0.get(&vault.0).map_or(&[][..], Vec::as_slice);
        match best(engine, vault, accounts)? {
            None => best(engine, vault, &depositors(engine, vault)),
            found => Ok(found),
        }
    }
}

/// The best answer counts, so that nobody can condemn a vault by having their own shares locked.
fn best(engine: &Engine, vault: &Sep56Vault, holders: &[Address]) -> Result<Option<f64>> {
    let mut best = None;
    for holder in holders.iter().take(SAMPLE) {
        let part = answer(vault.redeemable(&engine.client, holder))?.flatten();
        if part > best {
            best = part;
        }
        if best == Some(1.0) {
            break;
        }
    }
    Ok(best)
}

/// Newest first. The last topic of SEP-56's `deposit` event is who got the shares.
fn depositors(engine: &Engine, vault: &Sep56Vault) -> Vec<Address> {
    let client = engine.client.with_patience(PATIENCE);
    let events = client
        .events(&vault.0, &[symbol("deposit")], 0)
        .unwrap_or_default();
    let receivers = events
        .iter()
        .rev()
        .filter_map(|event| Address::from_val(event.topics.last()?).ok());
    let mut distinct = Vec::new();
    for receiver in receivers {
        if distinct.len() < SAMPLE && !distinct.contains(&receiver) {
            distinct.push(receiver);
        }
    }
    distinct
}
