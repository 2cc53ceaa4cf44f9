//! Exactly once: interruptions, rivals and changed sheets.

use std::process::{Child, Stdio};
use std::sync::{Barrier, Mutex, mpsc};

use serde_json::json;

use super::*;
use crate::fixture::{failure, success, text};
use crate::mentions;
use crate::proxy::{Proxy, Reply, Request};

/// Starts a run of ten rows, four to a transaction, and kills it at its `nth`
/// send, which may or may not have reached the ledger. Returns that send.
fn kill_at(home: &Home, nth: usize, is_applied: bool) -> Value {
    let (reached, arrival) = mpsc::channel();
    let proxy = Proxy::start(home, move |request| {
        if !request.is("sendTransaction", nth) {
            return request.pass_narrowly();
        }
        if is_applied {
            request.forward();
        }
        reached.send(request.params.clone()).unwrap();
        Reply::Silence
    });
    home.write("pay.csv", crowd(0..10));
    let mut child = proxy
        .command(home, RUN)
        .stderr(Stdio::null())
        .spawn()
        .unwrap();
    let send = arrival.recv_timeout(std::time::Duration::from_secs(120));
    child.kill().unwrap();
    child.wait().unwrap();
    send.unwrap()
}

fn spawn(mut command: std::process::Command) -> Child {
    command
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap()
}

#[test]
fn a_killed_run_is_finished_from_another_machine_with_the_rows_resorted() {
    for (nth, is_applied, created) in [(1, false, 0), (1, true, 4), (2, false, 4), (3, true, 10)] {
        let home = Home::ready();
        kill_at(&home, nth, is_applied);
        assert_eq!(streams(&home).len(), created);
        home.advance("1h");

        let elsewhere = Home::empty();
        elsewhere.write(
            "pay.csv",
            crowd((0..10).rev())
                .replace(',', ";")
                .replace(";100", ";100,00"),
        );
        success(
            Proxy::start(&home, Request::pass)
                .command(&elsewhere, RUN)
                .output()
                .unwrap(),
        );
        assert_paid_once(&home, 10);
    }
}

#[test]
fn a_killed_runs_last_transaction_may_land_while_the_next_copy_works() {
    let home = Home::ready();
    let in_flight = kill_at(&home, 2, false);
    let proxy = Proxy::start(&home, move |request| {
        if request.is("sendTransaction", 1) {
            assert_eq!(
                request.ask("sendTransaction", in_flight.clone())["status"],
                json!("PENDING")
            );
        }
        request.pass()
    });
    let output = proxy.command(&home, RUN).output().unwrap();
    mentions(&success(output), &["Started 2 streams"]);
    assert_paid_once(&home, 10);
}

#[test]
fn status_says_that_a_run_is_unfinished() {
    let home = Home::ready();
    kill_at(&home, 1, true);
    assert_eq!(home.json("payroll status --run june")["missing"], 6);
    let output = home.command("payroll status --run june").output().unwrap();
    mentions(&text(&output.stderr), &["only 4 of its sheet's 10 rows"]);
}

#[test]
fn an_unfinished_run_is_not_finished_from_another_sheet() {
    let home = Home::ready();
    kill_at(&home, 1, true);
    let last = format!("{},100", address("p9"));
    home.write("pay.csv", crowd(0..10).replace(&last, &format!("{last}0")));
    mentions(
        &home.fails(RUN),
        &["different contents", "stopped after 4 of 10 rows"],
    );
    assert_paid_once(&home, 4);
}

/// Runs two commands so that each has planned, a minute apart, before either sends.
fn race(home: &Home, first: &str, second: &str) -> [std::process::Output; 2] {
    let (planned, arrival) = mpsc::channel();
    let (both_ready, ledger) = (Barrier::new(2), Mutex::new(home.ledger()));
    let proxy = Proxy::start(home, move |request| {
        if request.is("sendTransaction", 1) {
            ledger
                .lock()
                .unwrap()
                .advance(std::time::Duration::from_secs(20))
                .unwrap();
            planned.send(()).unwrap();
        }
        if request.method == "sendTransaction" && request.nth <= 2 {
            both_ready.wait();
        }
        request.pass_narrowly()
    });
    let first = spawn(proxy.command(home, first));
    arrival
        .recv_timeout(std::time::Duration::from_secs(120))
        .unwrap();
    [first, spawn(proxy.command(home, second))].map(|child| child.wait_with_output().unwrap())
}

#[test]
fn two_copies_at_once_make_one_run() {
    let home = Home::ready();
    home.write("pay.csv", crowd(0..14));
    home.write("resorted.csv", crowd((0..14).rev()));
    for output in race(&home, RUN, &RUN.replace("pay.csv", "resorted.csv")) {
        success(output);
    }
    assert_paid_once(&home, 14);
}

#[test]
fn two_sheets_that_race_for_one_name_do_not_both_go_through() {
    let home = Home::ready();
    home.write("pay.csv", crowd(10..20));
    home.write("other.csv", crowd(20..30));
    let outputs = race(&home, RUN, &RUN.replace("pay.csv", "other.csv"));
    let loser = outputs
        .into_iter()
        .find(|output| !output.status.success())
        .unwrap();
    mentions(&failure(loser), &["different contents"]);
    assert!(streams(&home).len() <= 14);
}

#[test]
fn repeating_a_finished_run_sends_nothing() {
    let home = running("--cliff 1d --buffer 50% --auto-topup");
    home.advance("3d");
    home.ok("payroll cancel --run june --id engineer --yes");
    let before = ledger_number(&home);
    mentions(
        &home.ok(&format!("{RUN} --cliff 1d --buffer 50% --auto-topup")),
        &["complete", "Nothing was sent"],
    );
    assert_eq!(ledger_number(&home), before);
}

#[test]
fn other_contents_are_refused_with_the_differences() {
    let home = running("");
    let refusal = |rows: &[(&str, &str)], run: &str| {
        home.write("pay.csv", sheet(rows));
        home.fails(run)
    };
    let (designer, engineer) = (("designer", "3000"), ("engineer", "6000"));
    mentions(
        &refusal(&[("designer", "3000.01"), ("analyst", "5")], RUN),
        &[
            "row 2 (designer): the amount is 3,000.01 USDC here, but 3,000.00 USDC on the ledger",
            "engineer: on the ledger, but not in the sheet",
            "row 3 (analyst): in the sheet, but not in the run",
        ],
    );
    mentions(
        &refusal(&[designer, engineer, ("support", "5")], RUN),
        &["row 4 (support)", "--amend"],
    );
    mentions(
        &refusal(&[designer, engineer], &RUN.replace("30d", "31d --no-pause")),
        &["the duration is 31d here, but 30d", "pausing is off here"],
    );
    home.write(
        "pay.csv",
        sheet(&[designer, engineer]).replace(
            &address("designer").to_string(),
            &address("analyst").to_string(),
        ),
    );
    mentions(
        &home.fails(RUN),
        &[&format!("the receiver is {} here", address("analyst"))],
    );
    assert_eq!(spent(&home), 9_000 * USDC);
}

#[test]
fn amending_adds_only_the_new_rows() {
    let home = Home::ready();
    home.write("pay.csv", crowd(0..2));
    home.ok(RUN);
    home.advance("1d");
    home.write("pay.csv", crowd(0..3));
    mentions(&home.ok(&format!("{RUN} --amend")), &["Started 1 stream "]);
    mentions(&home.ok(RUN), &["complete, with 3 streams"]);
    assert_eq!(spent(&home), 300 * USDC);
}

#[test]
fn a_receiver_changed_since_is_no_difference_from_the_old_sheet_or_the_new() {
    let home = running("--transferable-by receiver");
    home.ok("stream transfer --run june --source designer --to analyst --yes");
    let run = format!("{RUN} --transferable-by receiver");
    mentions(&home.ok(&run), &["complete"]);
    let updated = sheet(&[("designer", "3000"), ("engineer", "6000")]);
    home.write(
        "pay.csv",
        updated.replace(
            &address("designer").to_string(),
            &address("analyst").to_string(),
        ),
    );
    mentions(&home.ok(&run), &["complete"]);
}

#[test]
fn a_run_that_does_not_exist_is_not_amended() {
    let home = running("");
    mentions(
        &home.fails(&RUN.replace("june", "jnue --amend")),
        &["no run named `jnue` to amend"],
    );
    assert_eq!(spent(&home), 9_000 * USDC);
}

#[test]
fn a_run_finished_from_a_smaller_sheet_is_held_to_that_sheet() {
    let home = Home::ready();
    kill_at(&home, 1, true);
    home.write("smaller.csv", crowd(0..9));
    let smaller = RUN.replace("pay.csv", "smaller.csv");
    home.ok(&format!("{smaller} --amend"));
    assert_eq!(home.json("payroll status --run june")["missing"], 0);
    mentions(
        &home.fails(RUN),
        &["(p9): in the sheet, but not in the run"],
    );
    mentions(&home.ok(&smaller), &["complete"]);
    assert_eq!(spent(&home), 900 * USDC);
}

#[test]
fn an_interrupted_run_is_finished_even_after_its_end() {
    let home = Home::ready();
    kill_at(&home, 1, true);
    home.advance("31d");
    home.ok(RUN);
    assert_paid_once(&home, 10);
}

#[test]
fn a_run_that_stops_after_its_approval_does_not_raise_the_allowance_again() {
    let home = running("--buffer 1000 --auto-topup");
    let july = RUN.replace("june", "july --buffer 50% --auto-topup");
    let proxy = Proxy::start(&home, |request| match request.is("sendTransaction", 2) {
        true => Reply::Http("403 Forbidden"),
        false => request.pass(),
    });
    mentions(
        &failure(proxy.command(&home, &july).output().unwrap()),
        &["11,500.00 USDC (now 7,000.00 USDC), which covers the runs `july`, `june`"],
    );
    assert_eq!(home.ok("payroll allowance"), "11,500.00 USDC\n");
    let elsewhere = Home::empty();
    elsewhere.write(
        "pay.csv",
        sheet(&[("designer", "3000"), ("engineer", "6000")]),
    );
    success(proxy.command(&elsewhere, &july).output().unwrap());
    assert_eq!(home.ok("payroll allowance"), "11,500.00 USDC\n");
}
