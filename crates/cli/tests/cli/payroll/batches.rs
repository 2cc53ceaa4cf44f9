//! Simulations that a server fails or abridges, and batches that stop halfway.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, Mutex};

use payrill_client::xdr::{HostFunction, OperationBody, ScVal, SorobanTransactionData};
use serde_json::json;

use super::*;
use crate::fixture::{failure, success, text};
use crate::mentions;
use crate::proxy::{Proxy, Reply, Request, decode, encode};

const SIMULATE: &str = "simulateTransaction";
const SEND: &str = "sendTransaction";

fn crowded(people: usize, flags: &str) -> Home {
    let home = Home::ready();
    home.write("pay.csv", crowd(0..people));
    home.ok(&format!("{RUN} {flags}"));
    home
}

#[test]
fn a_servers_own_trouble_in_a_simulation_is_tried_again() {
    let home = team();
    let proxy = Proxy::start(&home, |request| match (&*request.method, request.nth) {
        (SIMULATE, 1) => Reply::Result(json!({ "error": "preflight queue full" })),
        (SIMULATE, 3) => Reply::Result(json!({ "error": "database is locked" })),
        (SIMULATE, 5) => {
            Reply::Result(json!({ "error": "HostError: Error(Storage, InternalError)" }))
        }
        _ => request.pass(),
    });
    let output = proxy.command(&home, RUN).output().unwrap();
    mentions(
        &text(&output.stderr),
        &["preflight queue full; trying again"],
    );
    success(output);
    assert_eq!(spent(&home), 9_000 * USDC);
}

#[test]
fn a_server_that_stays_broken_is_not_taken_for_a_bad_stream() {
    let home = running("");
    let proxy = Proxy::start(&home, |request| match request.calls("pause_all_streams") {
        true => Reply::Result(json!({ "error": "database is locked" })),
        false => request.pass(),
    });
    let output = proxy.command(&home, "payroll pause --run june").output();
    mentions(
        &failure(output.unwrap()),
        &["could not simulate the call: database is locked\n  Not changed: designer, engineer"],
    );
}

#[test]
fn batches_fit_on_a_server_whose_simulations_list_no_events() {
    let home = Home::ready();
    let (now, to) = (home.ledger().clock().unwrap().time, address("designer"));
    // Each date takes an event of its own, and so does each payout.
    let row = |number: u64| format!("p{number},{to},100,{}\n", now + number);
    let rows = String::from_iter((0..60).map(row));
    home.write("pay.csv", format!("id,receiver,amount,start\n{rows}"));
    let proxy = Proxy::start(&home, |request| {
        let mut result = request.forward();
        if request.method == SIMULATE {
            result.as_object_mut().unwrap().remove("events");
        }
        Reply::Result(result)
    });
    for words in [RUN, "payroll cancel --run june --yes"] {
        let output = proxy.command(&home, words).output().unwrap();
        assert!(!text(&output.stderr).contains("again"), "{output:?}");
        mentions(&success(output), &["60 streams"]);
        home.advance("10d");
    }
    assert_eq!(proxy.count(SEND), 5);
}

fn streams_in(request: &Request) -> usize {
    let operation = request.transaction().operations[0].body.clone();
    if let OperationBody::InvokeHostFunction(invoke) = operation
        && let HostFunction::InvokeContract(call) = invoke.host_function
        && let ScVal::Vec(Some(ids)) = &call.args[1]
    {
        return ids.len();
    }
    panic!("not a batch call")
}

#[test]
fn a_size_that_failed_on_the_ledger_is_not_tried_again() {
    let home = crowded(12, "");
    let sizes = Arc::new(Mutex::new(Vec::new()));
    let sent = sizes.clone();
    let proxy = Proxy::start(&home, move |request| {
        let mut result = request.forward();
        if request.calls("pause_all_streams") && request.method == SEND {
            sent.lock().unwrap().push(streams_in(request));
        } else if request.calls("pause_all_streams") && streams_in(request) > 3 {
            let mut data: SorobanTransactionData = decode(&result["transactionData"]);
            data.resources.write_bytes = 1;
            result["transactionData"] = encode(&data);
        }
        Reply::Result(result)
    });
    let output = proxy.command(&home, "payroll pause --run june").output();
    mentions(&success(output.unwrap()), &["Paused 12 streams"]);
    assert_eq!(*sizes.lock().unwrap(), [12, 12, 12, 6, 6, 6, 3, 3, 3, 3]);
}

#[test]
fn a_top_up_that_is_cut_off_says_who_was_topped_up() {
    let home = crowded(14, "--buffer 10");
    let sends = AtomicUsize::new(0);
    let proxy = Proxy::start(&home, move |request| {
        match sends.fetch_add(usize::from(request.method == SEND), Ordering::SeqCst) {
            2.. => Reply::Http("410 Gone"),
            _ => request.pass_narrowly(),
        }
    });
    let mut top_up = proxy.command(&home, "payroll top-up --run june --amount 5 --yes");
    mentions(
        &failure(top_up.output().unwrap()),
        &[
            "Topped up: p0, p1, p2, p3, p4, p5\n",
            "Perhaps changed (see `payroll status`): p6, p7, p8, p9, p10, p11\n",
            "Not changed: p12, p13\n",
        ],
    );
    assert_eq!(spent(&home), (14 * 10 + 12 * 5) * USDC);
}
