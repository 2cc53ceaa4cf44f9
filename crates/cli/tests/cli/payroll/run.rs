//! Starting a run.

use std::io::Write;
use std::process::Stdio;

use payrill_client::change_trust;
use payrill_client::streaming::Terms;

use super::*;
use crate::fixture::{failure, success, text, usdc, usdc_asset};
use crate::mentions;

const DAY: u64 = 86_400;

#[test]
fn status_repeats_what_check_read_and_adds_each_streams_state() {
    let home = team();
    home.write("pay.csv", sheet(&[("p2", "3000"), ("p10", "4310.55")]));
    home.ok(RUN);
    home.advance("10d");

    let (check, status) = (
        home.json("payroll check pay.csv"),
        home.json("payroll status --run june"),
    );
    assert_eq!(
        (&status["count"], &status["total"]),
        (&check["count"], &check["total"])
    );
    for row in 0..2 {
        for field in ["id", "receiver", "amount"] {
            assert_eq!(status["lines"][row][field], check["lines"][row][field]);
        }
    }
    assert_eq!(column(&home, "earned"), ["1000.00", "1436.85"]);
    mentions(
        &home.ok("payroll status --run june"),
        &["streaming", "4,310.55", "Total USDC", "2,436.85"],
    );
    mentions(
        &home.fails("payroll status --run july"),
        &["no run named `july`"],
    );
}

#[test]
fn every_flag_reaches_the_streams_terms() {
    let home = team();
    let now = home.ledger().clock().unwrap().time;
    let start = jiff::Timestamp::from_second((now + DAY) as i64).unwrap();
    home.ok(&format!(
        "{RUN} --start {start} --frequency 1h --cliff-percent 12.5 --cliff 1w --no-pause --cancelable-by receiver \
         --transferable-by both --automatic-withdrawal --buffer 25% --auto-topup --sender-id acme"
    ));

    let stream = streams(&home).remove(0);
    assert!(
        stream.terms.sender_id.starts_with("acme#2-"),
        "{}",
        stream.terms.sender_id
    );
    let expected = Terms {
        token: usdc().0,
        payroll_run_id: "june".into(),
        sender_id: stream.terms.sender_id.clone(),
        start_now: false,
        start_time: now + DAY,
        duration: 30 * DAY,
        accrual_frequency: 3_600,
        cliff_percentage: 1_250,
        cliff_time: now + 8 * DAY,
        pausable: false,
        cancelable_by_sender: false,
        cancelable_by_recipient: true,
        transferable_by_sender: true,
        transferable_by_recipient: true,
        automatic_withdrawal: true,
        auto_topup: true,
    };
    assert_eq!(stream.terms, expected);
    assert_eq!((stream.deposited, spent(&home)), (750 * USDC, 2_250 * USDC));
    assert_eq!(home.ok("payroll allowance"), "6,750.00 USDC\n");
}

#[test]
fn a_rows_own_dates_win_over_the_flags() {
    let home = Home::ready();
    let now = home.ledger().clock().unwrap().time;
    let midnight = now / DAY * DAY;
    let date = |days: u64| {
        jiff::Timestamp::from_second((midnight + days * DAY) as i64)
            .unwrap()
            .strftime("%F")
            .to_string()
    };
    let (to, second, ninth) = (address("designer"), date(2), date(9));
    home.write("pay.csv", format!("id,receiver,amount,start,end\na,{to},1,{second},{ninth}\nb,{to},2,{second},\nc,{to},3,,{ninth}\nd,{to},4,,\n"));
    home.ok(RUN);

    let dates: Vec<_> = streams(&home)
        .iter()
        .map(|stream| (stream.terms.start_time, stream.end_time))
        .collect();
    let day = |days: u64| midnight + days * DAY;
    assert_eq!(
        dates,
        [
            (day(2), day(9)),
            (day(2), day(32)),
            (now, day(9)),
            (now, now + 30 * DAY)
        ]
    );
    home.advance("20d");
    mentions(&home.ok(RUN), &["complete, with 4 streams"]);
}

#[test]
fn a_dry_run_shows_the_cost_and_who_cannot_receive_and_sends_nothing() {
    let home = Home::ready();
    let (_server, client) = home.serve();
    client
        .send_classic(&signer("analyst"), vec![change_trust(&usdc_asset(), 10)])
        .unwrap();
    home.write(
        "pay.csv",
        sheet(&[
            ("designer", "3000"),
            ("nobody", "1"),
            ("keeper", "2"),
            ("analyst", "3"),
        ]),
    );
    let before = ledger_number(&home);

    let output = home
        .command(&format!("{RUN} --dry-run --source {}", address("employer")))
        .output()
        .unwrap();
    mentions(
        &text(&output.stderr),
        &[
            "3 people cannot yet receive USDC",
            "does not exist",
            "no trustline",
            "limit is too low",
        ],
    );
    mentions(
        &success(output),
        &[
            "People        4",
            "3,006.00 USDC",
            "XLM to the network",
            "Transactions  1",
        ],
    );
    assert_eq!(ledger_number(&home), before);
}

#[test]
fn it_sends_only_after_a_yes() {
    let home = team();
    let answer = |reply: &str| {
        let mut command = home.command("payroll run pay.csv --run june --duration 30d");
        let mut child = command
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped())
            .spawn()
            .unwrap();
        child
            .stdin
            .take()
            .unwrap()
            .write_all(reply.as_bytes())
            .unwrap();
        child.wait_with_output().unwrap()
    };
    mentions(&failure(answer("")), &["9,000.00 USDC", "give --yes"]);
    mentions(&failure(answer("\n")), &["nothing was sent"]);
    assert_eq!(spent(&home), 0);
    success(answer("Y\n"));
    assert_eq!(spent(&home), 9_000 * USDC);
}

#[test]
fn what_cannot_be_paid_is_refused_before_anything_is_sent() {
    let home = team();
    home.ok("account create startup --usdc 8999.99");
    let contract = home.contract("streaming");
    home.write("lost.csv", format!("{}last,{contract},5\n", crowd(0..2)));
    let before = ledger_number(&home);
    for (flags, cause) in [
        (
            "pay.csv --duration 30d --source startup",
            "needs 9,000.00 USDC",
        ),
        ("pay.csv --duration 30d --source keeper", "no trustline"),
        ("pay.csv --duration 30d --cliff 31d", "the cliff"),
        (
            "pay.csv --duration 30d --frequency 7s",
            "--frequency must be one of: 1s, 1m",
        ),
        (
            "pay.csv --duration 1h --frequency 1d",
            "less than its frequency",
        ),
        ("pay.csv --duration 0s", "is not after its start"),
        ("pay.csv --duration 1mo", "months differ"),
        ("pay.csv --duration 1m", "months or minutes"),
        ("pay.csv --duration 2y --cliff 6m", "months or minutes"),
        (
            "pay.csv --duration 1d --start 1999-01-01T09:00[+02:00]",
            "1999-01-01 07:00 UTC",
        ),
        ("pay.csv --duration 30", "a number and a unit"),
        ("pay.csv --duration 200y", "more than a hundred years"),
        ("pay.csv --end 2001-01-01", "is not after its start"),
        (
            "pay.csv --duration 30d --start 1999-01-01",
            "more than ten years",
        ),
        (
            "pay.csv --duration 30d --start 01/02/2027",
            "a date is written",
        ),
        ("pay.csv --duration 30d --buffer 0", "above zero"),
        ("pay.csv --duration 30d --cliff-percent 101", "above 100"),
        ("pay.csv --duration 30d --auto-topup", "--buffer"),
        ("pay.csv", "--duration"),
        (
            "lost.csv --duration 30d",
            "row 4 (last): its receiver is the token or the streaming contract",
        ),
    ] {
        mentions(
            &home.fails(&format!("payroll run {flags} --run june --yes")),
            &[cause],
        );
    }
    assert_eq!(ledger_number(&home), before);
}

#[test]
fn pay_in_xlm_leaves_room_for_the_reserve_and_the_fees() {
    let home = team();
    home.write("all.csv", sheet(&[("designer", "9998.49")]));
    let refusal = home.fails("payroll run all.csv --run all --duration 30d --token native --yes");
    mentions(&refusal, &["the XLM balance is too small"]);
    home.ok(&format!("{RUN} --token native"));
    mentions(
        &home.ok("payroll status --run june"),
        &["Total XLM", "9,000.00"],
    );
}

#[test]
fn protocol_fees_are_shown_and_come_on_top() {
    let home = team();
    change_fees(&home, |fees| {
        (fees.stream_token_fee, fees.platform_fee) = (100, USDC);
        fees.fee_recipient = address("analyst");
    });
    mentions(
        &home.ok(&format!("{RUN} --dry-run")),
        &["90.00 USDC and 2.00 XLM to the protocol"],
    );
    home.ok(RUN);
    assert_eq!(spent(&home), 9_090 * USDC);
}

#[test]
fn rows_are_packed_up_to_the_networks_limits() {
    let home = Home::ready();
    home.write("pay.csv", crowd(0..300));
    let before = ledger_number(&home);
    let output = home.command(RUN).output().unwrap();
    mentions(&text(&output.stderr), &["Transactions  2", "and 250 more"]);
    mentions(&success(output), &["300 streams in 2 transactions"]);
    assert_eq!(ledger_number(&home), before + 2);
    assert_paid_once(&home, 300);
}

#[test]
fn a_report_runs_nothing_in_a_spreadsheet() {
    let home = Home::ready();
    let to = address("designer");
    home.write(
        "pay.csv",
        format!("id,receiver,amount\n\"=1+1\",{to},1.5\n\"a;@b\",{to},2\nZoë,{to},3\n"),
    );
    home.ok(RUN);

    let report = home.ok("payroll report --run june");
    let mut csv = csv::Reader::from_reader(report.strip_prefix('\u{feff}').unwrap().as_bytes());
    assert_eq!(
        Vec::from_iter(csv.headers().unwrap().iter().take(4)),
        ["id", "receiver", "amount", "status"]
    );
    let rows: Vec<_> = csv.records().map(Result::unwrap).collect();
    let cells: Vec<_> = rows.iter().map(|row| (&row[0], &row[2])).collect();
    assert_eq!(cells, [("'=1+1", "1.5"), ("Zoë", "3.0"), ("a;'@b", "2.0")]);
}

#[test]
fn what_looks_like_a_mistake_is_pointed_out() {
    let home = running("");
    let warnings = |flags: &str| {
        let words = format!("payroll run pay.csv --run June --duration 30d --dry-run {flags}");
        text(&home.command(&words).output().unwrap().stderr)
    };
    mentions(
        &warnings(""),
        &["the run `june` already pays this same sheet"],
    );
    home.advance("30d");
    assert!(!warnings("").contains("warning"));
    let past = jiff::Timestamp::from_second(streams(&home)[0].terms.start_time as i64).unwrap();
    mentions(
        &warnings(&format!("--start {past} --allow-ended")),
        &["the start of 2 streams is in the past"],
    );
    home.write("pay.csv", sheet(&[("designer", "€3000")]));
    mentions(&warnings(""), &["paid in USDC, unconverted"]);
    let nowhere = payrill_client::xdr::ContractId([7; 32].into());
    home.write("pay.csv", format!("receiver,amount\n{nowhere},5"));
    mentions(&warnings(""), &["no contract is deployed"]);
}

#[test]
fn the_number_of_transactions_is_foreseen_when_some_rows_have_their_own_dates() {
    let home = Home::ready();
    let (now, to) = (home.ledger().clock().unwrap().time, address("designer"));
    let row = |number: u64| match jiff::Timestamp::from_second((now + number * DAY) as i64) {
        Ok(start) if number >= 50 => format!("p{number},{to},1,{}\n", start.strftime("%F")),
        _ => format!("p{number},{to},1,\n"),
    };
    home.write(
        "pay.csv",
        format!(
            "id,receiver,amount,start\n{}",
            String::from_iter((0..160).map(row))
        ),
    );
    let before = ledger_number(&home);
    let output = home.command(RUN).output().unwrap();
    let sent = ledger_number(&home) - before;
    assert!(sent > 1);
    mentions(&text(&output.stderr), &[&format!("Transactions  {sent}\n")]);
    mentions(&success(output), &["Started 160 streams"]);
}

#[test]
fn a_date_of_hire_does_not_become_a_stream_that_has_ended() {
    let home = Home::ready();
    let now = home.ledger().clock().unwrap().time;
    let hired = jiff::Timestamp::from_second((now - 900 * DAY) as i64).unwrap();
    let (to, hired) = (address("designer"), hired.strftime("%F"));
    home.write(
        "pay.csv",
        format!("wallet,amount,Start_date\n{to},5,{hired}"),
    );
    mentions(
        &home.fails(RUN),
        &["already past", "--ignore-column", "--allow-ended"],
    );
    home.ok(&format!("{RUN} --ignore-column Start_date"));
    assert_eq!(streams(&home)[0].terms.start_time, now);
    home.ok(&RUN.replace("june", "back-pay --allow-ended"));
    assert_eq!(spent(&home), 10 * USDC);
}
