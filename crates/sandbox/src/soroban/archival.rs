//! The operations that extend an entry's lifetime, and restore one whose lifetime has passed.

use soroban_env_host::{e2e_invoke::entry_size_for_rent, fees::LedgerEntryRentChange};
use stellar_xdr::{
    ExtendFootprintTtlOp, ExtendFootprintTtlResult as Extension, LedgerEntry, LedgerKey,
    RestoreFootprintResult as Restoration, SorobanTransactionData,
};

use super::{Engine, Receipt};
use crate::{
    Clock, Error, codec,
    draft::Draft,
    entries::{Entries, Lookup, has_ttl, is_persistent},
    halt::{Halt, at_most, require},
    network::{MAX_TTL, MIN_PERSISTENT_TTL},
};

pub fn check_extension(
    data: &SorobanTransactionData,
    op: &ExtendFootprintTtlOp,
) -> Result<(), Halt<Extension>> {
    let footprint = &data.resources.footprint;
    require(
        footprint.read_write.is_empty() && footprint.read_only.iter().all(has_ttl),
        Extension::Malformed,
        "only contract entries in the read-only footprint can be extended",
    )?;
    at_most(
        "ledgers to extend to",
        op.extend_to,
        MAX_TTL - 1,
        Extension::Malformed,
    )
}

/// Passes over entries that are missing, archived or already live for that long.
pub fn extend(
    engine: &Engine,
    draft: &mut Draft,
    data: &SorobanTransactionData,
    op: &ExtendFootprintTtlOp,
    receipt: &mut Receipt,
) -> Result<(), Halt<Extension>> {
    let wanted = draft.clock.sequence.saturating_add(op.extend_to);
    let mut changes = Vec::new();
    for key in data.resources.footprint.read_only.iter() {
        if let Lookup::Live(entry, Some(current)) = draft.lookup(key, draft.clock.sequence)?
            && current < wanted
        {
            let as_new = rent_as_new(engine, &entry, wanted)?;
            changes.push(LedgerEntryRentChange {
                old_size_bytes: as_new.new_size_bytes,
                old_live_until_ledger: current,
                ..as_new
            });
            draft.set_live_until(key, wanted)?;
        }
    }
    let rent = engine.rent(&changes, draft.clock);
    receipt.charge(engine, rent, 0, Extension::InsufficientRefundableFee)
}

pub fn check_restoration(data: &SorobanTransactionData) -> Result<(), Halt<Restoration>> {
    let footprint = &data.resources.footprint;
    require(
        footprint.read_only.is_empty() && footprint.read_write.iter().all(is_persistent),
        Restoration::Malformed,
        "only persistent entries in the read-write footprint can be restored",
    )
}

/// Passes over entries that are missing or live.
pub fn restore(
    engine: &Engine,
    draft: &mut Draft,
    data: &SorobanTransactionData,
    receipt: &mut Receipt,
) -> Result<(), Halt<Restoration>> {
    let resources = &data.resources;
    let live_until = restored_until(draft.clock);
    let (mut changes, mut bytes) = (Vec::new(), 0);
    for key in resources.footprint.read_write.iter() {
        if let Lookup::Archived(entry) = draft.lookup(key, draft.clock.sequence)? {
            bytes += codec::size(&entry)?;
            changes.push(rent_as_new(engine, &entry, live_until)?);
            draft.put(entry.data);
            draft.set_live_until(key, live_until)?;
        }
    }
    at_most(
        "bytes read from disk",
        bytes,
        resources.disk_read_bytes,
        Restoration::ResourceLimitExceeded,
    )?;
    at_most(
        "bytes written",
        bytes,
        resources.write_bytes,
        Restoration::ResourceLimitExceeded,
    )?;
    let rent = engine.rent(&changes, draft.clock);
    receipt.charge(engine, rent, 0, Restoration::InsufficientRefundableFee)
}

pub(super) fn restored_until(clock: Clock) -> u32 {
    clock.sequence.saturating_add(MIN_PERSISTENT_TTL - 1)
}

fn rent_as_new(
    engine: &Engine,
    entry: &LedgerEntry,
    live_until: u32,
) -> Result<LedgerEntryRentChange, Error> {
    let key = entry.to_key();
    Ok(LedgerEntryRentChange {
        is_persistent: is_persistent(&key),
        is_code_entry: matches!(key, LedgerKey::ContractCode(_)),
        old_size_bytes: 0,
        new_size_bytes: entry_size_for_rent(&engine.budget(0)?, entry, codec::size(entry)?)?,
        old_live_until_ledger: 0,
        new_live_until_ledger: live_until,
    })
}
