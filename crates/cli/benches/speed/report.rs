//! The table of figures and targets, and `target/bench/speed.json`.

use std::fs;
use std::path::Path;
use std::process::ExitCode;

use anyhow::Result;
use serde_json::{Map, Value, json};

const IS_OPTIMISED: bool = !cfg!(debug_assertions);

/// The size to measure at: the real one, or a twentieth in a build too slow to judge.
pub fn size(real: usize) -> usize {
    if IS_OPTIMISED { real } else { real / 20 }
}

#[derive(Default)]
pub struct Report {
    figures: Map<String, Value>,
    misses: usize,
}

impl Report {
    /// A figure with no target.
    pub fn record(&mut self, key: &str, figure: f64) {
        self.print(key, figure, "");
    }

    pub fn at_most(&mut self, key: &str, figure: f64, target: f64) {
        let is_met = figure <= target;
        let verdict = match (IS_OPTIMISED, is_met) {
            (false, _) => "not judged",
            (true, true) => "met",
            (true, false) => "MISSED",
        };
        self.misses += usize::from(!is_met);
        self.print(key, figure, &format!("at most {target:<8}{verdict}"));
    }

    fn print(&mut self, key: &str, figure: f64, judgement: &str) {
        let figure = (figure * 1000.0).round() / 1000.0;
        println!(
            "{}",
            format!("  {key:<40}{figure:>12}  {judgement}").trim_end()
        );
        let is_whole = figure.fract() == 0.0;
        self.figures.insert(
            key.into(),
            if is_whole {
                json!(figure as i64)
            } else {
                json!(figure)
            },
        );
    }

    pub fn finish(self) -> Result<ExitCode> {
        if !IS_OPTIMISED {
            return Ok(ExitCode::SUCCESS);
        }
        let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../target/bench");
        fs::create_dir_all(&folder)?;
        fs::write(
            folder.join("speed.json"),
            format!("{:#}\n", Value::Object(self.figures)),
        )?;
        Ok(if self.misses == 0 {
            ExitCode::SUCCESS
        } else {
            ExitCode::FAILURE
        })
    }
}
