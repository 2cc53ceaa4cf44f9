//! What is left to do, given a sheet and the streams that its run already has.
//! Nothing here touches the network.

use std::collections::{BTreeMap, HashMap};
use std::rc::Rc;

use anyhow::{Result, bail, ensure};
use payrill_client::Address;
use payrill_client::streaming::{Batch, Payee, Stream, Terms};
use payrill_sheet::Line;

use super::compare::{payee_differences, terms_differences};
use super::seal::Seal;
use super::terms::{Buffer, TermsArgs};
use crate::amount::Currency;
use crate::output::{count, list};
use crate::time::{DAY, show_duration, show_time};

// The contract's own bounds. Checked here too, so that no run stops halfway at a bad row.
const MAX_DURATION: u64 = 100 * 366 * DAY;
const MAX_START_DISTANCE: u64 = 10 * 366 * DAY;

/// A stream that a row asks for.
#[derive(Clone)]
pub struct Payment {
    pub row: u32,
    /// Rows with the same dates share one.
    pub terms: Rc<Terms>,
    pub payee: Payee,
}

impl Payment {
    pub fn deposit(&self) -> i128 {
        match self.payee.initial_buffer_amount {
            0 => self.payee.amount,
            buffer => buffer,
        }
    }

    pub fn same_terms(&self, other: &Self) -> bool {
        Rc::ptr_eq(&self.terms, &other.terms)
    }

    fn check(&self, contract: &Address, now: u64, may_have_ended: bool) -> Result<()> {
        let Terms {
            start_time,
            duration,
            accrual_frequency,
            cliff_time,
            ..
        } = *self.terms;
        ensure!(
            ![contract, &self.terms.token].contains(&&self.payee.receiver),
            "its receiver is the token or the streaming contract, where the money would be lost"
        );
        ensure!(
            start_time.abs_diff(now) <= MAX_START_DISTANCE,
            "its start, {}, is more than ten years from now",
            show_time(start_time)
        );
        ensure!(
            duration <= MAX_DURATION,
            "it lasts more than a hundred years"
        );
        ensure!(
            duration >= accrual_frequency,
            "it lasts {}, which is less than its frequency",
            show_duration(duration)
        );
        ensure!(
            cliff_time == 0 || (start_time..=start_time + duration).contains(&cliff_time),
            "the cliff, {}, is not between its start and its end",
            show_time(cliff_time)
        );
        ensure!(
            may_have_ended || start_time + duration > now,
            "its end is already past, so it would be earned at once and could not be cancelled; \
             --ignore-column leaves out a column of other dates, and --allow-ended pays it anyway"
        );
        Ok(())
    }
}

/// Groups neighbours with the same terms, as the contract takes them.
pub fn batches(payments: &[Payment]) -> Vec<Batch> {
    let batch = |group: &[Payment]| Batch {
        terms: Terms::clone(&group[0].terms),
        payees: group.iter().map(|payment| payment.payee.clone()).collect(),
    };
    payments.chunk_by(Payment::same_terms).map(batch).collect()
}

/// Sentences about rows. One that holds for many rows is said once.
#[derive(Default)]
struct Findings {
    order: Vec<String>,
    rows: HashMap<String, Vec<String>>,
}

impl Findings {
    fn add(&mut self, who: String, sentence: String) {
        let rows = self.rows.entry(sentence).or_insert_with_key(|sentence| {
            self.order.push(sentence.clone());
            Vec::new()
        });
        rows.push(who);
    }

    fn add_row(&mut self, row: u32, id: &str, sentence: String) {
        self.add(format!("row {row} ({id})"), sentence);
    }

    fn refuse(self, headline: &str) -> Result<()> {
        const NAMED: usize = 20;
        let line = |sentence: &String| {
            let rows = &self.rows[sentence];
            let named = rows[..rows.len().min(NAMED)].join(", ");
            match rows.len().saturating_sub(NAMED) {
                0 => format!("{named}: {sentence}"),
                more => format!("{named} and {more} more: {sentence}"),
            }
        };
        ensure!(
            self.order.is_empty(),
            "{headline}\n{}",
            list(self.order.iter().map(line))
        );
        Ok(())
    }
}

/// A sheet and the flags that it is run with.
pub struct Request<'a> {
    pub lines: &'a [Line],
    pub flags: &'a TermsArgs,
    pub token: &'a Currency,
    pub contract: &'a Address,
    pub buffer: Buffer,
    pub seal: Seal,
    pub shared: Terms,
    pub amend: bool,
    pub allow_ended: bool,
}

impl Request<'_> {
    /// The payments that the ledger lacks. Refuses if what it has is not part of this request.
    /// `existing` starts with the newest batch.
    pub fn pending(&self, existing: &[Stream], now: u64) -> Result<Vec<Payment>> {
        let run = &self.shared.payroll_run_id;
        ensure!(
            !(self.amend && existing.is_empty()),
            "there is no run named `{run}` to amend: check --run and --source, or leave out \
             --amend to pay the whole sheet as a new run"
        );
        let mut held: BTreeMap<&str, &Stream> = existing
            .iter()
            .map(|stream| (stream.payee.receiver_id.as_str(), stream))
            .collect();
        let is_same_sheet = Seal::newest(existing) == Some(self.seal);
        let mut differences = Findings::default();
        let mut pending = Vec::new();
        for payment in self.payments(self.start(&held).unwrap_or(now))? {
            let Some(stream) = held.remove(payment.payee.receiver_id.as_str()) else {
                pending.push(payment);
                continue;
            };
            for sentence in self.differences(&payment, stream, is_same_sheet) {
                differences.add_row(payment.row, &payment.payee.receiver_id, sentence);
            }
        }
        for id in held.into_keys() {
            differences.add(id.into(), "on the ledger, but not in the sheet".into());
        }
        if !existing.is_empty() && !is_same_sheet && !self.amend {
            note_other_sheet(&mut differences, existing, &pending);
        }
        differences.refuse(&format!(
            "the run `{run}` already exists with different contents:"
        ))?;

        let mut faults = Findings::default();
        // An interrupted sheet was accepted when it began, and must still be finished.
        let may_have_ended = self.allow_ended || is_same_sheet;
        for payment in &pending {
            if let Err(fault) = payment.check(self.contract, now, may_have_ended) {
                faults.add_row(payment.row, &payment.payee.receiver_id, fault.to_string());
            }
        }
        faults.refuse("these rows cannot be paid:")?;
        Ok(pending)
    }

    /// The start of rows that have none: the flag's, or else the one that the run began with.
    fn start(&self, held: &BTreeMap<&str, &Stream>) -> Option<u64> {
        let mut undated = self.lines.iter().filter(|line| line.start.is_none());
        let pinned = || undated.find_map(|line| Some(held.get(line.id.as_str())?.terms.start_time));
        self.flags.start.or_else(pinned)
    }

    /// Every row's payment, in an order that does not depend on the sheet's.
    ///
    /// Two copies of the command therefore begin with the same row, so only
    /// one of them can open the run and fix its start.
    fn payments(&self, run_start: u64) -> Result<Vec<Payment>> {
        if !self.flags.has_end() && self.lines.iter().all(|line| line.end.is_none()) {
            bail!("say how long pay lasts, with --duration (such as 30d) or --end");
        }
        let mut lines = Vec::from_iter(self.lines);
        lines.sort_by_key(|line| (line.start, line.end, &line.id));
        let mut faults = Findings::default();
        let mut payments = Vec::with_capacity(lines.len());
        for group in lines.chunk_by(|a, b| (a.start, a.end) == (b.start, b.end)) {
            let terms = self
                .flags
                .dated(&self.shared, group[0], run_start)
                .map(Rc::new);
            for line in group {
                match &terms {
                    Ok(terms) => payments.push(self.payment(line, terms.clone())?),
                    Err(fault) => faults.add_row(line.row, &line.id, fault.to_string()),
                }
            }
        }
        faults.refuse("these rows cannot be paid:")?;
        Ok(payments)
    }

    fn payment(&self, line: &Line, terms: Rc<Terms>) -> Result<Payment> {
        let payee = Payee {
            receiver: line.receiver.parse()?,
            receiver_id: line.id.clone(),
            amount: line.amount,
            initial_buffer_amount: self.buffer.of(line.amount),
        };
        Ok(Payment {
            row: line.row,
            terms,
            payee,
        })
    }

    fn differences(&self, payment: &Payment, stream: &Stream, is_same_sheet: bool) -> Vec<String> {
        let mut held = stream.payee.clone();
        // The seal shows that the stream began with this receiver, whoever has it now.
        if is_same_sheet {
            held.receiver = payment.payee.receiver.clone();
        }
        let mut sentences = payee_differences(&payment.payee, &held, self.token);
        sentences.extend(terms_differences(&payment.terms, &stream.terms));
        sentences
    }
}

/// Explains the rows that the ledger lacks, when the run was not begun from this sheet.
fn note_other_sheet(differences: &mut Findings, existing: &[Stream], pending: &[Payment]) {
    let expected = Seal::newest(existing).map_or(0, |seal| seal.rows);
    if existing.len() < expected {
        let sentence = format!(
            "it stopped after {} of {}, which were not this sheet's; use that sheet, or --amend to go on with this one",
            existing.len(),
            count(expected, "row"),
        );
        differences.add("the run".into(), sentence);
        return;
    }
    for payment in pending {
        let sentence = "in the sheet, but not in the run (--amend adds new rows)";
        differences.add_row(payment.row, &payment.payee.receiver_id, sentence.into());
    }
}
