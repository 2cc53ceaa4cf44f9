//! A payroll of 10,000 people, beside one a tenth its size.

use anyhow::{Result, ensure};
use payrill_sandbox::Ledger;
use serde_json::Value;

use crate::report::{Report, size};
use crate::scratch::{Scratch, peak_megabytes};

const RUN: &str = "payroll run payroll.csv --run october-payroll-2026 --duration 30d --yes";

/// Seconds and transactions. The local ledger closes once for each transaction.
fn pay(scratch: &Scratch, people: usize) -> Result<(f64, u32)> {
    scratch.write_sheet(people)?;
    scratch.time("init")?;
    let sequence = || {
        anyhow::Ok(
            Ledger::open(scratch.path().join("sandbox"))?
                .clock()?
                .sequence,
        )
    };
    let before = sequence()?;
    let seconds = scratch.time(RUN)?.seconds;
    Ok((seconds, sequence()? - before))
}

pub fn measure(report: &mut Report) -> Result<()> {
    let people = size(10_000);
    let (tenth_seconds, _) = pay(&Scratch::new()?, people / 10)?;
    let scratch = Scratch::new()?;
    let (seconds, transactions) = pay(&scratch, people)?;
    report.record("payroll_people", people as f64);
    report.at_most("payroll_transactions", transactions.into(), 70.0);
    report.at_most("payroll_seconds", seconds, 30.0);
    report.at_most("payroll_peak_megabytes", peak_megabytes()?, 300.0);
    report.at_most(
        "payroll_time_for_ten_times_the_rows",
        seconds / tenth_seconds,
        13.0,
    );

    let status = scratch.time("payroll status --run october-payroll-2026 --json")?;
    let count = serde_json::from_str::<Value>(&status.stdout)?["count"].take();
    ensure!(
        count == people,
        "the ledger holds {count} of {people} streams"
    );
    report.record("payroll_status_seconds", status.seconds);
    Ok(())
}
