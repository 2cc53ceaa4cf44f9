//! The table that `make bench` prints, and the figures it holds to targets.

use std::{fs, path::Path, process::ExitCode};

use payrill_testkit::meter::Cost;
use serde_json::{Map, Value};

#[derive(Default)]
pub struct Report {
    figures: Map<String, Value>,
    verdicts: Vec<(String, Verdict)>,
}

#[derive(PartialEq)]
enum Verdict {
    Met,
    OutOfReach,
    Missed,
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

    pub fn at_most<T: PartialOrd + Into<Value>>(&mut self, key: &str, figure: T, target: T) {
        let met = figure <= target;
        self.record(
            key,
            figure.into(),
            format!("at most {}", target.into()),
            met,
        );
    }

    pub fn at_least<T: PartialOrd + Into<Value>>(&mut self, key: &str, figure: T, target: T) {
        let met = figure >= target;
        self.record(
            key,
            figure.into(),
            format!("at least {}", target.into()),
            met,
        );
    }

    /// A target that docs/costs.md shows cannot be met. The `ceiling` guards the figure reached.
    pub fn out_of_reach(&mut self, key: &str, figure: i64, target: i64, ceiling: i64) {
        self.at_most(key, figure, target);
        if let Some((_, verdict @ Verdict::Missed)) = self.verdicts.last_mut()
            && figure <= ceiling
        {
            *verdict = Verdict::OutOfReach;
        }
    }

    fn record(&mut self, key: &str, figure: Value, target: String, met: bool) {
        let line = format!("{key:<40}{:>12}  {target:<20}", figure.to_string());
        self.verdicts
            .push((line, if met { Verdict::Met } else { Verdict::Missed }));
        self.figures.insert(key.to_owned(), figure);
    }

    /// Prints the targets, writes `costs.json`, and fails if a target was missed.
    pub fn finish(self) -> ExitCode {
        println!("\ntargets");
        for (line, verdict) in &self.verdicts {
            let verdict = match verdict {
                Verdict::Met => "met",
                Verdict::OutOfReach => "missed: out of reach, see docs/costs.md",
                Verdict::Missed => "MISSED",
            };
            println!("  {line}{verdict}");
        }
        let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../target/bench");
        fs::create_dir_all(&folder).unwrap();
        let json = format!("{:#}\n", Value::Object(self.figures));
        fs::write(folder.join("costs.json"), json).unwrap();
        if self
            .verdicts
            .iter()
            .all(|(_, verdict)| *verdict != Verdict::Missed)
        {
            ExitCode::SUCCESS
        } else {
            ExitCode::FAILURE
        }
    }
}
