use std::collections::BTreeSet;

use crate::error::{Error, Problem};

/// Gathers problems and notes, so that one reading reports them all.
#[derive(Default)]
pub struct Findings {
    problems: BTreeSet<(u32, usize, String)>,
    notes: Vec<String>,
}

impl Findings {
    pub fn refuse(&mut self, row: u32, column: usize, cause: impl Into<String>) {
        self.problems.insert((row, column, cause.into()));
    }

    /// The value that was read, or `None` once its refusal is on record.
    pub fn accept<T>(&mut self, row: u32, column: usize, read: Result<T, String>) -> Option<T> {
        read.map_err(|cause| self.refuse(row, column, cause)).ok()
    }

    pub fn note(&mut self, sentence: impl Into<String>) {
        self.notes.push(sentence.into());
    }

    /// The notes, unless anything was refused.
    pub fn conclude(self, label: impl Fn(usize) -> String) -> Result<Vec<String>, Error> {
        if self.problems.is_empty() {
            return Ok(self.notes);
        }
        let problems = self
            .problems
            .into_iter()
            .map(|(row, column, cause)| Problem {
                row,
                column: label(column),
                cause,
            });
        Err(Error::Problems(problems.collect()))
    }
}
