//! What is left to do, given a sheet and the streams that its run already has.
//! Nothing here touches the network.

use std::collections::{BTreeMap, HashMap, HashSet};
use std::sync::Arc;

use payrill_client::streaming::{Payee, Status, Stream};
use payrill_sheet::{Line, Payroll};

use super::compare::{payee_differences, terms_differences};
use super::payer::Payer;
use super::payment::Payment;
use super::seal::Seal;
use super::terms::Choices;
use crate::error::Result;
use crate::findings::Findings;
use crate::remedy::{Remark, Remedy};
use crate::words::count;

const UNPAYABLE: &str = "these rows cannot be paid";

/// A sheet, and how it is to be paid.
#[derive(Clone, Debug)]
pub struct Order {
    /// The run's name.
    pub run: String,
    pub sheet: Payroll,
    pub choices: Choices,
    /// Add the sheet's new rows to a run that exists.
    pub amend: bool,
    /// Accept rows whose end is past, as for back pay.
    pub allow_ended: bool,
}

/// The streams of a run, by their rows' ids.
type Held<'a> = BTreeMap<&'a str, &'a Stream>;

impl Order {
    /// The payments that the ledger lacks. Refuses if what it has does not fit this order.
    /// `existing` starts with the newest batch.
    pub(super) fn pending(
        &self,
        payer: &Payer,
        existing: &[Stream],
        now: u64,
    ) -> Result<Vec<Payment>> {
        let run = &self.run;
        ensure!(
            !(self.amend && existing.is_empty()),
            NotFound("there is no run named `{run}` to amend"),
            Remedy::DoNotAmend
        );
        let mut seal = Seal::of(&self.sheet.lines);
        let newest = Seal::newest(existing);
        let is_same_sheet = newest.is_some_and(|newest| newest.is_of_the_same_sheet(&seal));
        let expected = newest.map_or(0, |seal| seal.rows);
        let ids: HashSet<_> = self.sheet.lines.iter().map(|line| &line.id).collect();
        let is_in_sheet = |stream: &&Stream| ids.contains(&stream.payee.receiver_id);
        let (own, others): (Vec<_>, Vec<_>) = existing.iter().partition(is_in_sheet);
        // A sheet is the whole run, or holds nobody but late hires. One with some of each is
        // more likely to have a mistyped id, which would pay that person twice.
        let is_late_hires = !others.is_empty()
            && (self.amend || (is_same_sheet && expected > seal.rows))
            && own.iter().all(|stream| seal.is_on(stream));
        let model = typical(&others).filter(|_| is_late_hires);
        let choices = model.map_or(self.choices.clone(), |model| {
            self.choices.or_as_in(&model.terms)
        });
        let by_id = own.into_iter().map(|one| (&*one.payee.receiver_id, one));
        let held: Held = by_id.collect();
        let start = self
            .start(&held)
            .or(model.map(|model| model.terms.start_time));
        if is_late_hires {
            seal.rows += others.len();
        }

        let (mut differences, mut pending) = (Findings::default(), Vec::new());
        for payment in self.payments(payer, &choices, &seal, start.unwrap_or(now))? {
            match held.get(&*payment.payee.receiver_id) {
                Some(stream) => compare(&mut differences, payer, &payment, stream, is_same_sheet),
                None => pending.push(payment),
            }
        }
        for stream in others.iter().filter(|_| !is_late_hires) {
            differences.add(
                None,
                &stream.payee.receiver_id,
                "on the ledger, but not in the sheet",
            );
        }
        // Ids that all differ may be another export of the same people.
        let going = others
            .iter()
            .filter(|one| is_late_hires && one.status != Status::Cancelled);
        let paid: HashSet<_> = going.map(|stream| &stream.payee.receiver).collect();
        for payment in pending
            .iter()
            .filter(|one| paid.contains(&one.payee.receiver))
        {
            let remark = Remark::new(
                "the run pays this address under another id",
                Remedy::AmendWhole,
            );
            differences.add(Some(payment.row), &payment.payee.receiver_id, remark);
        }
        if !is_same_sheet && existing.len() < expected && (is_late_hires || !self.amend) {
            let (done, rows) = (existing.len(), count(expected, "row"));
            let text = format!("it stopped after {done} of {rows}, which were not this sheet's");
            let remedy = if self.amend {
                Remedy::FinishRun
            } else {
                Remedy::FinishRunOrAmend
            };
            differences.add(None, "the run", Remark::new(text, remedy));
        } else if !is_same_sheet && !existing.is_empty() && !self.amend {
            for payment in &pending {
                let remark = Remark::new("in the sheet, but not in the run", Remedy::Amend);
                differences.add(Some(payment.row), &payment.payee.receiver_id, remark);
            }
        }
        differences.refuse(&format!(
            "the run `{run}` already exists with different contents"
        ))?;

        let mut faults = Findings::default();
        // An interrupted sheet was accepted when it began, and must still be finished.
        let may_have_ended = self.allow_ended || is_same_sheet;
        for payment in &pending {
            if let Err(fault) = payment.check(&payer.contract.0, now, may_have_ended) {
                faults.add(Some(payment.row), &payment.payee.receiver_id, fault);
            }
        }
        faults.refuse(UNPAYABLE)?;
        Ok(pending)
    }

    /// The start of rows that have none: the chosen one, or else the one that the sheet began with.
    fn start(&self, held: &Held) -> Option<u64> {
        let mut undated = self.sheet.lines.iter().filter(|line| line.start.is_none());
        let pinned = || undated.find_map(|line| Some(held.get(line.id.as_str())?.terms.start_time));
        self.choices.start.or_else(pinned)
    }

    /// Every row's payment, in an order that does not depend on the sheet's.
    ///
    /// Two copies of a program therefore begin with the same row, so only
    /// one of them can open the run and fix its start.
    fn payments(
        &self,
        payer: &Payer,
        choices: &Choices,
        seal: &Seal,
        start: u64,
    ) -> Result<Vec<Payment>> {
        let has_end = |line: &Line| line.end.or(choices.end).or(choices.duration).is_some();
        ensure!(
            self.sheet.lines.iter().any(has_end),
            Invalid("nothing says how long pay lasts"),
            Remedy::GiveEnd
        );
        let shared = choices.shared(payer.token.address(), &self.run, seal)?;
        let mut lines = Vec::from_iter(&self.sheet.lines);
        lines.sort_by_key(|line| (line.start, line.end, &line.id));
        let mut faults = Findings::default();
        let mut payments = Vec::with_capacity(lines.len());
        for group in lines.chunk_by(|a, b| (a.start, a.end) == (b.start, b.end)) {
            let terms = choices.dated(&shared, group[0], start);
            let terms = terms.map(Arc::new).map_err(Remark::from);
            for line in group {
                let receiver = line.receiver.parse();
                let receiver = receiver.map_err(|_| Remark::from("its receiver is not an address"));
                match terms.clone().and_then(|terms| Ok((terms, receiver?))) {
                    Ok((terms, receiver)) => payments.push(Payment {
                        row: line.row,
                        terms,
                        payee: Payee {
                            receiver,
                            receiver_id: line.id.clone(),
                            amount: line.amount,
                            initial_buffer_amount: choices.buffer.of(line.amount),
                        },
                    }),
                    Err(fault) => faults.add(Some(line.row), &line.id, fault),
                }
            }
        }
        faults.refuse(UNPAYABLE)?;
        Ok(payments)
    }
}

/// A stream with the end that most of them have, since a leaver's does not stand for the run's.
fn typical<'a>(streams: &[&'a Stream]) -> Option<&'a Stream> {
    let end = |stream: &Stream| stream.terms.start_time + stream.terms.duration;
    let mut counts = HashMap::<_, usize>::new();
    for stream in streams {
        *counts.entry(end(stream)).or_default() += 1;
    }
    streams
        .iter()
        .copied()
        .max_by_key(|stream| (counts[&end(stream)], end(stream)))
}

fn compare(
    found: &mut Findings,
    payer: &Payer,
    asked: &Payment,
    held: &Stream,
    is_same_sheet: bool,
) {
    let mut payee = held.payee.clone();
    // The seal shows that the stream began with this receiver, whoever has it now.
    if is_same_sheet {
        payee.receiver = asked.payee.receiver.clone();
    }
    let of_payee = payee_differences(&asked.payee, &payee, &payer.token);
    for sentence in of_payee
        .into_iter()
        .chain(terms_differences(&asked.terms, &held.terms))
    {
        found.add(Some(asked.row), &asked.payee.receiver_id, sentence);
    }
}
