use stellar_xdr::*;

use crate::support::*;

#[test]
fn a_call_is_simulated_in_the_newest_ledger_and_applied_in_the_next() {
    let probe = Probe::deploy();
    let (tx, newest) = (probe.call("sequence", &[]), probe.sequence());
    let simulated = probe.simulate(&tx);
    assert_eq!(simulated["latestLedger"], newest);
    assert_eq!(
        read::<ScVal>(&simulated["results"][0]["xdr"]),
        newest.into()
    );
    assert_eq!(probe.run(&tx).succeeded().returned(), (newest + 1).into());
}

#[test]
fn a_transaction_with_a_memo_is_not_simulated() {
    let probe = Probe::deploy();
    let mut tx = probe.call("now", &[]);
    tx.memo = Memo::Id(1);
    let simulated = probe.simulate(&tx);
    assert!(simulated["error"].as_str().unwrap().contains("memo"));
    assert!(simulated["results"].is_null());
}
