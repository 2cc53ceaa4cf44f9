//! Commands that are killed with a transaction in flight, or that race for one sequence number.

use std::process::Stdio;
use std::sync::{Barrier, mpsc};
use std::time::Duration;

use payrill_client::payment;
use payrill_client::xdr::Asset;
use serde_json::Value;

use super::scenes::*;
use crate::fixture::{Home, address, failure, signer, success, text};
use crate::mentions;
use crate::proxy::{Proxy, Reply, Request};

/// Kills a top-up as it sends, and returns the send, which no ledger has seen.
fn killed_top_up(home: &Home) -> Value {
    let (reached, arrival) = mpsc::channel();
    let proxy = Proxy::start(home, move |request| match request.method == SEND {
        true => reached
            .send(request.params.clone())
            .map_or(Reply::HangUp, |()| Reply::Silence),
        false => request.pass(),
    });
    let mut child = proxy
        .command(home, TOP_UP)
        .stderr(Stdio::null())
        .spawn()
        .unwrap();
    let send = arrival.recv_timeout(Duration::from_secs(120));
    child.kill().unwrap();
    child.wait().unwrap();
    send.unwrap()
}

/// A network on which the killed command's transaction lands at this request.
fn landing_at(home: &Home, method: &'static str, nth: usize) -> Proxy {
    let send = killed_top_up(home);
    Proxy::start(home, move |request| {
        if request.is(method, nth) {
            assert_eq!(request.ask(SEND, send.clone())["status"], "PENDING");
        }
        request.pass()
    })
}

#[test]
fn a_repeat_of_a_call_that_went_through_is_refused_once() {
    let home = running("--buffer 100");
    let proxy = landing_at(&home, "getLedgerEntries", 3);
    let repeat = || proxy.command(&home, TOP_UP).output().unwrap();
    let refused = || {
        mentions(
            &failure(repeat()),
            &["waiting for a transaction", "has already done this"],
        )
    };
    assert_eq!(spent_during(&home, refused), 500);
    assert_eq!(spent_during(&home, || drop(success(repeat()))), 500);
}

#[test]
fn a_repeat_shares_the_sequence_number_of_a_call_that_is_still_undecided() {
    let home = running("--buffer 100");
    let proxy = landing_at(&home, SEND, 1);
    let words = format!("{TOP_UP} --rpc-timeout 4s");
    let repeat = || drop(success(proxy.command(&home, &words).output().unwrap()));
    assert_eq!(spent_during(&home, repeat), 500);
}

#[test]
fn a_repeat_goes_ahead_once_the_killed_call_has_expired() {
    let home = running("--buffer 100");
    killed_top_up(&home);
    home.advance("1m");
    let repeat = || {
        let output = Proxy::start(&home, Request::pass)
            .command(&home, TOP_UP)
            .output()
            .unwrap();
        mentions(
            &text(&output.stderr),
            &["of an interrupted command had no effect"],
        );
        success(output);
    };
    assert_eq!(spent_during(&home, repeat), 500);
}

#[test]
fn two_equal_orders_at_once_are_two_transactions() {
    let home = running("--buffer 100");
    let both_signed = Barrier::new(2);
    let proxy = Proxy::start(&home, move |request| {
        if request.method == SEND && request.nth <= 2 {
            both_signed.wait();
        }
        request.pass()
    });
    let order = || {
        proxy
            .command(&home, TOP_UP)
            .stdout(Stdio::piped())
            .stderr(Stdio::piped())
            .spawn()
            .unwrap()
    };
    let both = || {
        for child in [order(), order()] {
            mentions(
                &success(child.wait_with_output().unwrap()),
                &["500.00 USDC"],
            );
        }
    };
    assert_eq!(spent_during(&home, both), 1_000);
}

#[test]
fn a_lost_send_is_signed_again_once_another_is_shown_to_have_taken_its_number() {
    let home = running("--buffer 100");
    let (_server, rival) = home.serve();
    let proxy = Proxy::start(&home, move |request| {
        if !request.is(SEND, 1) {
            return request.pass();
        }
        let operation = payment(&address("keeper"), &Asset::Native, 1).unwrap();
        rival
            .send_classic(&signer("employer"), vec![operation])
            .unwrap();
        Reply::HangUp
    });
    let top_up = || drop(success(proxy.command(&home, TOP_UP).output().unwrap()));
    assert_eq!(spent_during(&home, top_up), 500);
    assert_eq!(proxy.count(LOOK_UP), 11);
}

#[test]
fn the_doubt_outlives_a_repeat_that_could_not_settle_it() {
    let home = running("--buffer 100");
    let send = killed_top_up(&home);
    let outage = Proxy::start(&home, move |request| {
        if request.method == "getNetwork" {
            request.ask(SEND, send.clone());
            return request.pass();
        }
        Reply::Http("403 Forbidden")
    });
    let repeats = || {
        failure(outage.command(&home, TOP_UP).output().unwrap());
        let repeat = Proxy::start(&home, Request::pass)
            .command(&home, TOP_UP)
            .output();
        mentions(
            &failure(repeat.unwrap()),
            &["has already done this", "Perhaps changed"],
        );
    };
    assert_eq!(spent_during(&home, repeats), 500);
}

#[test]
fn a_repeat_is_known_although_a_stream_now_lacks_less_than_the_amount() {
    let home = running("--buffer 2300");
    let proxy = landing_at(&home, "getLedgerEntries", 3);
    let repeat = || {
        mentions(
            &failure(proxy.command(&home, TOP_UP).output().unwrap()),
            &["has already done this"],
        )
    };
    assert_eq!(spent_during(&home, repeat), 500);
}
