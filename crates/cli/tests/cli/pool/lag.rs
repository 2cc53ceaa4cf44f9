//! Each way in which nodes at different heights have been seen to mislead a command.

use std::collections::HashSet;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::SeqCst};
use std::sync::{Arc, Mutex, OnceLock};
use std::time::Duration;

use payrill_client::{Client, Error, Options, symbol};
use payrill_sandbox::PASSPHRASE;
use serde_json::json;

use super::node::{Node, WEEK, scan_start};
use super::scenes::*;
use crate::fixture::{Home, USDC, address, success, text, usdc};
use crate::mentions;
use crate::proxy::{Proxy, Reply, Request};

fn run(proxy: &Proxy, home: &Home, words: &str) -> String {
    success(proxy.command(home, words).output().unwrap())
}

/// The first send is applied, and its reply lost.
fn losing_the_send(request: &Request) -> Reply {
    let reply = request.pass();
    if request.is(SEND, 1) {
        Reply::HangUp
    } else {
        reply
    }
}

#[test]
fn not_found_may_name_the_very_ledger_that_holds_the_transaction() {
    let home = running("--buffer 100");
    let id = home.ok("vault create Roof --target 5000 --deadline 5d --yes");
    home.ok("savings open --yes");
    let pledge = format!("vault pledge {} 500 --yes", id.trim());
    for words in [TOP_UP, &pledge, "savings deposit 500"] {
        let proxy = Proxy::start(&home, |request| match (&*request.method, request.nth) {
            (LOOK_UP, ..=3) => {
                let newest = &request.forward()["latestLedger"];
                Reply::Result(json!({ "status": "NOT_FOUND", "latestLedger": newest }))
            }
            _ => losing_the_send(request),
        });
        assert_eq!(
            spent_during(&home, || drop(run(&proxy, &home, words))),
            500,
            "{words}"
        );
    }
}

#[test]
fn not_found_proves_nothing_of_ledgers_that_the_node_does_not_keep() {
    let home = running("--buffer 100");
    let (ledger, path, restarted) = (home.ledger(), home.path().to_owned(), OnceLock::new());
    let proxy = Proxy::start(&home, move |request| {
        match (&*request.method, request.nth) {
            // One more than would prove it from nodes that keep that ledger.
            (LOOK_UP, ..=11) => {
                let restart = || {
                    ledger.advance(Duration::from_secs(10)).unwrap();
                    Node::copy_of(&path)
                };
                restarted.get_or_init(restart).answer_keeping(1, request)
            }
            _ => losing_the_send(request),
        }
    });
    assert_eq!(
        spent_during(&home, || drop(run(&proxy, &home, TOP_UP))),
        500
    );
}

#[test]
fn a_cancel_leaves_out_no_stream_that_one_node_has_not_seen() {
    let home = running("");
    let behind = Node::copy_of(home.path());
    home.write("pay.csv", sheet(&["designer", "engineer", "analyst"]));
    home.ok(&format!("{RUN} --amend"));
    let asked = Mutex::new(HashSet::new());
    // After one look at the newest ledger, every question goes to the lagging node first.
    let proxy = Proxy::start(&home, move |request| {
        let is_new = asked.lock().unwrap().insert(request.params.to_string());
        match is_new && !request.is("getLedgerEntries", 1) && request.method != SEND {
            true => behind.answer(request),
            false => request.pass(),
        }
    });
    let cancel = || {
        mentions(
            &run(&proxy, &home, "payroll cancel --run june --yes"),
            &["Cancelled 3 streams"],
        )
    };
    assert_eq!(spent_during(&home, cancel), -9_000);
}

#[test]
fn a_keeper_loses_no_run_to_a_node_that_scans_less() {
    let home = Home::ready();
    let behind = Node::copy_of(home.path());
    home.write("pay.csv", sheet(&["designer"]));
    home.ok(&format!("{RUN} --automatic-withdrawal"));
    home.advance("1h");
    let proxy = Proxy::start(&home, move |request| {
        match (&*request.method, request.nth) {
            ("getEvents", ..=3) => behind.answer(request),
            _ => request.pass(),
        }
    });
    mentions(&run(&proxy, &Home::empty(), "keeper --once"), &["1 paid"]);
}

#[test]
fn a_scan_starts_at_an_edge_of_history_that_moves_with_every_request() {
    let home = running("");
    home.advance("10d");
    home.ok(&RUN.replace("june", "july"));
    let ledger = home.ledger();
    let proxy = Proxy::start(&home, move |request| {
        let newest = ledger.advance(Duration::from_secs(5)).unwrap().sequence;
        let oldest = newest - WEEK + 1;
        match scan_start(request) {
            Some(start) if start < oldest => Reply::Error(
                -32600,
                format!("startLedger must be within the ledger range: {oldest} - {newest}"),
            ),
            _ => request.pass(),
        }
    });
    let client = Client::connect(&proxy.url, PASSPHRASE, Options::default()).unwrap();
    let scan = client
        .scan_events(&home.contract("streaming"), &[symbol("created")], 0)
        .unwrap();
    assert_eq!(scan.events.len(), 1);
    assert!(scan.ledgers.count() > WEEK as usize - 100);
}

#[test]
fn a_scan_covers_what_any_node_keeps_and_says_what_none_does() {
    let home = running("");
    home.advance("1d");
    let (node, is_alone) = (Node::copy_of(home.path()), Arc::new(AtomicBool::new(false)));
    let (newest, short_only) = (node.ledger, is_alone.clone());
    let proxy = Proxy::start(&home, move |request| {
        match request.method == "getEvents" && (request.nth % 3 != 0 || short_only.load(SeqCst)) {
            true => node.answer_keeping(100, request),
            false => request.pass(),
        }
    });
    let client = Client::connect(&proxy.url, PASSPHRASE, Options::default()).unwrap();
    let scan = || {
        let scan = client
            .scan_events(&home.contract("streaming"), &[symbol("created")], 0)
            .unwrap();
        (scan.events.len(), scan.ledgers)
    };
    assert_eq!(scan(), (1, 1..=newest));
    is_alone.store(true, SeqCst);
    assert_eq!(scan(), (0, newest - 99..=newest));
}

#[test]
fn a_full_backlog_is_waited_out() {
    let home = running("--buffer 100");
    let proxy = Proxy::start(&home, |request| match request.nth {
        1 => Reply::Error(
            -32098,
            "rpc queue surpassed queue limit of 1 requests".into(),
        ),
        _ => request.pass(),
    });
    assert_eq!(
        spent_during(&home, || drop(run(&proxy, &home, TOP_UP))),
        500
    );
}

#[test]
fn a_known_run_is_withdrawn_from_while_event_scans_time_out() {
    let home = running("");
    home.advance("10d");
    let proxy = Proxy::start(&home, |request| match &*request.method {
        "getEvents" => Reply::Http("504 Gateway Timeout"),
        _ => request.pass(),
    });
    run(&proxy, &home, "stream withdraw --source designer");
    assert_eq!(home.balance("designer"), 1_000 * USDC);
    // Five minutes of trying would be some thirty.
    assert!(proxy.count("getEvents") <= 8);
}

#[test]
fn a_new_account_is_waited_for_until_a_node_has_it() {
    let home = Home::ready();
    let (behind, ledger, stale_replies) = (
        Node::copy_of(home.path()),
        home.ledger(),
        AtomicUsize::new(0),
    );
    let proxy = Proxy::start(&home, move |request| {
        let is_funded = ledger.clock().unwrap().sequence > behind.ledger;
        match is_funded && stale_replies.fetch_add(1, SeqCst) < 5 {
            true => behind.answer(request),
            false => request.pass(),
        }
    });
    run(&proxy, &home, "account create newcomer --usdc 5");
    assert_eq!(home.balance("newcomer"), 5 * USDC);
}

#[test]
fn a_pool_that_falls_behind_for_good_is_named_and_not_believed() {
    let home = Home::ready();
    let behind = Node::copy_of(home.path());
    home.ok("account create designer --usdc 5");
    let proxy = Proxy::start(&home, move |request| {
        match request.is("getLedgerEntries", 1) {
            true => request.pass(),
            false => behind.answer(request),
        }
    });
    let mut options = Options::default();
    options.patience = Duration::from_secs(1);
    let client = Client::connect(&proxy.url, PASSPHRASE, options).unwrap();
    client.account(&address("designer")).unwrap();
    let balance = client.read(usdc().balance(&address("designer")));
    assert!(
        matches!(balance, Err(Error::Behind { ledger, seen }) if ledger + 1 == seen),
        "{balance:?}"
    );
}

#[test]
fn the_next_command_on_a_machine_does_not_go_back_either() {
    let home = Home::ready();
    home.write("pay.csv", sheet(&["designer"]));
    let behind = Node::copy_of(home.path());
    run(&Proxy::start(&home, Request::pass), &home, RUN);
    let proxy = Proxy::start(&home, move |request| match request.nth {
        ..=5 => behind.answer(request),
        _ => request.pass(),
    });
    mentions(
        &run(&proxy, &home, "payroll status --run june"),
        &["designer"],
    );
}

#[test]
fn a_network_that_was_reset_holds_up_one_command_briefly() {
    let (old, new, laptop) = (Home::ready(), Home::ready(), Home::empty());
    old.advance("10d");
    run(&Proxy::start(&old, Request::pass), &laptop, "account show");
    let proxy = Proxy::start(&new, Request::pass);
    for is_first in [true, false] {
        let output = proxy
            .command(&laptop, "account show --rpc-timeout 4s")
            .output()
            .unwrap();
        assert_eq!(text(&output.stderr).contains("been reset"), is_first);
        mentions(&success(output), &["1,000,000,000.00 USDC"]);
    }
}
