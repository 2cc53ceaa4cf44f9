//! A contract's entries, and whether it runs the code that it should.

use payrill_client::xdr::{
    ContractExecutable, LedgerEntryData, LedgerKey, ScContractInstance, ScVal,
};
use payrill_client::{Address, code_key, instance_key, wasm_hash};
use payrill_verifier::{Entry, Halted, State, View};

use crate::code;
use crate::site::Whereabouts;

/// Reads a fixed number of keys.
pub fn read<const N: usize>(view: &mut View, keys: [LedgerKey; N]) -> Result<[Entry; N], Halted> {
    let entries = view.entries(&keys)?;
    Ok(std::array::from_fn(|place| entries[place].clone()))
}

/// The value of a contract's entry, live or archived.
pub fn value(entry: &Entry) -> Option<&ScVal> {
    match &entry.entry.as_ref()?.data {
        LedgerEntryData::ContractData(data) => Some(&data.val),
        _ => None,
    }
}

pub fn instance(entry: &Entry) -> Option<&ScContractInstance> {
    match value(entry)? {
        ScVal::ContractInstance(instance) => Some(instance),
        _ => None,
    }
}

/// A value in a contract's instance storage.
pub fn setting<'a>(entry: &'a Entry, key: &ScVal) -> Option<&'a ScVal> {
    let storage = instance(entry)?.storage.as_ref()?;
    storage
        .iter()
        .find(|item| item.key == *key)
        .map(|item| &item.val)
}

/// A contract's address and then the former ones, as the nodes have them.
pub fn locate(view: &mut View, whereabouts: &Whereabouts) -> Result<Vec<Address>, Halted> {
    whereabouts.settle(|id| {
        let [deployed] = read(view, [instance_key(id)])?;
        Ok(deployed.state != State::NotFound)
    })
}

/// What the ledger runs where one of Payrill's contracts should be.
pub struct Running {
    /// The hash of its code, if it is there and is WASM.
    pub hash: Option<[u8; 32]>,
    /// The release in which that contract has that hash.
    pub version: Option<&'static str>,
    pub condition: Condition,
    /// The earlier of the instance's and the code's TTLs.
    pub live_until: Option<u32>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Condition {
    Live,
    Archived,
    OtherCode,
    Missing,
}

impl Running {
    /// Also returns the contract's instance.
    pub fn read(view: &mut View, name: &str, contract: &Address) -> Result<(Self, Entry), Halted> {
        let [deployed] = read(view, [instance_key(contract)])?;
        let hash = instance(&deployed).and_then(|instance| match &instance.executable {
            ContractExecutable::Wasm(hash) => Some(hash.0),
            _ => None,
        });
        Ok((Self::read_code(view, name, &deployed, hash)?, deployed))
    }

    /// `holder` is the instance that names `hash`.
    pub fn read_code(
        view: &mut View,
        name: &str,
        holder: &Entry,
        hash: Option<[u8; 32]>,
    ) -> Result<Self, Halted> {
        let mut running = Self {
            hash,
            version: hash.and_then(|hash| code::version_of(name, &hash)),
            condition: match holder.state {
                State::NotFound => Condition::Missing,
                _ => Condition::OtherCode,
            },
            live_until: None,
        };
        let Some(hash) = running.version.and(hash) else {
            return Ok(running);
        };
        let [code] = read(view, [code_key(hash)])?;
        let stored = code.entry.as_ref().map(|entry| &entry.data);
        if !matches!(stored, Some(LedgerEntryData::ContractCode(it)) if wasm_hash(&it.code) == hash)
        {
            return Ok(running);
        }
        if (holder.state, code.state) == (State::Live, State::Live) {
            running.condition = Condition::Live;
            running.live_until = holder.live_until.min(code.live_until);
        } else {
            running.condition = Condition::Archived;
        }
        Ok(running)
    }

    /// Whether its entries mean what Payrill takes them to. Other code may store anything.
    pub fn is_payrills(&self) -> bool {
        matches!(self.condition, Condition::Live | Condition::Archived)
    }

    /// `label` names the contract in the sentence.
    pub fn problem(&self, label: &str) -> Option<String> {
        let problem = match (self.condition, self.version) {
            (Condition::Live, _) => return None,
            (Condition::Missing, _) => "is not on the ledger".into(),
            (Condition::Archived, _) => {
                "is archived; the next transaction that uses it restores it, at a fee".into()
            }
            (Condition::OtherCode, Some(version)) => format!(
                "names the code of {version}, but the nodes hold other code or none under that hash"
            ),
            (Condition::OtherCode, None) => format!(
                "runs other code than it has in any release up to {}: {}",
                code::VERSION,
                self.hash.map_or("not WASM of its own".into(), hex::encode)
            ),
        };
        Some(format!("the {label} contract {problem}"))
    }
}
