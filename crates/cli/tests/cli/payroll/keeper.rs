//! `payrill keeper`.

use payrill_client::instance_key;
use payrill_client::streaming::Outcome;
use serde_json::json;

use super::*;
use crate::fixture::{address, failure, signer, success, text, usdc};
use crate::mentions;
use crate::proxy::{Proxy, Reply, Request};

const AUTOMATIC: &str = "--automatic-withdrawal";

#[test]
fn it_tops_up_and_then_pays_automatic_streams_only() {
    let home = running("--automatic-withdrawal --buffer 500 --auto-topup");
    home.ok("payroll run pay.csv --run manual --duration 30d --yes");
    home.advance("10d");
    mentions(
        &home.ok("keeper --once"),
        &["4 open streams: 2 topped up, 2 paid, 0 extended, 0 skipped"],
    );
    assert_eq!(
        (home.balance("designer"), home.balance("engineer")),
        (1_000 * USDC, 2_000 * USDC)
    );
    assert_eq!(column(&home, "deposited"), ["1500", "2500"]);

    let before = ledger_number(&home);
    mentions(
        &home.ok("keeper --once --run june"),
        &["2 open streams: 0 topped up, 0 paid"],
    );
    assert_eq!(ledger_number(&home), before);
    mentions(
        &home.fails("keeper --once --run july"),
        &["no run named `july`"],
    );
}

#[test]
fn a_stream_that_cannot_be_paid_or_topped_up_does_not_stop_the_rest() {
    let home = team();
    home.write(
        "pay.csv",
        sheet(&[("absent", "3000"), ("designer", "3000")]),
    );
    home.ok(&format!("{RUN} {AUTOMATIC} --buffer 500 --auto-topup"));
    home.ok("payroll allowance --set 0 --yes");
    home.advance("10d");
    let output = home.command("keeper --once").output().unwrap();
    mentions(
        &text(&output.stderr),
        &[
            "could not top up 2 streams",
            "could not pay 1 stream",
            "absent in `june`",
        ],
    );
    success(output);
    assert_eq!(home.balance("designer"), 500 * USDC);
}

#[test]
fn a_stream_that_fails_its_whole_batch_is_left_out() {
    let home = team();
    home.write(
        "pay.csv",
        sheet(&["analyst", "designer", "engineer", "support"].map(|name| (name, "300"))),
    );
    home.ok(&format!("{RUN} {AUTOMATIC}"));
    home.advance("10d");
    let bad = streams(&home)[1].id;
    let proxy = Proxy::start(&home, move |request| {
        let call = (request.method == "simulateTransaction")
            .then(|| format!("{:?}", request.transaction()));
        match call.is_some_and(|call| {
            call.contains("withdraw_all_streams") && call.contains(&hex::encode(bad))
        }) {
            true => Reply::Result(json!({ "error": "HostError: Error(Contract, #5106)" })),
            false => request.pass(),
        }
    });
    let output = proxy.command(&home, "keeper --once").output().unwrap();
    mentions(
        &text(&output.stderr),
        &["designer in `june`: The token moved the wrong amount"],
    );
    mentions(&success(output), &["3 paid, 0 extended, 1 skipped"]);
    assert_eq!(column(&home, "withdrawn"), ["100", "0", "100", "100"]);
}

#[test]
fn it_extends_streams_and_the_contract_before_they_are_archived() {
    let home = team();
    home.ok(&RUN.replace("30d", "4y"));
    home.advance("89d");
    mentions(&home.ok("keeper --once"), &["0 extended"]);
    home.advance("2d");
    mentions(&home.ok("keeper --once"), &["2 extended"]);
    home.advance("100d");

    let ((_server, client), contract) = (home.serve(), streaming(&home));
    let mut keys = vec![
        instance_key(&contract.0),
        contract.run_key(&address("employer"), "june").unwrap(),
    ];
    keys.extend(
        streams(&home)
            .iter()
            .map(|stream| contract.stream_key(&stream.id)),
    );
    for entry in client.entries(&keys).unwrap() {
        assert!(entry.unwrap().live_until.unwrap() > ledger_number(&home));
    }
}

#[test]
fn on_another_machine_it_takes_up_the_runs_that_name_it_and_no_others() {
    let home = running(AUTOMATIC);
    home.ok("payroll run pay.csv --run manual --duration 30d --yes");
    let (proxy, elsewhere) = (Proxy::start(&home, Request::pass), Home::empty());
    for _ in 0..2 {
        home.advance("5d");
        let output = proxy.command(&elsewhere, "keeper --once").output().unwrap();
        mentions(&success(output), &["2 open streams: 0 topped up, 2 paid"]);
    }
}

#[test]
fn a_round_that_the_network_spoils_fails() {
    let home = running(AUTOMATIC);
    home.advance("1d");
    let proxy = Proxy::start(&home, |request| match request.method.as_str() {
        "sendTransaction" => Reply::Http("403 Forbidden"),
        _ => request.pass(),
    });
    let output = proxy.command(&home, "keeper --once").output().unwrap();
    mentions(
        &failure(output),
        &["run `june`", "HTTP 403", "not completed"],
    );
}

#[cfg(unix)]
#[test]
fn it_loops_until_a_signal_and_then_stops_cleanly() {
    use nix::sys::signal::{Signal, kill};
    use std::io::{BufRead, BufReader};
    use std::process::Stdio;

    for signal in [Signal::SIGINT, Signal::SIGTERM] {
        let home = running(AUTOMATIC);
        let mut command = home.command("keeper --interval 1s");
        let mut keeper = command
            .stdout(Stdio::piped())
            .stderr(Stdio::null())
            .spawn()
            .unwrap();
        let mut rounds = BufReader::new(keeper.stdout.take().unwrap())
            .lines()
            .map(Result::unwrap);
        let first = rounds.next();
        home.advance("10d");
        let has_paid = rounds
            .by_ref()
            .take(60)
            .any(|round| round.contains("2 paid"));
        kill(nix::unistd::Pid::from_raw(keeper.id() as i32), signal).unwrap();
        assert!(keeper.wait().unwrap().success());
        mentions(&first.unwrap(), &["0 paid"]);
        assert!(has_paid);
    }
}

#[test]
fn it_warns_of_events_that_it_missed_and_takes_up_a_run_that_is_named_once() {
    let home = team();
    let (proxy, elsewhere) = (Proxy::start(&home, Request::pass), Home::empty());
    let round = |flags: &str| {
        let words = format!("keeper --once {flags}");
        let output = proxy.command(&elsewhere, &words).output().unwrap();
        text(&output.stderr) + &success(output)
    };
    round("");
    home.ok(&format!("{RUN} {AUTOMATIC}"));
    home.advance("10d");
    mentions(&round(""), &["were missed", "0 open streams"]);
    round("--run june");
    let later = round("");
    mentions(&later, &["2 open streams"]);
    assert!(!later.contains("missed"), "{later}");
}

#[test]
fn it_pays_a_former_receiver_once_they_can_receive() {
    let home = team();
    home.write("pay.csv", sheet(&[("temp", "3000")]));
    home.ok(&format!("{RUN} {AUTOMATIC} --transferable-by sender"));
    home.advance("10d");
    let ((_server, client), id) = (home.serve(), streams(&home)[0].id);
    let (from, to) = (address("employer"), address("analyst"));
    let replace = streaming(&home).change_recipient_without_payout(&from, &id, &to);
    client.send(&signer("employer"), replace).unwrap();
    mentions(
        &home.ok("keeper --once"),
        &["0 paid, 0 extended, 1 skipped"],
    );
    home.ok("account create temp");
    mentions(
        &home.ok("keeper --once"),
        &["1 paid, 0 extended, 0 skipped"],
    );
    assert_eq!(home.balance("temp"), 1_000 * USDC);
}

#[test]
fn a_call_lands_although_an_inner_call_wrote_and_then_failed() {
    let home = running("--buffer 500 --auto-topup");
    home.advance("10d");
    let ids: Vec<_> = streams(&home).iter().map(|stream| stream.id).collect();
    let (_server, client) = home.serve();
    let (employer, all) = (signer("employer"), home.balance("employer"));
    client
        .send(
            &employer,
            usdc().transfer(&employer.address(), &address("support"), all),
        )
        .unwrap();

    // The token spends the allowance before it finds the balance short.
    let outcomes = client.send(&signer("keeper"), streaming(&home).trigger_all_topups(&ids));
    assert_eq!(outcomes.unwrap().value, [Outcome::TransferFailed; 2]);
}
