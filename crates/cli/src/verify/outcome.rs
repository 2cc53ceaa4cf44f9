//! What a verification found, and how it is printed.

use anyhow::Result;
use payrill_engine::time;
use payrill_engine::verify::Findings;
use payrill_verifier::{NodeReport, Report, Verdict};
use serde_json::{Value, json};

use crate::output;

/// The network's target. Days until archival are an estimate because of it.
const SECONDS_PER_LEDGER: u64 = 5;

pub struct Outcome {
    verdict: Verdict,
    ledger: Option<u32>,
    nodes: Vec<NodeReport>,
    problems: Vec<String>,
    notes: Vec<String>,
    text: String,
    /// The command's own fields of the JSON.
    fields: Value,
}

impl Outcome {
    /// Starts from how the nodes behaved, and hands back what they agreed on.
    pub fn of<T>(report: Report<T>) -> (Self, Option<T>) {
        let verdict = report.verdict();
        let Report {
            ledger,
            value,
            nodes,
            ..
        } = report;
        let problems = (nodes.iter())
            .filter_map(|node| Some(format!("{} {}", node.url, node.fault.as_ref()?)));
        let notes = (nodes
            .iter()
            .filter(|node| node.fault.is_none() && node.info.is_none()))
        .map(|node| {
            format!(
                "{0} serves no /info, so its network and its age were not checked; add its admin \
                 port, as in --core {0},http://HOST:11626",
                node.url
            )
        });
        let (problems, notes) = (problems.collect(), notes.collect());
        (
            Self {
                verdict,
                ledger,
                nodes,
                problems,
                notes,
                text: String::new(),
                fields: json!({}),
            },
            value,
        )
    }

    pub fn add(&mut self, findings: &Findings) {
        if !findings.failures.is_empty() {
            self.verdict = Verdict::Failed;
        }
        self.problems.extend_from_slice(&findings.failures);
        findings.doubts.iter().for_each(|doubt| self.doubt(doubt));
        self.notes.extend_from_slice(&findings.notes);
    }

    /// Records something that could not be checked.
    pub fn doubt(&mut self, problem: impl Into<String>) {
        self.verdict = self.verdict.max(Verdict::Inconclusive);
        self.problems.push(problem.into());
    }

    pub fn note(&mut self, note: impl Into<String>) {
        self.notes.push(note.into());
    }

    pub fn show(&mut self, text: String, fields: Value) {
        (self.text, self.fields) = (text, fields);
    }

    /// The whole days between the ledger that was read and the last in which an entry is live.
    pub fn days_until(&self, live_until: u32) -> Option<u64> {
        Some(u64::from(live_until.checked_sub(self.ledger?)?) * SECONDS_PER_LEDGER / time::DAY)
    }

    pub fn print(mut self, as_json: bool) -> Result<Verdict> {
        if as_json {
            output::json(&self.take_json())?;
        } else if self.text.is_empty() {
            output::data(self.conclusion())?;
        } else {
            output::data(format_args!("{}\n\n{}", self.text, self.conclusion()))?;
        }
        if !self.problems.is_empty() {
            output::note(output::list(self.problems.iter()));
        }
        self.notes.iter().for_each(output::note);
        Ok(self.verdict)
    }

    fn conclusion(&self) -> String {
        let at = self
            .ledger
            .map(|ledger| format!(" at ledger {ledger}"))
            .unwrap_or_default();
        match (self.verdict, self.nodes.len()) {
            (Verdict::Verified, 1) => format!("Verified{at}, on the word of one node."),
            (Verdict::Verified, count) => format!("Verified{at}: {count} nodes agree."),
            (Verdict::Failed, _) => format!("Failed{at}."),
            (Verdict::Inconclusive, _) => format!("Could not tell{at}."),
        }
    }

    fn take_json(&mut self) -> Value {
        let node = |node: &NodeReport| {
            json!({
                "url": node.url,
                "network": node.info.as_ref().map(|info| output::safe(&info.network)),
                "age": node.info.as_ref().map(|info| info.ledger.age),
                "problem": node.fault.as_ref().map(ToString::to_string),
            })
        };
        let safe =
            |texts: &[String]| -> Vec<_> { texts.iter().map(|text| output::safe(text)).collect() };
        let mut json = json!({
            "verdict": match self.verdict {
                Verdict::Verified => "verified",
                Verdict::Failed => "failed",
                Verdict::Inconclusive => "inconclusive",
            },
            "ledger": self.ledger,
            "nodes": Vec::from_iter(self.nodes.iter().map(node)),
            "problems": safe(&self.problems),
            "notes": safe(&self.notes),
        });
        for (name, value) in self.fields.as_object_mut().into_iter().flatten() {
            json[name] = value.take();
        }
        json
    }
}
