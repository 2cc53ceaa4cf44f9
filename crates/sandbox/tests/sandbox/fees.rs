use serde_json::json;
use stellar_xdr::*;

use crate::support::*;

#[test]
fn each_operation_must_offer_the_base_fee_and_pays_no_more() {
    let node = Node::start();
    let user = node.fund("user");
    let mut tx = node.transaction(&user, &[nothing(), nothing()]);
    tx.fee = 199;
    node.submit(&tx, &user).refused("TxInsufficientFee");
    tx.fee = 5_000;
    assert_eq!(node.submit(&tx, &user).succeeded().result.fee_charged, 200);
    assert_eq!(node.account(&user).balance, 10_000 * XLM - 200);
}

#[test]
fn a_failed_transaction_is_undone_but_for_its_fee_and_sequence_number() {
    let node = Node::start();
    let (payer, payee) = (node.fund("payer"), node.fund("payee"));
    let tx = node.transaction(
        &payer,
        &[
            pay(&payee, Asset::Native, XLM),
            pay(&payee, usdc(&payer), 1),
        ],
    );

    node.submit(&tx, &payer).failed("NoTrust");
    let account = node.account(&payer);
    assert_eq!(
        (account.balance, &account.seq_num),
        (10_000 * XLM - 200, &tx.seq_num)
    );
    assert_eq!(node.account(&payee).balance, 10_000 * XLM);
    node.submit(&tx, &payer).refused("TxBadSeq");
}

#[test]
fn a_call_pays_mainnets_rent_and_gets_back_what_it_did_not_use() {
    let probe = Probe::deploy();
    let before = probe.account(&probe.user).balance;
    let mut tx = probe.put("a", 948);
    set_resource_fee(&mut tx, 100 * XLM);
    assert_eq!(data(&mut tx).resources.write_bytes, 1_024);

    let outcome = probe.run(&tx).succeeded();
    let fees = outcome.resource_fees();
    // A KiB for 2,073,600 ledgers at 1,000 / 1,215, and the writing of its TTL entry.
    assert_eq!(fees.rent_fee_charged, 1_706_667 + 2_500 + 42);
    // The four bytes of its return value, at 5,000 a KiB.
    assert_eq!(
        fees.total_refundable_resource_fee_charged,
        fees.rent_fee_charged + 20
    );
    let charged = 100
        + fees.total_non_refundable_resource_fee_charged
        + fees.total_refundable_resource_fee_charged;
    assert_eq!(outcome.result.fee_charged, charged);
    assert_eq!(probe.account(&probe.user).balance, before - charged);
}

#[test]
fn the_resource_fee_must_cover_each_of_its_parts_to_the_stroop() {
    let probe = Probe::deploy();
    let fees = probe.run(&probe.put("a", 100)).succeeded().resource_fees();
    let fixed = fees.total_non_refundable_resource_fee_charged;
    let whole = fixed + fees.total_refundable_resource_fee_charged;
    let offering = |fee| {
        let mut tx = probe.put("b", 100);
        set_resource_fee(&mut tx, fee);
        probe.run(&tx)
    };

    offering(-1).refused("TxMalformed");
    offering(fixed - 1)
        .refused("TxSorobanInvalid")
        .because("resource fee needed");
    let before = probe.account(&probe.user).balance;
    offering(whole - 1).failed("InsufficientRefundableFee");
    assert_eq!(probe.account(&probe.user).balance, before - fixed - 100);
    assert!(probe.entry(&probe.key("b")).is_null());
    offering(whole).succeeded();
}

#[test]
fn the_whole_fee_must_cover_the_resource_fee_and_inclusion() {
    let probe = Probe::deploy();
    let mut tx = probe.call("now", &[]);
    tx.fee -= 1;
    probe.run(&tx).refused("TxInsufficientFee");
    tx.fee -= 100;
    probe.run(&tx).refused("TxSorobanInvalid");
}

#[test]
fn a_fee_bump_pays_for_the_transaction_inside_and_takes_its_refund() {
    let probe = Probe::deploy();
    let sponsor = probe.fund("sponsor");
    let before = probe.account(&probe.user).balance;
    let mut tx = probe.put("a", 100);
    tx.fee = 0;

    let outcome = probe
        .send(&bumped(
            signed(&tx, &[&probe.user]),
            &sponsor,
            100 * XLM,
            &[&sponsor],
        ))
        .succeeded();
    assert!(outcome.result.fee_charged < data(&mut tx).resource_fee);
    assert_eq!(
        probe.account(&sponsor).balance,
        10_000 * XLM - outcome.result.fee_charged
    );
    let user = probe.account(&probe.user);
    assert_eq!((user.balance, &user.seq_num), (before, &tx.seq_num));

    let inner_hash = Hash(tx.hash(network_id()).unwrap()).to_string();
    let found = probe.rpc("getTransaction", json!({ "hash": inner_hash }));
    assert_eq!(
        (&found["feeBump"], &found["resultXdr"]),
        (&json!(true), &outcome.reply["resultXdr"])
    );
}

#[test]
fn a_fee_bump_is_checked_outside_and_in() {
    let node = Node::start();
    let (user, sponsor, nobody) = (
        node.fund("user"),
        node.fund("sponsor"),
        Key::named("nobody"),
    );
    let mut tx = node.transaction(&user, &[pay(&nobody, Asset::Native, 1)]);
    tx.fee = 150;
    let bump =
        |payer, fee, keys: &[&Key]| node.send(&bumped(signed(&tx, &[&user]), payer, fee, keys));

    bump(&sponsor, i64::MIN, &[&sponsor]).refused("TxMalformed");
    bump(&sponsor, 199, &[&sponsor]).refused("TxInsufficientFee");
    bump(&sponsor, 299, &[&sponsor]).refused("TxInsufficientFee");
    bump(&sponsor, i64::MAX, &[&sponsor]).refused("TxInsufficientBalance");
    bump(&nobody, 300, &[&nobody]).refused("TxNoAccount");
    bump(&sponsor, 300, &[&user]).refused("TxBadAuth");
    bump(&sponsor, 300, &[&sponsor, &user]).refused("TxBadAuthExtra");
    node.send(&bumped(signed(&tx, &[]), &sponsor, 300, &[&sponsor]))
        .refused("TxFeeBumpInnerFailed")
        .refused("TxBadAuth");

    bump(&sponsor, 300, &[&sponsor])
        .failed("TxFeeBumpInnerFailed")
        .failed("NoDestination");
    assert_eq!(node.account(&sponsor).balance, 10_000 * XLM - 200);
}
