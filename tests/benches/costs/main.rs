//! Meters the built WASM. Name contracts as arguments to meter only those.

mod report;
mod salary;
mod savings;
mod streaming;
mod vault;

use std::process::ExitCode;

use report::Report;

type Measure = fn(&mut Report);

const SUITES: &[(&str, Measure)] = &[
    ("streaming", streaming::measure),
    ("salary", salary::measure),
    ("vault", vault::measure),
    ("savings", savings::measure),
];

fn main() -> ExitCode {
    let chosen: Vec<String> = std::env::args()
        .skip(1)
        .filter(|arg| !arg.starts_with('-'))
        .collect();
    let mut report = Report::default();
    for (name, measure) in SUITES {
        if chosen.is_empty() || chosen.iter().any(|choice| choice == name) {
            measure(&mut report);
        }
    }
    report.finish()
}
