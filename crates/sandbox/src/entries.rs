//! Reading entries, whether stored or still in a draft.

use std::collections::BTreeMap;

use soroban_env_host::ledger_info::get_key_durability;
use stellar_xdr::{
    AccountEntry, AccountId, ContractDataDurability, LedgerEntry, LedgerEntryData, LedgerKey,
    LedgerKeyAccount, LedgerKeyTtl,
};

use crate::{Error, codec};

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

pub fn ttl_key(key: &LedgerKey) -> Result<LedgerKey, Error> {
    Ok(LedgerKeyTtl {
        key_hash: codec::hash(key)?,
    }
    .into())
}
