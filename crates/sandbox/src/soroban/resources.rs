//! The rules for what a Soroban transaction declares. Breaking any is `txSOROBAN_INVALID`.

use std::collections::BTreeSet;

use soroban_env_host::fees::{TransactionResources, compute_transaction_resource_fee};
use stellar_xdr::{
    ContractIdPreimage, CreateContractArgs, HostFunction, LedgerKey, Memo, MuxedAccount,
    OperationBody, SorobanTransactionData, SorobanTransactionDataExt, Transaction,
    TransactionV1Envelope,
};

use super::Engine;
use crate::{
    Error,
    classic::asset,
    codec::{self, count},
    entries::{has_ttl, is_persistent},
    halt::{Halt, at_most, require},
    network,
};

type Check = Result<(), Halt<()>>;

pub fn check_transaction(
    engine: &Engine,
    envelope: &TransactionV1Envelope,
    data: &SorobanTransactionData,
) -> Check {
    check_invocation(&envelope.tx)?;
    let declared = declared(envelope, data)?;
    for (what, used, limit) in [
        (
            "instructions",
            declared.instructions,
            network::MAX_INSTRUCTIONS,
        ),
        (
            "bytes read from disk",
            declared.disk_read_bytes,
            network::MAX_DISK_READ_BYTES,
        ),
        (
            "bytes written",
            declared.write_bytes,
            network::MAX_WRITE_BYTES,
        ),
        (
            "footprint entries",
            count(keys(data).count()),
            network::MAX_FOOTPRINT_ENTRIES,
        ),
        (
            "entries read from disk",
            declared.disk_read_entries,
            network::MAX_DISK_READ_ENTRIES,
        ),
        (
            "entries written",
            declared.write_entries,
            network::MAX_WRITE_ENTRIES,
        ),
        (
            "transaction bytes",
            declared.transaction_size_bytes,
            network::MAX_TRANSACTION_BYTES,
        ),
    ] {
        at_most(what, used, limit, ())?;
    }
    check_keys(data)?;
    check_restored_indices(data)?;
    at_most(
        "resource fee needed",
        non_refundable_fee(engine, &declared),
        data.resource_fee,
        (),
    )
}

pub fn non_refundable_fee(engine: &Engine, declared: &TransactionResources) -> i64 {
    compute_transaction_resource_fee(declared, &engine.config.fee_configuration).0
}

pub fn declared(
    envelope: &TransactionV1Envelope,
    data: &SorobanTransactionData,
) -> Result<TransactionResources, Error> {
    const ENVELOPE_TYPE_BYTES: u32 = 4;
    let resources = &data.resources;
    let written = resources.footprint.read_write.len();
    // Live contract entries are held in memory. Classic and archived ones are on disk.
    let restores = |body: &OperationBody| matches!(body, OperationBody::RestoreFootprint(_));
    let from_disk = if envelope
        .tx
        .operations
        .iter()
        .any(|operation| restores(&operation.body))
    {
        written
    } else {
        keys(data).filter(|key| !has_ttl(key)).count() + restored_indices(data).len()
    };
    Ok(TransactionResources {
        instructions: resources.instructions,
        disk_read_entries: count(from_disk),
        write_entries: count(written),
        disk_read_bytes: resources.disk_read_bytes,
        write_bytes: resources.write_bytes,
        contract_events_size_bytes: 0,
        transaction_size_bytes: codec::size(envelope)? + ENVELOPE_TYPE_BYTES,
    })
}

/// The places in the read-write footprint of the entries to restore if they are archived.
pub fn restored_indices(data: &SorobanTransactionData) -> &[u32] {
    match &data.ext {
        SorobanTransactionDataExt::V0 => &[],
        SorobanTransactionDataExt::V1(ext) => &ext.archived_soroban_entries,
    }
}

fn keys(data: &SorobanTransactionData) -> impl Iterator<Item = &LedgerKey> {
    let footprint = &data.resources.footprint;
    footprint
        .read_only
        .iter()
        .chain(footprint.read_write.iter())
}

fn check_invocation(transaction: &Transaction) -> Check {
    for operation in transaction.operations.iter() {
        let OperationBody::InvokeHostFunction(invocation) = &operation.body else {
            continue;
        };
        let mut sources = operation
            .source_account
            .iter()
            .chain([&transaction.source_account]);
        let plain = sources.all(|source| matches!(source, MuxedAccount::Ed25519(_)));
        require(
            plain && transaction.memo == Memo::None,
            (),
            "a contract call cannot have a memo or a muxed source account",
        )?;
        match &invocation.host_function {
            HostFunction::UploadContractWasm(code) => {
                at_most("WASM bytes", count(code.len()), network::MAX_CODE_BYTES, ())?
            }
            HostFunction::CreateContract(CreateContractArgs {
                contract_id_preimage: ContractIdPreimage::Asset(asset),
                ..
            }) => {
                require(
                    asset::is_valid(&asset::for_trustline(asset)),
                    (),
                    "the asset's code is not valid",
                )?;
            }
            _ => {}
        }
    }
    Ok(())
}

fn check_keys(data: &SorobanTransactionData) -> Check {
    let mut seen = BTreeSet::new();
    for key in keys(data) {
        let usable = match key {
            LedgerKey::Account(_) | LedgerKey::ContractData(_) | LedgerKey::ContractCode(_) => true,
            LedgerKey::Trustline(line) => asset::can_trust(&line.account_id, &line.asset),
            _ => false,
        };
        require(
            usable,
            (),
            "the footprint has a key that no contract can use",
        )?;
        at_most("key bytes", codec::size(key)?, network::MAX_KEY_BYTES, ())?;
        require(seen.insert(key), (), "the footprint has a key twice")?;
    }
    Ok(())
}

fn check_restored_indices(data: &SorobanTransactionData) -> Check {
    let indices = restored_indices(data);
    let written = &data.resources.footprint.read_write;
    let restorable = |index: &u32| written.get(*index as usize).is_some_and(is_persistent);
    require(
        indices.is_sorted_by(|earlier, later| earlier < later) && indices.iter().all(restorable),
        (),
        "archived entries must be persistent, in the read-write footprint, and listed in order",
    )
}
