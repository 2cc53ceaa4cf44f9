//! Changing entries in memory while a ledger is built.

use std::mem;

use stellar_xdr::{
    AccountEntry, AccountId, LedgerEntry, LedgerEntryChange, LedgerEntryChanges, LedgerEntryData,
    LedgerEntryExt, LedgerKey, TtlEntry,
};

use crate::{
    Clock, Error, codec,
    entries::{Changes, Entries, has_ttl, ttl_key},
    store::Snapshot,
};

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
        Ok(Self::at(base, base.clock().next()?))
    }

    pub fn at(base: &'a Snapshot, clock: Clock) -> Self {
        Self {
            base,
            clock,
            earlier_steps: Changes::new(),
            this_step: Changes::new(),
        }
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
