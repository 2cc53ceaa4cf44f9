//! `payrill proposal send`.

use std::process::Stdio;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc;
use std::time::Duration;

use payrill_client::payment;
use payrill_client::salary::Salary;
use payrill_client::streaming::Streaming;
use payrill_client::xdr::{Asset, SorobanTransactionData};
use payrill_sandbox::PASSPHRASE;
use serde_json::json;

use super::crafting::{add_step, edit_steps};
use super::scenes::*;
use crate::fixture::{Home, USDC, address, failure, signer, success, usdc, usdc_asset};
use crate::mentions;
use crate::proxy::{Proxy, Reply, Request, decode, encode};

#[track_caller]
fn refused(home: &Home, phrases: &[&str]) {
    let before = ledger_number(home);
    mentions(&home.fails(SEND), phrases);
    assert_eq!(ledger_number(home), before);
}

fn signed_run(flags: &str) -> Home {
    let home = treasury();
    propose(&home, &format!("{RUN} {flags}"));
    sign(&home);
    home
}

#[test]
fn too_little_weight_is_refused_before_anything_is_sent() {
    let home = treasury();
    propose(&home, RUN);
    refused(&home, &["weigh 0", "needs 2"]);
    let signed = home.ok("proposal sign p.json --source ben --yes");
    mentions(&signed, &["still needs a weight of 1"]);
    refused(&home, &["weigh 1", "needs 2"]);
}

#[test]
fn approvals_outlive_other_transactions_and_are_sent_once_from_any_machine() {
    let home = signed_run("--auto-topup --buffer 1000");
    home.ok("proposal sign p.json --source cat --yes");
    administer(
        &home,
        vec![payment(&address("keeper"), &Asset::Native, 1).unwrap()],
    );
    home.advance("6d");
    mentions(&home.ok(SEND), &["Sent 2 transactions"]);
    assert_eq!(spent(&home), 2_000);

    let (before, proxy) = (ledger_number(&home), Proxy::start(&home, Request::pass));
    for machine in [&home, &elsewhere(&home)] {
        let again = success(proxy.command(machine, SEND).output().unwrap());
        mentions(&again, &["Nothing was sent"]);
    }
    assert_eq!(ledger_number(&home), before);
}

#[test]
fn a_killed_send_is_finished_from_another_machine() {
    let home = treasury();
    let transactions = propose_narrowly(&home, 7, "");
    sign(&home);
    let (before, (reached, arrival)) = (ledger_number(&home), mpsc::channel());
    let dying = Proxy::start(&home, move |request| {
        let reply = request.pass();
        match request.is("sendTransaction", 2) {
            true => reached.send(()).map_or(Reply::HangUp, |()| Reply::Silence),
            false => reply,
        }
    });
    let mut child = dying
        .command(&home, SEND)
        .stderr(Stdio::null())
        .spawn()
        .unwrap();
    let arrived = arrival.recv_timeout(Duration::from_secs(300));
    child.kill().unwrap();
    child.wait().unwrap();
    arrived.unwrap();

    let other = elsewhere(&home);
    let sent = success(
        dying
            .command(&other, "proposal send p.json -s analyst -y")
            .output()
            .unwrap(),
    );
    mentions(&sent, &["2 had been sent before"]);
    assert_eq!(
        (spent(&home), ledger_number(&home) - before),
        (700, transactions)
    );
}

#[test]
fn a_step_that_another_payer_sends_meanwhile_counts_as_sent() {
    let home = signed_run("");
    let (rival, direct) = (elsewhere(&home), Proxy::start(&home, Request::pass));
    let racing = Proxy::start(&home, move |request| {
        if request.is("sendTransaction", 1) {
            success(
                direct
                    .command(&rival, "proposal send p.json -s analyst -y")
                    .output()
                    .unwrap(),
            );
        }
        request.pass()
    });
    let sent = success(racing.command(&home, SEND).output().unwrap());
    mentions(&sent, &["Sent 0 transactions", "1 had been sent before"]);
    assert_eq!(spent(&home), 9_000);
}

#[test]
fn a_proposal_lasts_a_week_unless_told_otherwise() {
    for (flags, early) in [("", "6d23h"), ("--expires 3h", "2h")] {
        let home = signed_run(flags);
        home.advance(early);
        mentions(&home.fails("proposal send p.json"), &["give --yes"]);
        home.advance("1h");
        refused(&home, &["expired after ledger"]);
    }
    let home = treasury();
    for expiry in ["1s", "1y"] {
        let error = home.fails(&format!("{RUN} --propose p.json --expires {expiry}"));
        mentions(&error, &["lasts from a minute to 179d"]);
    }
}

#[test]
fn taking_a_signer_off_the_account_calls_a_proposal_off() {
    let home = signed_run("");
    administer(&home, vec![weight("ben", 0)]);
    refused(&home, &["weigh 1", "signers have changed"]);
    home.ok("proposal sign p.json --source cat --yes");
    home.ok(SEND);
    assert_eq!(spent(&home), 9_000);
}

#[test]
fn a_balance_that_covers_only_some_steps_sends_none() {
    let home = treasury();
    propose_narrowly(&home, 7, "");
    sign(&home);
    let nearly_all = ((FUNDS - 600) * USDC) as i64;
    administer(
        &home,
        vec![payment(&address("employer"), &usdc_asset(), nearly_all).unwrap()],
    );
    refused(&home, &["needs 700.00 USDC", "holds 600.00 USDC"]);
}

#[test]
fn a_fee_that_came_after_the_signatures_is_not_paid() {
    for flags in ["", "--envelopes"] {
        let home = signed_run(flags);
        let (server, client) = home.serve();
        let streaming = Streaming(home.contract("streaming"));
        let mut fees = client.read(streaming.get_config()).unwrap().fees;
        fees.stream_token_fee = 50;
        client
            .send(&signer("admin"), streaming.set_fee_config(&fees))
            .unwrap();
        drop(server);
        refused(&home, &["step 1 of 1", "more or less than was signed"]);
    }
}

#[test]
fn another_networks_proposal_is_neither_signed_nor_sent() {
    let home = signed_run("");
    let foreign = Proxy::start(&home, |request| match request.method.as_str() {
        "getNetwork" => Reply::Result(json!({ "passphrase": "Elsewhere" })),
        _ => request.pass(),
    });
    let payer = "SBGWSG6BTNCKCOB3DIFBGCVMUPQFYPA2G4O34RMTB343OYPXU5DJDVMN";
    let network = format!("--rpc-url {} --network-passphrase Elsewhere", foreign.url);
    for verb in ["sign", "send"] {
        let words = format!("proposal {verb} p.json --yes --source {payer} {network}");
        let error = failure(home.command(&words).output().unwrap());
        mentions(&error, &[PASSPHRASE, "not \"Elsewhere\""]);
    }
}

#[test]
fn an_employer_pays_the_fee_of_a_withdrawal() {
    let home = treasury();
    home.ok(&format!("{RUN} {BY_TWO}"));
    let (server, client) = home.serve();
    let spare = client.spendable_xlm(&address("designer")).unwrap() as i64 - 100;
    let all = payment(&address("keeper"), &Asset::Native, spare).unwrap();
    client.send_classic(&signer("designer"), vec![all]).unwrap();
    drop(server);
    home.advance("10d");
    mentions(
        &home.fails("stream withdraw --source designer"),
        &["too little XLM"],
    );

    let before = lumens(&home, "designer");
    propose(
        &home,
        "stream withdraw --source designer --sign-with designer --yes",
    );
    home.ok(&format!("proposal send p.json --source treasury {BY_TWO}"));
    assert_eq!(
        (home.balance("designer"), lumens(&home, "designer")),
        (1_000 * USDC, before)
    );
}

#[test]
fn a_call_that_needs_no_approval_is_sent_unsigned_and_once() {
    let home = treasury();
    home.ok(&format!("{RUN} {BY_TWO}"));
    home.ok(&format!(
        "payroll cancel --run june --no-payout --source treasury {BY_TWO}"
    ));
    let proposed = propose(&home, "payroll cancel --run june --source treasury");
    mentions(&proposed, &["anyone may do this", "none is needed"]);
    mentions(&home.ok(SEND), &["Sent 2 transactions"]);
    mentions(&home.ok(SEND), &["Nothing was sent"]);
    assert_eq!(spent(&home), 0);
}

#[test]
fn streams_that_a_batch_passes_over_are_named() {
    let home = treasury();
    home.ok(&format!("{RUN} {BY_TWO} --cancelable-by neither"));
    let proposed = propose(
        &home,
        "payroll cancel --run june --id designer --source treasury",
    );
    mentions(
        &proposed,
        &["warning: designer: its terms do not allow that"],
    );
    sign(&home);
    mentions(
        &home.fails(SEND),
        &["designer: its terms do not allow that"],
    );
}

#[test]
fn what_was_passed_over_is_named_though_a_later_step_stops() {
    let home = treasury();
    home.ok(&format!("{RUN} {BY_TWO} --cancelable-by neither"));
    propose(
        &home,
        "payroll cancel --run june --id designer --source treasury",
    );
    let payment = usdc().transfer(&address("treasury"), &address("eve"), USDC);
    add_step(&home, payment.foreseen().unwrap());
    sign(&home);
    let warning = "warning: designer: its terms do not allow that";
    mentions(&home.fails(SEND), &[warning, "sending stopped"]);
    home.ok("account create eve --usdc 1");
    mentions(&home.fails(SEND), &[warning, "passed over 1"]);
    assert_eq!(spent(&home), 9_001);
}

#[test]
fn a_refused_step_is_not_taken_for_sent_when_a_later_one_is() {
    let home = treasury();
    propose(&home, RUN);
    let missing = Salary(home.contract("salary")).top_up(7, None);
    add_step(&home, missing.foreseen().unwrap());
    edit_steps(&home, |steps| {
        steps.reverse();
        steps[0]["needs_approval"] = false.into();
    });
    sign(&home);
    for _ in 0..2 {
        mentions(&home.fails(SEND), &["warning: step 1 of 2"]);
        assert_eq!(spent(&home), 9_000);
    }
}

#[test]
fn an_expired_proposal_is_not_said_to_be_unpaid() {
    let home = treasury();
    propose(&home, &format!("{RUN} --expires 1h"));
    let payment = usdc().transfer(&address("treasury"), &address("eve"), USDC);
    add_step(&home, payment.foreseen().unwrap());
    sign(&home);
    home.fails(SEND);
    home.advance("30d");
    refused(
        &home,
        &["all of them may have been", "has noted these as sent: 1."],
    );
    let proxy = Proxy::start(&home, Request::pass);
    let error = failure(proxy.command(&elsewhere(&home), SEND).output().unwrap());
    mentions(&error, &["no longer shows which of its steps were sent"]);
    assert!(!error.contains("propose what is left"), "{error}");
}

#[test]
fn the_payer_is_shown_the_fees_of_all_steps_and_pays_no_more() {
    let home = signed_run("--auto-topup --buffer 1000 --envelopes");
    mentions(
        &home.fails("proposal send p.json"),
        &[": up to ", "XLM for 2 transactions"],
    );

    let home = signed_run("");
    let is_estimated = AtomicBool::new(false);
    let dearer = Proxy::start(&home, move |request| {
        let mut result = request.forward();
        if request.calls("create_multiple_streams") && is_estimated.swap(true, Ordering::Relaxed) {
            let mut data: SorobanTransactionData = decode(&result["transactionData"]);
            data.resource_fee = data.resource_fee * 3 + 20_000_000;
            result["transactionData"] = encode(&data);
        }
        Reply::Result(result)
    });
    let error = failure(dearer.command(&home, SEND).output().unwrap());
    mentions(&error, &["it stops short of", "far above what was shown"]);
    assert_eq!(spent(&home), 0);
}
