//! A network that misbehaves, played by a proxy in front of the local ledger.

use std::process::Output;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use payrill_client::xdr::{
    Asset, ContractDataDurability, LedgerKey, SorobanTransactionData, SorobanTransactionDataExt,
    TransactionExt, TransactionResultResult,
};
use payrill_client::{payment, xdr};
use serde_json::json;

use super::*;
use crate::fixture::{failure, success, text};
use crate::mentions;
use crate::proxy::{Proxy, Reply, Request, decode, encode, rejection, status};

const SEND: &str = "sendTransaction";

fn three_rows() -> Home {
    let home = Home::ready();
    home.write("pay.csv", crowd(0..3));
    home
}

fn through(
    home: &Home,
    words: &str,
    rule: impl Fn(&Request) -> Reply + Send + Sync + 'static,
) -> Output {
    Proxy::start(home, rule)
        .command(home, words)
        .output()
        .unwrap()
}

/// The run must succeed under this rule, in one transaction. Returns what it noted on the way.
#[track_caller]
fn survives(flags: &str, rule: impl Fn(&Request) -> Reply + Send + Sync + 'static) -> String {
    let home = three_rows();
    let output = through(&home, &format!("{RUN} {flags}"), rule);
    let notes = text(&output.stderr);
    mentions(&success(output), &["Started 3 streams in 1 transaction"]);
    assert_paid_once(&home, 3);
    notes
}

fn after_forwarding(request: &Request, reply: Reply) -> Reply {
    request.forward();
    reply
}

fn bid(request: &Request) -> i64 {
    let transaction = request.transaction();
    let TransactionExt::V1(data) = transaction.ext else {
        panic!("not a contract call")
    };
    i64::from(transaction.fee) - data.resource_fee
}

/// Refuses any bid under `price`, as core does, naming the fee that would do.
fn surge(price: i64) -> impl Fn(&Request) -> Reply {
    move |request| match request.method == SEND {
        true if bid(request) < price => {
            let enough = i64::from(request.transaction().fee) - bid(request) + price;
            rejection(TransactionResultResult::TxInsufficientFee, enough)
        }
        _ => request.pass(),
    }
}

#[test]
fn a_send_that_times_out_after_it_was_applied() {
    let notes = survives("--rpc-timeout 4s", |request| match request.is(SEND, 1) {
        true => after_forwarding(request, Reply::Silence),
        false => request.pass(),
    });
    mentions(&notes, &["timed out"]);
}

#[test]
fn every_kind_of_request_loses_its_first_reply() {
    survives("", |request| match request.nth {
        1 => after_forwarding(request, Reply::HangUp),
        _ => request.pass(),
    });
}

#[test]
fn a_gateway_that_fails_now_and_then() {
    survives("", |request| match request.nth {
        1 => Reply::Http("502 Bad Gateway"),
        3 => Reply::Http("200 OK"),
        _ => request.pass(),
    });
}

#[test]
fn try_again_later() {
    let notes = survives("", |request| {
        match request.method == SEND && request.nth <= 5 {
            true => status("TRY_AGAIN_LATER"),
            false => request.pass(),
        }
    });
    mentions(
        &notes,
        &["the network is busy", "raising the inclusion fee to 1000"],
    );
}

#[test]
fn a_duplicate_is_waited_for_and_not_sent_again() {
    survives("", |request| match (request.method.as_str(), request.nth) {
        (SEND, 1) => after_forwarding(request, status("DUPLICATE")),
        (SEND, _) => Reply::Http("400 Bad Request"),
        ("getTransaction", ..=3) => {
            Reply::Result(json!({ "status": "NOT_FOUND", "latestLedger": 1 }))
        }
        _ => request.pass(),
    });
}

#[test]
fn another_transaction_takes_the_sequence_number() {
    let home = three_rows();
    let (_server, rival) = home.serve();
    let output = through(&home, RUN, move |request| {
        if request.is(SEND, 1) {
            let operation = payment(&address("keeper"), &Asset::Native, 1).unwrap();
            rival
                .send_classic(&signer("employer"), vec![operation])
                .unwrap();
        }
        request.pass()
    });
    mentions(&text(&output.stderr), &["the sequence number was stale"]);
    success(output);
    assert_paid_once(&home, 3);
}

/// Unlike a row, a top-up has no id for the contract to refuse a second time.
#[test]
fn a_lost_top_up_is_not_repeated_while_the_servers_history_lags() {
    let home = running("--buffer 100");
    let stale = ledger_number(&home);
    let proxy = Proxy::start(&home, move |request| {
        match (request.method.as_str(), request.nth) {
            (SEND, 1) => after_forwarding(request, Reply::HangUp),
            (SEND, 2..=4) => rejection(TransactionResultResult::TxBadSeq, 0),
            ("getTransaction", ..=3) => {
                Reply::Result(json!({ "status": "NOT_FOUND", "latestLedger": stale }))
            }
            _ => request.pass(),
        }
    });
    success(
        proxy
            .command(&home, "payroll top-up --run june --amount 50 --yes")
            .output()
            .unwrap(),
    );
    assert_eq!(column(&home, "deposited"), ["150", "150"]);
}

#[test]
fn a_rate_limit_is_waited_out_for_as_long_as_the_server_asks() {
    let limited_at = Mutex::new(None::<Instant>);
    let notes = survives("", move |request| {
        let mut limited_at = limited_at.lock().unwrap();
        if request.is(SEND, 1) {
            *limited_at = Some(Instant::now());
            return Reply::Http("429 Too Many Requests\r\nRetry-After: 1");
        }
        match limited_at.is_some_and(|then| then.elapsed() < Duration::from_secs(1)) {
            true => Reply::Http("403 Forbidden"),
            false => request.pass(),
        }
    });
    mentions(&notes, &["rate limited"]);
}

#[test]
fn rising_fees_are_met_up_to_the_cap() {
    let notes = survives("--max-inclusion-fee 5000", surge(5_000));
    mentions(&notes, &["raising the inclusion fee to 5000 stroops"]);
}

#[test]
fn fees_above_the_cap_stop_the_run() {
    let home = three_rows();
    let refusal = failure(through(
        &home,
        &format!("{RUN} --max-inclusion-fee 4999"),
        surge(5_000),
    ));
    mentions(
        &refusal,
        &[
            "above the cap of 4999 stroops",
            "repeating the command is safe",
        ],
    );
    assert_eq!(spent(&home), 0);
}

#[test]
fn a_transaction_that_is_outbid_in_the_queue_expires_and_is_replaced() {
    let home = three_rows();
    let ledger = Mutex::new(home.ledger());
    success(through(&home, RUN, move |request| {
        if request.method == SEND && bid(request) < 1_000 {
            ledger
                .lock()
                .unwrap()
                .advance(Duration::from_secs(60))
                .unwrap();
            return status("PENDING");
        }
        request.pass()
    }));
    assert_paid_once(&home, 3);
}

#[test]
fn a_call_whose_simulation_went_stale_is_simulated_again() {
    let home = running("");
    home.advance("10d");
    let ((_server, client), contract) = (home.serve(), streaming(&home));
    let output = through(
        &home,
        "payroll cancel --run june --id designer --yes",
        move |request| {
            if request.is(SEND, 1) {
                let split = payrill_client::streaming::Split {
                    to: address("analyst"),
                    share_bps: 1_000,
                };
                let call = contract.set_split(
                    &address("designer"),
                    &crate::fixture::usdc().0,
                    Some(&split),
                );
                client.send(&signer("designer"), call).unwrap();
            }
            request.pass()
        },
    );
    mentions(&text(&output.stderr), &["simulating it again"]);
    success(output);
    assert_eq!(
        (home.balance("designer"), home.balance("analyst")),
        (900 * USDC, 100 * USDC)
    );
}

#[test]
fn a_server_that_dies_after_a_send_leaves_a_hash_and_a_run_that_can_be_finished() {
    let home = three_rows();
    let is_dead = AtomicBool::new(false);
    let output = through(&home, RUN, move |request| {
        match is_dead.fetch_or(request.method == SEND, Ordering::SeqCst) {
            true => Reply::Http("410 Gone"),
            false => request.pass(),
        }
    });
    mentions(
        &failure(output),
        &["was sent but not confirmed", "HTTP 410"],
    );
    mentions(&home.ok(RUN), &["complete"]);
    assert_paid_once(&home, 3);
}

#[test]
fn protocol_fees_that_rise_during_a_run_stop_it() {
    let home = Arc::new(Home::ready());
    home.write("pay.csv", crowd(0..6));
    let owner = home.clone();
    let output = through(&home, RUN, move |request| {
        if request.is("getTransaction", 1) {
            change_fees(&owner, |fees| fees.stream_token_fee = 500);
        }
        request.pass_narrowly()
    });
    mentions(
        &failure(output),
        &[
            "stopped at 4 of 6 streams",
            "fees are no longer those that were shown",
        ],
    );
    assert_paid_once(&home, 4);
}

#[test]
fn archived_entries_are_restored_by_the_call_that_needs_them() {
    let home = running("");
    home.advance("200d");
    assert_eq!(column(&home, "withdrawable"), ["3000", "6000"]);
    mentions(&home.ok(RUN), &["complete"]);
    success(through(
        &home,
        "stream withdraw --run june --source designer",
        Request::pass,
    ));
    assert_eq!(home.balance("designer"), 3_000 * USDC);
}

#[test]
fn archived_entries_are_restored_first_where_the_server_asks_for_that() {
    let home = running("");
    home.advance("200d");
    let proxy = Proxy::start(&home, |request| {
        let mut result = request.forward();
        if request.method == "simulateTransaction" && result["error"].is_null() {
            let mut data: SorobanTransactionData = decode(&result["transactionData"]);
            if let SorobanTransactionDataExt::V1(_) = std::mem::take(&mut data.ext) {
                let is_persistent = |key: &LedgerKey| match key {
                    LedgerKey::ContractData(data) => {
                        data.durability == ContractDataDurability::Persistent
                    }
                    other => matches!(other, LedgerKey::ContractCode(_)),
                };
                let keys = Vec::from_iter(
                    data.resources
                        .footprint
                        .read_write
                        .iter()
                        .filter(|key| is_persistent(key))
                        .cloned(),
                );
                data.resources.footprint = xdr::LedgerFootprint {
                    read_only: Default::default(),
                    read_write: keys.try_into().unwrap(),
                };
                result["restorePreamble"] = json!({ "transactionData": encode(&data) });
            }
        }
        Reply::Result(result)
    });
    let output = proxy
        .command(&home, "stream withdraw --run june --source designer")
        .output()
        .unwrap();
    mentions(&text(&output.stderr), &["restoring archived entries"]);
    success(output);
    assert_eq!(
        (proxy.count(SEND), home.balance("designer")),
        (2, 3_000 * USDC)
    );
}
