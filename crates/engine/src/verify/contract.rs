//! A contract's entries, and whether it runs the code that it should.

use payrill_client::xdr::{
    ContractExecutable, LedgerEntryData, LedgerKey, ScContractInstance, ScVal,
};
use payrill_client::{Address, code_key, instance_key, wasm_hash};
use payrill_verifier::{Entry, Halted, State, View};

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

/// What the ledger runs in place of one of the shipped contracts.
pub struct Running {
    /// The hash of its code, if it is there and is WASM.
    pub hash: Option<[u8; 32]>,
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
    pub fn read(
        view: &mut View,
        contract: &Address,
        shipped: &[u8],
    ) -> Result<(Self, Entry), Halted> {
        let [deployed, code] = read(view, [instance_key(contract), code_key(wasm_hash(shipped))])?;
        let hash = instance(&deployed).and_then(|instance| match &instance.executable {
            ContractExecutable::Wasm(hash) => Some(hash.0),
            _ => None,
        });
        Ok((Self::judge(&deployed, hash, &code, shipped), deployed))
    }

    /// `holder` is the instance that names `hash`, and `code` is stored under `shipped`'s hash.
    pub fn judge(holder: &Entry, hash: Option<[u8; 32]>, code: &Entry, shipped: &[u8]) -> Self {
        let stored = code.entry.as_ref().map(|entry| &entry.data);
        let is_shipped = hash == Some(wasm_hash(shipped))
            && matches!(stored, Some(LedgerEntryData::ContractCode(code)) if code.code.as_slice() == shipped);
        let condition = match (holder.state, code.state) {
            (State::NotFound, _) => Condition::Missing,
            _ if !is_shipped => Condition::OtherCode,
            (State::Live, State::Live) => Condition::Live,
            _ => Condition::Archived,
        };
        let live_until = holder
            .live_until
            .min(code.live_until)
            .filter(|_| condition == Condition::Live);
        Self {
            hash,
            condition,
            live_until,
        }
    }

    pub fn problem(&self, name: &str, shipped: &[u8]) -> Option<String> {
        Some(match self.condition {
            Condition::Live => return None,
            Condition::Missing => format!("the {name} contract is not on the ledger"),
            Condition::Archived => format!(
                "the {name} contract is archived; the next transaction that uses it restores it, at a fee"
            ),
            Condition::OtherCode if self.hash == Some(wasm_hash(shipped)) => {
                format!(
                    "the {name} contract names the shipped code, but the nodes hold other code or none under that hash"
                )
            }
            Condition::OtherCode => format!(
                "the {name} contract runs other code: {}, where this payrill ships {}",
                self.hash.map_or("not WASM of its own".into(), hex::encode),
                hex::encode(wasm_hash(shipped))
            ),
        })
    }
}
