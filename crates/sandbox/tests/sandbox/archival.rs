use stellar_xdr::*;

use crate::support::*;

const PERSISTENT_TTL: u32 = 2_073_600;
const TEMPORARY_TTL: u32 = 17_280;
const MAX_TTL: u32 = 3_110_400;

fn on_footprint(
    probe: &Probe,
    body: OperationBody,
    read_only: &[LedgerKey],
    read_write: &[LedgerKey],
) -> Transaction {
    let mut tx = probe.transaction(&probe.user, &[body]);
    tx.ext = TransactionExt::V1(SorobanTransactionData::default());
    data(&mut tx).resources.footprint = LedgerFootprint {
        read_only: read_only.to_vec().try_into().unwrap(),
        read_write: read_write.to_vec().try_into().unwrap(),
    };
    set_resource_fee(&mut tx, 100 * XLM);
    tx
}

fn extension(extend_to: u32) -> OperationBody {
    OperationBody::ExtendFootprintTtl(ExtendFootprintTtlOp {
        ext: ExtensionPoint::V0,
        extend_to,
    })
}

fn restoration() -> OperationBody {
    OperationBody::RestoreFootprint(RestoreFootprintOp::default())
}

/// A probe whose code, instance and entry `a` have all been archived.
fn archived() -> Probe {
    let probe = Probe::deploy();
    probe.run(&probe.put("a", 4)).succeeded();
    probe.advance(121 * DAY);
    probe
}

#[test]
fn a_persistent_entry_is_archived_after_its_last_ledger() {
    let probe = Probe::deploy();
    probe.run(&probe.put("a", 4)).succeeded();
    let last = probe.sequence() + PERSISTENT_TTL - 1;

    probe.skip_to(last);
    assert_eq!(probe.live_until(&probe.key("a")), last);
    probe.skip_to(last + 1);
    assert_eq!(probe.live_until(&probe.key("a")), 0);
}

#[test]
fn a_temporary_entry_is_gone_after_its_last_ledger_and_can_be_made_anew() {
    let probe = Probe::deploy();
    let key = probe.data_key(symbol("a"), ContractDataDurability::Temporary);
    let put = || {
        probe
            .run(&probe.call("put_temporary", &[symbol("a"), bytes(4)]))
            .succeeded()
    };
    let first = put();
    probe.skip_to(probe.sequence() + TEMPORARY_TTL - 1);
    assert!(!probe.entry(&key).is_null());
    probe.advance(1);
    assert!(probe.entry(&key).is_null());

    assert_eq!(
        put().resource_fees().rent_fee_charged,
        first.resource_fees().rent_fee_charged
    );
    assert_eq!(probe.live_until(&key), probe.sequence() + TEMPORARY_TTL - 1);
}

#[test]
fn a_call_prepared_before_its_entries_were_archived_fails() {
    let probe = Probe::deploy();
    let stale = probe.put("a", 4);
    probe.advance(121 * DAY);
    probe.run(&stale).failed("EntryArchived");
}

#[test]
fn a_simulated_call_restores_what_it_needs_and_pays_rent_for_it() {
    let probe = archived();
    let mut tx = probe.put("a", 4);
    let SorobanTransactionDataExt::V1(marked) = &data(&mut tx).ext else {
        panic!("nothing is marked to be restored")
    };
    assert_eq!(marked.archived_soroban_entries.len(), 3);

    assert!(probe.run(&tx).succeeded().resource_fees().rent_fee_charged > XLM);
    for key in [probe.key("a"), probe.code.clone()] {
        assert_eq!(
            probe.live_until(&key),
            probe.sequence() + PERSISTENT_TTL - 1
        );
    }
    assert_eq!(
        probe
            .run(&probe.put("a", 4))
            .succeeded()
            .resource_fees()
            .rent_fee_charged,
        0
    );
}

#[test]
fn a_call_that_fails_restores_nothing() {
    let probe = archived();
    let mut tx = probe.put("a", 4);
    data(&mut tx).resources.disk_read_bytes -= 1;
    probe.run(&tx).failed("ResourceLimitExceeded");
    assert_eq!(probe.live_until(&probe.key("a")), 0);
}

#[test]
fn an_archived_entry_can_be_restored_and_removed_in_one_call() {
    let probe = archived();
    probe.run(&probe.call("remove", &[symbol("a")])).succeeded();
    assert!(probe.entry(&probe.key("a")).is_null());
}

#[test]
fn entries_to_restore_are_listed_in_order_and_within_the_footprint() {
    let probe = archived();
    for indices in [[0, 2, 1], [0, 1, 1], [0, 1, 3]] {
        let mut tx = probe.put("a", 4);
        let archived_soroban_entries = indices.try_into().unwrap();
        data(&mut tx).ext = SorobanTransactionDataExt::V1(SorobanResourcesExtV0 {
            archived_soroban_entries,
        });
        probe
            .run(&tx)
            .refused("TxSorobanInvalid")
            .because("archived entries");
    }
}

#[test]
fn the_restore_operation_brings_an_entry_back_unchanged() {
    let probe = archived();
    let keys = [probe.key("a")];
    let before = probe.entry(&keys[0])["xdr"].clone();
    let simulated = || probe.assemble(on_footprint(&probe, restoration(), &[], &keys));
    let altered = |change: fn(&mut Transaction)| {
        let mut tx = simulated();
        change(&mut tx);
        probe.run(&tx)
    };

    probe
        .run(&on_footprint(&probe, restoration(), &keys, &[]))
        .refused("Malformed");
    probe
        .run(&on_footprint(
            &probe,
            restoration(),
            &[],
            &[probe.user.entry_key()],
        ))
        .refused("Malformed");
    altered(|tx| data(tx).resources.disk_read_bytes -= 1).failed("ResourceLimitExceeded");
    altered(|tx| data(tx).resources.write_bytes -= 1).failed("ResourceLimitExceeded");
    altered(|tx| set_resource_fee(tx, 50_000)).failed("InsufficientRefundableFee");

    probe.run(&simulated()).succeeded();
    assert_eq!(
        probe.live_until(&keys[0]),
        probe.sequence() + PERSISTENT_TTL - 1
    );
    assert_eq!(probe.entry(&keys[0])["xdr"], before);
}

#[test]
fn the_extend_operation_lengthens_a_life_up_to_the_maximum() {
    let probe = Probe::deploy();
    let keys = [probe.code.clone()];
    let extending = |ledgers| on_footprint(&probe, extension(ledgers), &keys, &[]);
    let before = probe.live_until(&probe.code);

    probe.run(&extending(MAX_TTL)).refused("Malformed");
    assert!(probe.simulate(&extending(u32::MAX))["error"].is_string());
    probe
        .run(&on_footprint(&probe, extension(1), &[], &keys))
        .refused("Malformed");
    probe.run(&extending(1)).succeeded();
    assert_eq!(probe.live_until(&probe.code), before);

    let mut underpaid = extending(MAX_TTL - 1);
    set_resource_fee(&mut underpaid, 50_000);
    probe.run(&underpaid).failed("InsufficientRefundableFee");
    probe
        .run(&probe.assemble(extending(MAX_TTL - 1)))
        .succeeded();
    assert_eq!(
        probe.live_until(&probe.code),
        probe.sequence() + MAX_TTL - 1
    );
}

#[test]
fn extending_does_not_revive_an_archived_entry() {
    let probe = archived();
    probe
        .run(&on_footprint(
            &probe,
            extension(1_000),
            &[probe.key("a")],
            &[],
        ))
        .succeeded();
    assert_eq!(probe.live_until(&probe.key("a")), 0);
}
