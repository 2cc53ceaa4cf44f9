//! A server on which time runs. Most tests give it a long block time and close each ledger themselves.

use std::{
    thread,
    time::{Duration, Instant},
};

use payrill_sandbox::Error;
use serde_json::{Value, json};
use stellar_xdr::*;

use crate::support::*;

const NEVER: Duration = Duration::from_secs(DAY);

/// A second server for the node's ledger.
fn running(still: &Node, block_time: Duration) -> Node {
    let mut node = still.sibling();
    node.server = node.ledger.serve_running(0, block_time).unwrap();
    node
}

fn offer(node: &Node, envelope: &TransactionEnvelope) -> Value {
    node.rpc("sendTransaction", json!({ "transaction": text(envelope) }))
}

fn look_up(node: &Node, sent: &Value) -> Value {
    node.rpc("getTransaction", json!({ "hash": sent["hash"] }))
}

#[test]
fn ledgers_close_by_themselves_at_the_pace_of_real_time() {
    let still = Node::start();
    let user = still.fund("user");
    still.advance(DAY);
    let (start, started) = (still.ledger.clock().unwrap(), Instant::now());
    let node = running(&still, Duration::from_millis(100));
    let sent = offer(
        &node,
        &signed(&node.transaction(&user, &[nothing()]), &[&user]),
    );
    while look_up(&node, &sent)["status"] != "SUCCESS"
        || still.ledger.clock().unwrap().time < start.time + 2
    {
        assert!(started.elapsed() < Duration::from_secs(120));
        thread::sleep(Duration::from_millis(50));
    }
    drop(node);
    let end = still.ledger.clock().unwrap();
    assert!(end.time - start.time <= started.elapsed().as_secs());
    assert!(u128::from(end.sequence - start.sequence) <= started.elapsed().as_millis() / 100);

    still.classic(&user, nothing()).succeeded();
    assert_eq!(still.ledger.clock().unwrap().time, end.time);
}

#[test]
fn a_ledger_holds_many_transactions_and_tells_their_events_apart() {
    let probe = Probe::deploy();
    let users = ["a", "b", "c", "d"].map(|name| probe.fund(name));
    let node = running(&probe, NEVER);
    let emit = |number: u32| {
        call(
            &probe.address,
            "emit",
            &[list(&[symbol("paid")]), number.into(), ScVal::Void],
        )
    };
    let transactions = [
        node.prepare(&users[0], emit(1)),
        node.transaction(&users[1], &[pay(&users[0], Asset::Native, 5)]),
        node.prepare(&users[2], emit(3)),
        node.prepare(&users[3], emit(4)),
    ];
    let sent = Vec::from_iter(
        transactions
            .iter()
            .zip(&users)
            .map(|(tx, user)| offer(&node, &signed(tx, &[user]))),
    );
    assert_eq!(look_up(&node, &sent[0])["status"], "NOT_FOUND");
    let ledger = node.server.close_ledger().unwrap().sequence;

    for (place, sent) in (1..).zip(&sent) {
        let found = look_up(&probe, sent);
        assert_eq!(
            json!([
                sent["status"],
                found["status"],
                found["ledger"],
                found["applicationOrder"]
            ]),
            json!(["PENDING", "SUCCESS", ledger, place])
        );
    }
    let mut params = json!({ "startLedger": ledger, "pagination": { "limit": 1 } });
    for place in [1_u32, 3, 4] {
        let page = probe.rpc("getEvents", params);
        let event = &page["events"][0];
        let id = format!(
            "{:019}-0000000000",
            u64::from(ledger) << 32 | u64::from(place) << 12
        );
        assert_eq!(
            json!([
                event["txHash"],
                event["transactionIndex"],
                event["id"],
                event["value"]
            ]),
            json!([
                sent[place as usize - 1]["hash"],
                place,
                id,
                text(&ScVal::U32(place))
            ])
        );
        params = json!({ "pagination": { "limit": 1, "cursor": page["cursor"] } });
    }
    assert_eq!(probe.rpc("getEvents", params)["events"], json!([]));
}

#[test]
fn each_transaction_of_a_ledger_sees_what_the_earlier_ones_did() {
    let still = Node::start();
    let [first, second] = ["first", "second"].map(|name| still.fund(name));
    let node = running(&still, NEVER);
    for (from, to, amount) in [(&first, &second, 9_000), (&second, &first, 15_000)] {
        let tx = node.transaction(from, &[pay(to, Asset::Native, amount * XLM)]);
        offer(&node, &signed(&tx, &[from]));
    }
    node.server.close_ledger().unwrap();
    let balances = [first, second].map(|key| node.account(&key).balance);
    assert_eq!(balances, [16_000 * XLM - 100, 4_000 * XLM - 100]);
}

#[test]
fn an_account_has_one_waiting_transaction() {
    let still = Node::start();
    let user = still.fund("user");
    let node = running(&still, NEVER);
    let tx = node.transaction(&user, &[nothing()]);
    let variant = |later: i64, fee: u32| {
        let seq_num = SequenceNumber(tx.seq_num.0 + later);
        signed(
            &Transaction {
                seq_num,
                fee,
                ..tx.clone()
            },
            &[&user],
        )
    };
    let status = |later, fee| offer(&node, &variant(later, fee))["status"].clone();

    node.send(&variant(0, 99)).refused("TxInsufficientFee");
    assert_eq!(status(0, 100), "PENDING");
    assert_eq!(status(0, 100), "DUPLICATE");
    assert_eq!(status(0, 100_000), "TRY_AGAIN_LATER");
    assert_eq!(status(1, 100), "TRY_AGAIN_LATER");
    node.send(&variant(-1, 100)).refused("TxBadSeq");

    node.server.close_ledger().unwrap();
    assert_eq!(status(0, 100), "TRY_AGAIN_LATER");
    assert_eq!(status(1, 100), "PENDING");
    node.advance(50);
    node.send(&variant(0, 100)).refused("TxBadSeq");
}

#[test]
fn a_fee_bump_replaces_a_waiting_transaction_for_ten_times_its_bid() {
    let still = Node::start();
    let [user, sponsor] = ["user", "sponsor"].map(|name| still.fund(name));
    let node = running(&still, NEVER);
    let inner = signed(&node.transaction(&user, &[nothing()]), &[&user]);
    let bump = |fee| bumped(inner.clone(), &sponsor, fee, &[&sponsor]);
    offer(&node, &inner);

    let refusal = node.send(&bump(1_999)).refused("TxInsufficientFee");
    assert_eq!(refusal.result.fee_charged, 2_000);
    let sent = offer(&node, &bump(2_000));
    assert_eq!(offer(&node, &inner)["status"], "DUPLICATE");
    node.server.close_ledger().unwrap();
    assert_eq!(look_up(&node, &sent)["status"], "SUCCESS");
    assert_eq!(node.account(&user).balance, 10_000 * XLM);
}

#[test]
fn a_waiting_transaction_is_dropped_if_another_process_takes_its_number() {
    let still = Node::start();
    let [user, other] = ["user", "other"].map(|name| still.fund(name));
    let node = running(&still, NEVER);
    let sent = [&user, &other]
        .map(|key| offer(&node, &signed(&node.transaction(key, &[nothing()]), &[key])));
    still
        .classic(&user, pay(&other, Asset::Native, 1))
        .succeeded();
    still.advance(DAY);
    let advanced = still.ledger.clock().unwrap();

    let closed = node.server.close_ledger().unwrap();
    assert!(closed.sequence == advanced.sequence + 1 && closed.time >= advanced.time);
    let fates = sent.map(|sent| look_up(&node, &sent)["status"].clone());
    assert_eq!(fates, ["NOT_FOUND", "SUCCESS"]);
}

#[test]
fn one_server_at_a_time_runs_a_ledgers_time() {
    let still = Node::start();
    let first = running(&still, NEVER);
    let second = || still.ledger.serve_running(0, NEVER);
    assert!(matches!(second(), Err(Error::AlreadyRunning)));
    drop(first);
    assert!(second().is_ok());
}

#[test]
fn a_ledger_that_cannot_close_is_reported_by_the_health_check() {
    let still = Node::start();
    still.advance(u64::from(u32::MAX) - still.ledger.clock().unwrap().time);
    let node = running(&still, NEVER);
    thread::sleep(Duration::from_secs(1));
    assert!(matches!(node.server.close_ledger(), Err(Error::EndOfTime)));
    let health = node.ask("getHealth", Value::Null);
    assert!(
        health["error"]["message"]
            .as_str()
            .unwrap()
            .contains("2106")
    );
}
