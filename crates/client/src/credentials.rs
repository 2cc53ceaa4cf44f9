//! Whose signature a simulated call is to get, and where it goes.

use crate::ledger::account_id;
use crate::rpc::{bytes, decode};
use crate::xdr::{AccountId, SorobanAuthorizationEntry, SorobanCredentials};
use crate::{Address, Error, Result};

/// The share of any limit that a batch may fill before it is approved. The rest is for the nonce,
/// the account's own checks, and whatever changes in the days until it is sent.
const FILL_BEFORE_APPROVAL: f64 = 0.8;
/// What a smart account's policy announces for each call, besides the call itself.
const POLICY_EVENT_BYTES: usize = 1_000;

pub(crate) enum Credentials {
    /// The account signs the transaction.
    Source(AccountId),
    /// The account will sign an entry, and someone else will send it.
    Awaited(Address),
    /// The entries are signed, and the payer signs only for the fee.
    Given(AccountId, Vec<SorobanAuthorizationEntry>),
}

impl Credentials {
    pub(crate) fn of(
        source: &Address,
        given: Option<&[SorobanAuthorizationEntry]>,
        signs_transactions: bool,
    ) -> Result<Self> {
        Ok(match given {
            Some(entries) => Self::Given(account_id(source)?, entries.into()),
            None if signs_transactions => Self::Source(account_id(source)?),
            None => Self::Awaited(source.clone()),
        })
    }

    /// The account to simulate from, and the entries to enforce. With none, they are recorded.
    pub(crate) fn to_simulate(&self) -> (AccountId, Vec<SorobanAuthorizationEntry>) {
        match self {
            Self::Source(account) => (account.clone(), Vec::new()),
            Self::Awaited(_) => (AccountId::default(), Vec::new()),
            Self::Given(payer, entries) => (payer.clone(), entries.clone()),
        }
    }

    /// The transaction's entries. Refuses any that the simulation asks of somebody else.
    pub(crate) fn entries(&self, recorded: &[String]) -> Result<Vec<SorobanAuthorizationEntry>> {
        let (source, given) = self.to_simulate();
        if !given.is_empty() {
            return Ok(given);
        }
        let check = |text: &String| {
            let entry: SorobanAuthorizationEntry = decode(text)?;
            let asked = match &entry.credentials {
                SorobanCredentials::SourceAccount => None,
                SorobanCredentials::Address(other) | SorobanCredentials::AddressV2(other) => {
                    Some(other.address.clone())
                }
                SorobanCredentials::AddressWithDelegates(other) => {
                    Some(other.address_credentials.address.clone())
                }
            };
            match (self, asked) {
                (Self::Source(_), None) => Ok(entry),
                (Self::Awaited(account), Some(asked)) if asked == *account => Ok(entry),
                (_, Some(asked)) => Err(Error::NeedsSignature(asked)),
                (_, None) => Err(Error::NeedsSignature(Address::Account(source.clone()))),
            }
        };
        recorded.iter().map(check).collect()
    }

    /// The events that a simulation without signatures leaves out: OpenZeppelin's policies
    /// repeat every call that they pass, with all its arguments.
    pub(crate) fn awaited_event_bytes(
        &self,
        entries: &[SorobanAuthorizationEntry],
    ) -> Result<usize> {
        let mut size = 0;
        if let Self::Awaited(Address::Contract(_)) = self {
            for tree in entries.iter().map(|entry| &entry.root_invocation) {
                size += bytes(tree)?.len() + POLICY_EVENT_BYTES * (1 + tree.sub_invocations.len());
            }
        }
        Ok(size)
    }

    /// The share of any limit that a batch may fill.
    pub(crate) fn fill(&self) -> f64 {
        match self {
            Self::Awaited(_) => FILL_BEFORE_APPROVAL,
            _ => 1.0,
        }
    }
}
