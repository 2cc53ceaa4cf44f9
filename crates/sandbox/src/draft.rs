//! Reading entries, and changing them in memory while a transaction is applied.

use std::{collections::BTreeMap, mem};

use soroban_env_host::ledger_info::get_key_durability;
use stellar_xdr::{
    AccountEntry, AccountId, ContractDataDurability, LedgerEntry, LedgerEntryChange,
    LedgerEntryChanges, LedgerEntryData, LedgerEntryExt, LedgerKey, LedgerKeyAccount, LedgerKeyTtl,
    TtlEntry,
};

use crate::{Clock, Error, codec, store::Snapshot};

/// New values by key, and `None` for what was removed.
pub type Changes = BTreeMap<LedgerKey, Option<LedgerEntry>>;

/// An entry as the network sees it at some ledger.
pub enum Lookup {
    /// With the last ledger that it lives in, if it is a contract's.
    Live(LedgerEntry, Option<u32>),
    /// A persistent entry past its TTL, which can be restored.
    Archived(LedgerEntry),
    /// Never written, removed, or temporary and past its TTL.
    Missing,
}

pub trait Entries {
    /// The stored entry, whatever its TTL.
    fn entry(&self, key: &LedgerKey) -> Result<Option<LedgerEntry>, Error>;

    fn account(&self, id: &AccountId) -> Result<Option<AccountEntry>, Error> {
        let key = LedgerKeyAccount {
            account_id: id.clone(),
        };
        Ok(match self.entry(&key.into())?.map(|entry| entry.data) {
            Some(LedgerEntryData::Account(account)) => Some(account),
            _ => None,
        })
    }

    fn live_until(&self, key: &LedgerKey) -> Result<Option<u32>, Error> {
        if !has_ttl(key) {
            return Ok(None);
        }
        Ok(match self.entry(&ttl_key(key)?)?.map(|entry| entry.data) {
            Some(LedgerEntryData::Ttl(ttl)) => Some(ttl.live_until_ledger_seq),
            _ => None,
        })
    }

    fn lookup(&self, key: &LedgerKey, sequence: u32) -> Result<Lookup, Error> {
        let Some(entry) = self.entry(key)? else {
            return Ok(Lookup::Missing);
        };
        Ok(match self.live_until(key)? {
            Some(last) if last < sequence && is_persistent(key) => Lookup::Archived(entry),
            Some(last) if last < sequence => Lookup::Missing,
            live_until => Lookup::Live(entry, live_until),
        })
    }
}

pub fn has_ttl(key: &LedgerKey) -> bool {
    get_key_durability(key).is_some()
}

pub fn is_persistent(key: &LedgerKey) -> bool {
    get_key_durability(key) == Some(ContractDataDurability::Persistent)
}

fn ttl_key(key: &LedgerKey) -> Result<LedgerKey, Error> {
    Ok(LedgerKeyTtl {
        key_hash: codec::hash(key)?,
    }
    .into())
}

/// The ledger being built. To undo a step, keep a clone from before it.
#[derive(Clone)]
pub struct Draft<'a> {
    base: &'a Snapshot,
    pub clock: Clock,
    earlier_steps: Changes,
    this_step: Changes,
}

impl Entries for Draft<'_> {
    fn entry(&self, key: &LedgerKey) -> Result<Option<LedgerEntry>, Error> {
        match self
            .this_step
            .get(key)
            .or_else(|| self.earlier_steps.get(key))
        {
            Some(entry) => Ok(entry.clone()),
            None => self.base.entry(key),
        }
    }
}

impl<'a> Draft<'a> {
    pub fn after(base: &'a Snapshot) -> Result<Self, Error> {
        let clock = base.clock().next()?;
        Ok(Self {
            base,
            clock,
            earlier_steps: Changes::new(),
            this_step: Changes::new(),
        })
    }

    pub fn put(&mut self, data: LedgerEntryData) {
        let entry = LedgerEntry {
            last_modified_ledger_seq: self.clock.sequence,
            data,
            ext: LedgerEntryExt::V0,
        };
        self.this_step.insert(entry.to_key(), Some(entry));
    }

    pub fn put_account(&mut self, account: AccountEntry) {
        self.put(LedgerEntryData::Account(account));
    }

    /// An account that validation has already found.
    pub fn known_account(&self, id: &AccountId) -> Result<AccountEntry, Error> {
        self.account(id)?
            .ok_or_else(|| Error::Internal(format!("account {id} has vanished")))
    }

    pub fn set_live_until(&mut self, key: &LedgerKey, last: u32) -> Result<(), Error> {
        let ttl = TtlEntry {
            key_hash: codec::hash(key)?,
            live_until_ledger_seq: last,
        };
        self.put(LedgerEntryData::Ttl(ttl));
        Ok(())
    }

    pub fn remove(&mut self, key: LedgerKey) -> Result<(), Error> {
        if has_ttl(&key) {
            self.this_step.insert(ttl_key(&key)?, None);
        }
        self.this_step.insert(key, None);
        Ok(())
    }

    /// Ends a step of the transaction, and lists what it changed for the transaction's meta.
    pub fn finish_step(&mut self) -> Result<LedgerEntryChanges, Error> {
        use LedgerEntryChange::{Created, Removed, State, Updated};
        let mut listed = Vec::new();
        for (key, after) in mem::take(&mut self.this_step) {
            match (self.entry(&key)?, after.clone()) {
                (None, None) => continue,
                (None, Some(after)) => listed.push(Created(after)),
                (Some(before), Some(after)) => listed.extend([State(before), Updated(after)]),
                (Some(before), None) => listed.extend([State(before), Removed(key.clone())]),
            }
            self.earlier_steps.insert(key, after);
        }
        Ok(listed.try_into()?)
    }

    pub fn into_changes(mut self) -> Changes {
        self.earlier_steps.append(&mut self.this_step);
        self.earlier_steps
    }
}
