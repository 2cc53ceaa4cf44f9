//! `verify payroll` on a run of 10,000 people, whose streams are a key each, and
//! `payroll status`, which reads the same keys.

use anyhow::{Result, ensure};
use serde_json::Value;

use crate::report::{Report, size};
use crate::scratch::Scratch;

pub fn measure(report: &mut Report) -> Result<()> {
    let people = size(10_000);
    let scratch = Scratch::new()?;
    scratch.write_sheet(people)?;
    scratch.time("init")?;
    scratch.time("payroll run payroll.csv --run october --duration 30d --yes")?;

    // This includes the time that the local ledger takes to answer, over loopback.
    let verified = scratch.time("verify payroll payroll.csv --run october --json")?;
    let count = serde_json::from_str::<Value>(&verified.stdout)?["count"].take();
    ensure!(count == people, "{count} of {people} streams were verified");
    report.record("verify_keys", people as f64);
    report.at_most("verify_seconds", verified.seconds, 2.0);

    let status = scratch.time("payroll status --run october --json")?;
    let ratio = status.seconds / verified.seconds;
    report.at_most("payroll_status_time_over_verify", ratio, 1.5);
    Ok(())
}
