//! The table that `make bench` prints, and the figures it holds to bounds.

use std::{fs, path::Path, process::ExitCode};

use payrill_testkit::meter::Cost;
use serde_json::{Map, Value};

#[derive(Default)]
pub struct Report {
    figures: Map<String, Value>,
    verdicts: Vec<String>,
    misses: usize,
}

impl Report {
    pub fn section(&self, contract: &str, wasm: &[u8]) {
        println!("\n{contract} ({} bytes of WASM)", wasm.len());
        println!(
            "  {:<46}{:>12}{:>14}{:>8}{:>8}  tightest limit",
            "call", "stroops", "instructions", "writes", "events"
        );
    }

    pub fn call(&self, name: &str, cost: Cost) {
        println!(
            "  {name:<46}{:>12}{:>14}{:>8}{:>8}  {:.0}% of {}",
            cost.fee,
            cost.instructions,
            cost.entries_written,
            cost.event_bytes,
            cost.limit_share * 100.0,
            cost.tightest_limit
        );
    }

    pub fn at_most<T: PartialOrd + Into<Value>>(&mut self, key: &str, figure: T, bound: T) {
        let met = figure <= bound;
        self.record(key, figure.into(), format!("at most {}", bound.into()), met);
    }

    pub fn at_least<T: PartialOrd + Into<Value>>(&mut self, key: &str, figure: T, bound: T) {
        let met = figure >= bound;
        self.record(
            key,
            figure.into(),
            format!("at least {}", bound.into()),
            met,
        );
    }

    fn record(&mut self, key: &str, figure: Value, bound: String, met: bool) {
        let verdict = if met { "met" } else { "MISSED" };
        self.verdicts.push(format!(
            "{key:<40}{:>12}  {bound:<20}{verdict}",
            figure.to_string()
        ));
        self.misses += usize::from(!met);
        self.figures.insert(key.to_owned(), figure);
    }

    /// Prints the bounds, writes `costs.json`, and fails if a bound was missed.
    pub fn finish(self) -> ExitCode {
        println!("\nbounds");
        self.verdicts.iter().for_each(|line| println!("  {line}"));
        let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../target/bench");
        fs::create_dir_all(&folder).unwrap();
        let json = format!("{:#}\n", Value::Object(self.figures));
        fs::write(folder.join("costs.json"), json).unwrap();
        if self.misses == 0 {
            ExitCode::SUCCESS
        } else {
            ExitCode::FAILURE
        }
    }
}
