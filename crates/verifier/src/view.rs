//! One ledger, as a panel's nodes agree on it.

use std::{panic, thread};

use stellar_xdr::LedgerKey;

use crate::{Entry, Error, Fault, Node, NodeReport, Snapshot};

/// The fewest past ledgers that nodes commonly keep. One further behind cannot be compared.
const MAX_LEDGERS_BEHIND: u32 = 4;

/// The reading cannot go on. Pass this up; the report says why.
#[derive(Debug, thiserror::Error)]
#[error("the nodes gave no agreed answer")]
#[non_exhaustive]
pub struct Halted;

/// Asks every node in good standing, always about the same ledger.
pub struct View<'a> {
    nodes: &'a [Node],
    reports: &'a mut [NodeReport],
    may_restart: bool,
    pub(crate) ledger: Option<u32>,
    pub(crate) must_restart: bool,
}

/// A node's place in the panel, and what it said.
type Answer = (usize, Snapshot);

impl<'a> View<'a> {
    pub(crate) fn new(
        nodes: &'a [Node],
        reports: &'a mut [NodeReport],
        ledger: Option<u32>,
        may_restart: bool,
    ) -> Self {
        Self {
            nodes,
            reports,
            may_restart,
            ledger,
            must_restart: false,
        }
    }

    /// One entry for each key, in order, as most of the nodes have it.
    pub fn entries(&mut self, keys: &[LedgerKey]) -> Result<Vec<Entry>, Halted> {
        if keys.is_empty() {
            return Ok(Vec::new());
        }
        let standing: Vec<_> = (0..self.nodes.len())
            .filter(|place| self.reports[*place].fault.is_none())
            .collect();
        let mut answers = self.ask(&standing, keys)?;
        if self.ledger.is_none() {
            answers = self.pin(answers, keys)?;
        }
        self.compare(answers, keys)
    }

    fn ask(&mut self, places: &[usize], keys: &[LedgerKey]) -> Result<Vec<Answer>, Halted> {
        let (nodes, ledger) = (self.nodes, self.ledger);
        let outcomes = in_parallel(places, |place| nodes[*place].entries(keys, ledger));
        let mut answers = Vec::new();
        for (&place, outcome) in places.iter().zip(outcomes) {
            match outcome {
                Ok(snapshot) => answers.push((place, snapshot)),
                Err(Error::LedgerNotFound) if self.may_restart && ledger.is_some() => {
                    self.must_restart = true
                }
                Err(error) => self.reports[place].fault = Some(error.into()),
            }
        }
        if self.must_restart {
            Err(Halted)
        } else {
            Ok(answers)
        }
    }

    /// Settles on the newest ledger that all have closed, and asks again those who were past it.
    fn pin(&mut self, mut answers: Vec<Answer>, keys: &[LedgerKey]) -> Result<Vec<Answer>, Halted> {
        self.set_aside(&mut answers, |report, ledger| {
            behind(ledger, report.info.as_ref()?.ledger.number)
        });
        let served = Vec::from_iter(answers.iter().map(|(_, snapshot)| snapshot.ledger));
        let newest = newest_of_most(&served).ok_or(Halted)?;
        self.set_aside(&mut answers, |_, ledger| {
            behind(ledger, newest).or((ledger > newest).then_some(Fault::Ahead { ledger, newest }))
        });
        self.ledger = answers.iter().map(|(_, snapshot)| snapshot.ledger).min();
        let ahead = answers.extract_if(.., |(_, snapshot)| Some(snapshot.ledger) != self.ledger);
        let ahead: Vec<_> = ahead.map(|(place, _)| place).collect();
        answers.extend(self.ask(&ahead, keys)?);
        Ok(answers)
    }

    /// `judge` gets each node's report and the ledger that it served.
    fn set_aside(
        &mut self,
        answers: &mut Vec<Answer>,
        judge: impl Fn(&NodeReport, u32) -> Option<Fault>,
    ) {
        answers.retain(|(place, snapshot)| {
            let report = &mut self.reports[*place];
            report.fault = judge(report, snapshot.ledger);
            report.fault.is_none()
        });
    }

    fn compare(&mut self, answers: Vec<Answer>, keys: &[LedgerKey]) -> Result<Vec<Entry>, Halted> {
        for (index, key) in keys.iter().enumerate() {
            let votes: Vec<_> = answers
                .iter()
                .map(|(_, snapshot)| &snapshot.entries[index])
                .collect();
            let agreed = majority(&votes);
            for ((place, _), vote) in answers.iter().zip(votes) {
                if agreed != Some(vote) {
                    let fault = if agreed.is_some() {
                        Fault::Differs
                    } else {
                        Fault::Disputed
                    };
                    (self.reports[*place].fault)
                        .get_or_insert_with(|| fault(Box::new(key.clone())));
                }
            }
        }
        let mut faultless = answers
            .into_iter()
            .filter(|(place, _)| self.reports[*place].fault.is_none());
        faultless
            .next()
            .map(|(_, snapshot)| snapshot.entries)
            .ok_or(Halted)
    }
}

fn behind(ledger: u32, newest: u32) -> Option<Fault> {
    (newest.saturating_sub(ledger) > MAX_LEDGERS_BEHIND).then_some(Fault::Behind { ledger, newest })
}

/// The newest ledger of the largest group that can be compared, so that a node cannot unseat the
/// others by its own claim. Of two such groups the later wins, since lag is the usual cause.
fn newest_of_most(served: &[u32]) -> Option<u32> {
    served.iter().copied().max_by_key(|&newest| {
        let group = newest.saturating_sub(MAX_LEDGERS_BEHIND)..=newest;
        let members = served.iter().filter(|ledger| group.contains(*ledger));
        (members.count(), newest)
    })
}

/// The value that more than half of the votes are for.
pub(crate) fn majority<'a, T: PartialEq>(votes: &[&'a T]) -> Option<&'a T> {
    let support = |vote: &T| votes.iter().filter(|other| **other == vote).count();
    votes
        .iter()
        .copied()
        .find(|vote| support(vote) * 2 > votes.len())
}

/// A slow node must not use up the time for which the others keep a ledger.
pub(crate) fn in_parallel<T: Sync, R: Send>(items: &[T], work: impl Fn(&T) -> R + Sync) -> Vec<R> {
    thread::scope(|scope| {
        let threads: Vec<_> = items
            .iter()
            .map(|item| scope.spawn(|| work(item)))
            .collect();
        let results = threads.into_iter().map(|thread| thread.join());
        results
            .map(|result| result.unwrap_or_else(|payload| panic::resume_unwind(payload)))
            .collect()
    })
}
