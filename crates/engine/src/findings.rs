use std::collections::HashMap;

use crate::error::{Error, Finding, Result, Row};
use crate::remedy::Remark;

/// Sentences about a sheet's rows. One that holds for many rows is said once.
#[derive(Default)]
pub struct Findings {
    findings: Vec<Finding>,
    places: HashMap<String, usize>,
}

impl Findings {
    pub fn add(&mut self, number: Option<u32>, id: &str, remark: impl Into<Remark>) {
        let remark = remark.into();
        let place = self.places.entry(remark.text.clone()).or_insert_with(|| {
            let rows = Vec::new();
            self.findings.push(Finding { rows, remark });
            self.findings.len() - 1
        });
        let id = id.into();
        self.findings[*place].rows.push(Row { number, id });
    }

    /// An error, if anything was found.
    pub fn refuse(self, headline: &str) -> Result<()> {
        match self.findings {
            findings if findings.is_empty() => Ok(()),
            findings => Err(Error::Rows {
                headline: headline.into(),
                findings,
            }),
        }
    }
}
