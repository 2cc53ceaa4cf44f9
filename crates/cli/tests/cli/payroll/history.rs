//! One month after another: what changed, late hires, and finding a run again.

use super::*;
use crate::fixture::{failure, success, text};
use crate::mentions;
use crate::proxy::{Proxy, Reply};

const DAY: u64 = 86_400;

/// All that a command prints, which must succeed.
#[track_caller]
fn says(home: &Home, words: &str) -> String {
    let output = home.command(words).output().unwrap();
    text(&output.stderr) + &success(output)
}

#[test]
fn the_preview_shows_the_people_and_what_differs_from_the_last_run() {
    let home = team();
    let first = [
        ("analyst", "1"),
        ("designer", "3000"),
        ("engineer", "6000"),
        ("gone", "5"),
    ];
    home.write("pay.csv", sheet(&first));
    let first = says(&home, RUN);
    mentions(
        &first,
        &[
            &format!("designer  {}  3,000.00\n", address("designer")),
            "about 5s on a network",
        ],
    );
    assert!(!first.contains("Change"), "{first}");

    home.advance("30d");
    let (old, thief) = (
        address("engineer").to_string(),
        address("thief").to_string(),
    );
    let july = sheet(&[
        ("analyst", "1"),
        ("designer", "3100"),
        ("engineer", "6000"),
        ("support", "7"),
    ]);
    home.write("pay.csv", july.replace(&old, &thief));
    let preview = home.ok(&RUN.replace("june", "july --dry-run"));
    mentions(
        &preview,
        &["1 changed address, 1 newcomer, 1 changed amount, 1 person left out since `june`"],
    );
    let rows = preview.lines().skip(1).take(4);
    let rows = Vec::from_iter(rows.map(|row| Vec::from_iter(row.split_whitespace()).join(" ")));
    assert_eq!(
        rows,
        [
            format!("engineer {thief} 6,000.00 was to {old}"),
            format!("support {} 7.00 new", address("support")),
            format!("designer {} 3,100.00 was 3,000.00", address("designer")),
            format!("analyst {} 1.00", address("analyst")),
        ]
    );
}

#[test]
fn the_question_follows_the_first_of_many_and_a_dry_run_lists_them_all() {
    let home = Home::ready();
    home.write("pay.csv", crowd(0..30));
    let asked = home.fails("payroll run pay.csv --run june --duration 30d");
    mentions(&asked, &["p19 ", "and 10 others, which --dry-run lists"]);
    mentions(&home.ok(&format!("{RUN} --dry-run")), &["p29 "]);
}

#[test]
fn a_run_that_nearly_repeats_one_that_is_still_going_is_pointed_out() {
    let home = running("");
    home.write(
        "pay.csv",
        sheet(&[
            ("designer", "3000.01"),
            ("engineer", "6000"),
            ("support", "1"),
        ]),
    );
    let again = RUN.replace("june", "june-fixed --dry-run");
    mentions(
        &says(&home, &again),
        &["the run `june` already pays 2 of the sheet's 3 people"],
    );
    home.ok("payroll cancel --run june --yes");
    assert!(!says(&home, &again).contains("already pays"));
}

#[test]
fn runs_are_listed_and_one_person_is_picked_from_status_and_report() {
    let home = running("");
    home.advance("30d");
    home.ok(&RUN.replace("june", "july"));
    let runs = home.json("payroll list")["runs"].take();
    let cells = |run: usize| {
        ["run", "status", "total", "earned"]
            .map(|field| runs[run][field].as_str().unwrap().to_owned())
    };
    assert_eq!(
        [cells(0), cells(1)],
        [
            ["june", "completed", "9000", "9000"],
            ["july", "streaming", "9000", "0"]
        ]
    );
    mentions(&home.ok("payroll list"), &["june", "9,000.00 USDC"]);
    assert_eq!(
        home.ok("payroll list --source analyst"),
        "No runs were found.\n"
    );

    let status = home.json("payroll status --run june --id engineer");
    assert_eq!(
        (&status["total"], &status["missing"]),
        (&"6000".into(), &0.into())
    );
    assert_eq!(
        home.ok("payroll report --run june --id engineer")
            .lines()
            .count(),
        2
    );
    mentions(
        &home.fails("payroll status --run june --id nobody"),
        &["nobody with the id"],
    );
}

#[test]
fn a_late_hire_needs_only_their_row_and_their_start() {
    let home = running("--frequency 1d --no-pause --automatic-withdrawal");
    let run = streams(&home).remove(0);
    let start = run.terms.start_time + 10 * DAY;
    home.write("hire.csv", sheet(&[("analyst", "2000")]));
    let hire = format!(
        "payroll run hire.csv --run june --yes --start {}",
        jiff::Timestamp::from_second(start as i64).unwrap()
    );
    mentions(&home.fails(&format!("{hire} --duration 20d")), &["--amend"]);
    mentions(&home.ok(&format!("{hire} --amend")), &["Started 1 stream "]);
    mentions(
        &home.ok(&format!("{hire} --amend")),
        &["complete, with 3 streams"],
    );

    let hired = streams(&home).remove(0);
    assert_eq!(
        (hired.terms.start_time, hired.end_time),
        (start, run.end_time)
    );
    let terms = hired.terms;
    assert_eq!(
        (
            terms.accrual_frequency,
            terms.pausable,
            terms.automatic_withdrawal
        ),
        (DAY, false, true)
    );
    assert_eq!(home.json("payroll status --run june")["missing"], 0);
    assert_eq!(spent(&home), 11_000 * USDC);
}

#[test]
fn a_mistyped_id_does_not_pass_for_a_late_hire() {
    let home = running("");
    let mistyped = |rows: &[(&str, &str)]| {
        home.write("pay.csv", sheet(rows).replace("designer,", "desinger,"))
    };
    mistyped(&[("designer", "3000"), ("engineer", "6000")]);
    mentions(
        &home.fails(&format!("{RUN} --amend")),
        &["designer: on the ledger, but not in the sheet"],
    );
    mistyped(&[("designer", "3000")]);
    mentions(
        &home.fails(&format!("{RUN} --amend")),
        &["(desinger): the run pays this address under another id"],
    );
    home.write(
        "pay.csv",
        format!("receiver,amount\n{},3000", address("designer")),
    );
    home.advance("31d");
    mentions(
        &home.fails(&format!("{RUN} --amend --allow-ended")),
        &["under another id"],
    );
}

#[test]
fn a_top_up_says_why_it_did_nothing() {
    let home = running("--buffer 3000");
    mentions(
        &says(&home, "payroll top-up --run june --refill"),
        &[
            "1 stream: funded in full already",
            "1 stream: no arrears, and a full buffer",
        ],
    );
    home.ok("payroll cancel --run june --yes");
    mentions(
        &says(&home, "payroll top-up --run june"),
        &["2 streams: cancelled"],
    );
}

#[test]
fn run_and_cancel_say_what_a_receiver_forfeits() {
    let home = team();
    mentions(
        &says(
            &home,
            &format!("{RUN} --frequency 30d --transferable-by sender"),
        ),
        &["forfeits up to 30d of pay"],
    );
    home.advance("29d");
    mentions(
        &home.fails("payroll cancel --run june"),
        &[
            "2 people would forfeit 8,700.00 USDC",
            "designer: 2,900.00 USDC for 29d",
        ],
    );
    mentions(
        &home.fails("stream transfer --run june --id designer --to analyst"),
        &["the new receiver also gets 2,900.00 USDC for the 29d"],
    );
    mentions(
        &home.fails("stream cancel --run june --id engineer"),
        &["forfeit 5,800.00 USDC"],
    );
}

#[test]
fn a_run_that_this_machine_knows_is_withdrawn_from_while_the_server_gives_no_events() {
    let home = running("");
    home.advance("10d");
    let proxy = Proxy::start(&home, |request| match request.method.as_str() {
        "getEvents" => Reply::Silence,
        _ => request.pass(),
    });
    let output = proxy
        .command(&home, "stream withdraw --source designer --rpc-timeout 5s")
        .output()
        .unwrap();
    mentions(&text(&output.stderr), &["the server gave no events"]);
    success(output);
    assert_eq!(home.balance("designer"), 1_000 * USDC);
}

#[test]
fn a_leavers_dates_do_not_stand_for_the_runs() {
    let home = Home::ready();
    let now = home.ledger().clock().unwrap().time;
    let at = |days: u64| jiff::Timestamp::from_second((now + days * DAY) as i64).unwrap();
    let row = |name: &str, days| format!("{name},{},30,{}\n", address(name), at(days));
    let rows = [row("designer", 30), row("engineer", 30), row("support", 5)];
    home.write(
        "pay.csv",
        format!("id,receiver,amount,end\n{}", rows.concat()),
    );
    home.ok(RUN);
    home.advance("6d");
    home.write("pay.csv", sheet(&[("designer", "30"), ("engineer", "30")]));
    mentions(
        &says(&home, &RUN.replace("june", "June --dry-run")),
        &["the run `june` already pays"],
    );
    home.write("hire.csv", sheet(&[("analyst", "24")]));
    home.ok(&format!(
        "payroll run hire.csv --run june --amend --start {} --yes",
        at(6)
    ));
    assert_eq!(streams(&home)[0].end_time, now + 30 * DAY);
}

#[test]
fn a_cancel_fails_if_the_run_gained_streams_that_it_did_not_see() {
    let home = std::sync::Arc::new(running(""));
    home.write("hire.csv", sheet(&[("analyst", "24")]));
    let office = home.clone();
    let proxy = Proxy::start(&home, move |request| {
        if request.calls("cancel_all_streams") && streams(&office).len() == 2 {
            office.ok("payroll run hire.csv --run june --amend --yes");
        }
        request.pass()
    });
    let mut cancel = proxy.command(&home, "payroll cancel --run june --yes");
    mentions(
        &failure(cancel.output().unwrap()),
        &["gained 1 stream meanwhile", "Cancelled: designer, engineer"],
    );
}
