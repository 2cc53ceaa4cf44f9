//! Loading a footprint's entries for the host, and storing what the host made of them.

use soroban_env_host::{
    budget::Budget,
    e2e_invoke::{LedgerEntryChange, TtlLedgerEntryMeta, entry_size_for_rent},
};
use stellar_xdr::{
    InvokeHostFunctionResult as Code, LedgerEntry, LedgerEntryData, LedgerKey,
    SorobanTransactionData,
};

use super::{Engine, archival, resources};
use crate::{
    Error,
    codec::{count, decode, encode},
    draft::Draft,
    entries::{Entries, Lookup},
    halt::{Halt, at_most, require},
    network,
};

#[derive(Default)]
pub struct Loaded {
    /// One for each key of the footprint, the read-only ones first.
    pub entries: Vec<(Option<Vec<u8>>, Option<TtlLedgerEntryMeta>)>,
    /// The places in the read-write footprint of the entries that were restored.
    pub restored: Vec<u32>,
    disk_bytes: u32,
}

pub fn load(
    engine: &Engine,
    draft: &mut Draft,
    data: &SorobanTransactionData,
) -> Result<Loaded, Halt<Code>> {
    let footprint = &data.resources.footprint;
    let read_only = footprint.read_only.iter().map(|key| (key, None));
    let read_write = footprint.read_write.iter().zip((0..).map(Some));
    let prices = engine.budget(0)?;
    let mut loaded = Loaded::default();
    for (key, place) in read_only.chain(read_write) {
        match draft.lookup(key, draft.clock.sequence)? {
            Lookup::Missing => loaded.entries.push((None, None)),
            Lookup::Live(entry, live_until) => {
                if let LedgerEntryData::ContractCode(code) = &entry.data {
                    engine.keep_parsed(code)?;
                }
                loaded.push(&prices, &entry, live_until, live_until.is_none())?;
            }
            Lookup::Archived(entry) => {
                let place = place.filter(|place| resources::restored_indices(data).contains(place));
                require(
                    place.is_some(),
                    Code::EntryArchived,
                    "the footprint has an archived entry that is not marked to be restored",
                )?;
                loaded.restored.extend(place);
                let live_until = revive(engine, draft, key)?;
                loaded.push(&prices, &entry, Some(live_until), true)?;
            }
        }
    }
    at_most(
        "bytes read from disk",
        loaded.disk_bytes,
        data.resources.disk_read_bytes,
        Code::ResourceLimitExceeded,
    )?;
    Ok(loaded)
}

fn revive(engine: &Engine, draft: &mut Draft, key: &LedgerKey) -> Result<u32, Error> {
    // The network does not keep archived code parsed, so whoever restores it pays for parsing.
    if let LedgerKey::ContractCode(code) = key {
        engine.modules.remove_module(&code.hash)?;
    }
    let live_until = archival::restored_until(draft.clock);
    draft.set_live_until(key, live_until)?;
    Ok(live_until)
}

impl Loaded {
    fn push(
        &mut self,
        prices: &Budget,
        entry: &LedgerEntry,
        live_until: Option<u32>,
        on_disk: bool,
    ) -> Result<(), Error> {
        let encoded = encode(entry)?;
        let size = count(encoded.len());
        if on_disk {
            self.disk_bytes += size;
        }
        let entry_size_for_rent = entry_size_for_rent(prices, entry, size)?;
        let ttl = live_until.map(|live_until_ledger| TtlLedgerEntryMeta {
            live_until_ledger,
            entry_size_for_rent,
        });
        self.entries.push((Some(encoded), ttl));
        Ok(())
    }
}

pub fn store(
    draft: &mut Draft,
    data: &SorobanTransactionData,
    changes: &[LedgerEntryChange],
) -> Result<(), Halt<Code>> {
    let mut written = 0;
    for change in changes {
        let key: LedgerKey = decode(&change.encoded_key)?;
        if let Some(ttl) = &change.ttl_change
            && ttl.new_live_until_ledger > ttl.old_live_until_ledger
        {
            draft.set_live_until(&key, ttl.new_live_until_ledger)?;
        }
        match &change.encoded_new_value {
            Some(encoded) => {
                let size = count(encoded.len());
                let limit = match key {
                    LedgerKey::ContractCode(_) => network::MAX_CODE_BYTES,
                    _ => network::MAX_DATA_BYTES,
                };
                at_most(
                    "bytes in one entry",
                    size,
                    limit,
                    Code::ResourceLimitExceeded,
                )?;
                written += size;
                draft.put(decode::<LedgerEntry>(encoded)?.data);
            }
            None if change.read_only => {}
            None => draft.remove(key)?,
        }
    }
    at_most(
        "bytes written",
        written,
        data.resources.write_bytes,
        Code::ResourceLimitExceeded,
    )
}
