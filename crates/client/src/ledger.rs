//! Reading the ledger's entries.

use std::collections::{BTreeMap, BTreeSet};

use crate::rpc::{decode, encode};
use crate::xdr::{
    AccountEntry, AccountId, ContractDataDurability, Hash, LedgerEntryData, LedgerKey,
    LedgerKeyAccount, LedgerKeyContractCode, LedgerKeyContractData, ScVal,
};
use crate::{Address, Client, Error, Result, ToVal};

const KEYS_PER_REQUEST: usize = 200;

/// A closed ledger.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Ledger {
    pub sequence: u32,
    /// Seconds since 1970, as contracts see them.
    pub time: u64,
}

/// A ledger entry.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Entry {
    pub data: LedgerEntryData,
    /// The last ledger in which a contract's entry is live; 0 once archived.
    pub live_until: Option<u32>,
    /// The ledger that last wrote it.
    pub last_modified: u32,
}

/// The key of a contract's persistent entry.
pub fn data_key(contract: &Address, key: &impl ToVal) -> LedgerKey {
    LedgerKey::ContractData(LedgerKeyContractData {
        contract: contract.clone(),
        key: key.to_val(),
        durability: ContractDataDurability::Persistent,
    })
}

pub fn instance_key(contract: &Address) -> LedgerKey {
    data_key(contract, &ScVal::LedgerKeyContractInstance)
}

pub fn code_key(wasm_hash: [u8; 32]) -> LedgerKey {
    LedgerKey::ContractCode(LedgerKeyContractCode {
        hash: Hash(wasm_hash),
    })
}

pub(crate) fn account_key(account_id: &AccountId) -> LedgerKey {
    LedgerKey::Account(LedgerKeyAccount {
        account_id: account_id.clone(),
    })
}

pub(crate) fn account_id(address: &Address) -> Result<AccountId> {
    match address {
        Address::Account(id) => Ok(id.clone()),
        other => Err(Error::Input(format!("{other} is not an account (G…)"))),
    }
}

impl Client {
    pub fn latest_ledger(&self) -> Result<Ledger> {
        let latest = self.pool.latest_ledger()?;
        Ok(Ledger {
            sequence: latest.sequence,
            time: latest.close_time,
        })
    }

    /// The entry at each key, in order. Keys may repeat and be any number.
    pub fn entries(&self, keys: &[LedgerKey]) -> Result<Vec<Option<Entry>>> {
        Ok(self.entries_as_of(keys)?.0)
    }

    /// For how many more ledgers each contract entry is live; 0 if it is archived or absent.
    pub fn ledgers_to_live(&self, keys: &[LedgerKey]) -> Result<Vec<u32>> {
        let (entries, latest) = self.entries_as_of(keys)?;
        let left = |entry: Option<Entry>| entry?.live_until?.checked_sub(latest);
        Ok(Vec::from_iter(
            entries.into_iter().map(|entry| left(entry).unwrap_or(0)),
        ))
    }

    /// Entries, and the ledger at which the last of them were read.
    fn entries_as_of(&self, keys: &[LedgerKey]) -> Result<(Vec<Option<Entry>>, u32)> {
        let keys = keys.iter().map(encode).collect::<Result<Vec<_>>>()?;
        let distinct = Vec::from_iter(BTreeSet::from_iter(&keys));
        let (mut found, mut latest) = (BTreeMap::new(), 0);
        for request in distinct.chunks(KEYS_PER_REQUEST) {
            let reply = self.pool.entries(request)?;
            latest = reply.latest_ledger;
            for entry in reply.entries {
                let read = Entry {
                    data: decode(&entry.xdr)?,
                    live_until: entry.live_until_ledger_seq,
                    last_modified: entry.last_modified_ledger_seq,
                };
                found.insert(entry.key, read);
            }
        }
        let entries = keys.iter().map(|key| found.get(key).cloned());
        Ok((entries.collect(), latest))
    }

    pub fn entry(&self, key: LedgerKey) -> Result<Option<Entry>> {
        Ok(self.entries(&[key])?.pop().flatten())
    }

    pub fn account(&self, address: &Address) -> Result<Option<AccountEntry>> {
        Ok(self.pool.account(&account_id(address)?)?.0)
    }

    /// Whether a contract is deployed at this address, live or archived.
    pub fn has_contract(&self, contract: &Address) -> Result<bool> {
        Ok(self.entry(instance_key(contract))?.is_some())
    }
}
