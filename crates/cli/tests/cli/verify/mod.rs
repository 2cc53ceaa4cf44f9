//! `payrill verify`, against the local ledger and against nodes that misreport it.

mod deployment;
mod entries;
mod node;
mod payroll;
mod storage;

use serde_json::Value;

use crate::fixture::{Home, address, text};

const VERIFIED: i32 = 0;
const FAILED: i32 = 1;
const COULD_NOT_TELL: i32 = 2;

const VERIFY: &str = "verify payroll pay.csv --run march";
const PEOPLE: [&str; 2] = ["analyst,1000", "designer,2000.50"];

/// Writes `pay.csv` from rows such as `analyst,1000`, whose id also names their receiver.
/// `YEAR` is the year after next.
fn write_sheet(home: &Home, rows: &[&str]) {
    let year = (jiff::tz::Offset::UTC
        .to_datetime(jiff::Timestamp::now())
        .year()
        + 2)
    .to_string();
    let row = |row: &&str| {
        format!(
            "{},{}\n",
            address(row.split(',').next().unwrap()),
            row.replace("YEAR", &year)
        )
    };
    home.write(
        "pay.csv",
        format!(
            "wallet,id,amount,start,end\n{}",
            String::from_iter(rows.iter().map(row))
        ),
    );
}

/// A home in which `rows` have been paid as the run `march`.
fn paid(rows: &[&str], flags: &str) -> Home {
    let home = Home::ready();
    write_sheet(&home, rows);
    home.ok(&format!(
        "payroll run pay.csv --run march --duration 30d --yes {flags}"
    ));
    home
}

/// Runs a command that must exit with `status` and say each of `phrases`, on either stream.
#[track_caller]
fn expect(home: &Home, words: &str, status: i32, phrases: &[&str]) -> String {
    let output = home.command(words).output().unwrap();
    let said = text(&output.stdout) + &text(&output.stderr);
    assert_eq!(output.status.code(), Some(status), "{said}");
    for phrase in phrases {
        assert!(said.contains(phrase), "no {phrase:?} in:\n{said}");
    }
    said
}

#[track_caller]
fn expect_json(home: &Home, words: &str, status: i32) -> Value {
    let output = home.command(words).arg("--json").output().unwrap();
    assert_eq!(
        output.status.code(),
        Some(status),
        "{}",
        text(&output.stderr)
    );
    serde_json::from_slice(&output.stdout).unwrap()
}
