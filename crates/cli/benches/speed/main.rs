//! Times the real `payrill` binary on a local ledger, and holds it to its targets.
//!
//! `cargo bench --bench speed [-- SUITE…]`. Built without optimisation, as by
//! `cargo test --bench speed`, it runs at a small size and judges nothing.

mod check;
mod payroll;
mod report;
mod scratch;
mod verify;

use std::process::ExitCode;

use anyhow::Result;

use report::Report;

type Suite = fn(&mut Report) -> Result<()>;

// The payroll comes first: peak memory is read as the largest of any command so far.
const SUITES: [(&str, Suite); 3] = [
    ("payroll", payroll::measure),
    ("check", check::measure),
    ("verify", verify::measure),
];

fn main() -> Result<ExitCode> {
    let chosen: Vec<_> = std::env::args()
        .skip(1)
        .filter(|word| !word.starts_with('-'))
        .collect();
    let mut report = Report::default();
    for (name, measure) in SUITES {
        if chosen.is_empty() || chosen.iter().any(|word| word == name) {
            measure(&mut report)?;
        }
    }
    report.finish()
}
