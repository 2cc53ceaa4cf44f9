//! Transactions that an earlier client on this machine sent and did not see to their end.
//!
//! Until their fate is known, whatever is read may be about to change. And whoever was
//! interrupted is likely to repeat the call, not knowing that it went through.

use std::time::Instant;

use crate::flight::{Fate, Flight, LIFETIME_LEDGERS, Legacy, NOTE_EXTENSION};
use crate::notes::Note;
use crate::{Client, Result};

/// The same call within about an hour is taken for a repeat, and a later one for a new order.
const REPEAT_LEDGERS: u32 = 720;

impl Client {
    pub(crate) fn follow_interrupted(&self) {
        let Some(folder) = &self.options().notes else {
            return;
        };
        for mut note in Note::abandoned(folder, NOTE_EXTENSION) {
            let Some(mut flight) = note.read::<Flight>() else {
                continue;
            };
            flight.may_be_held = true;
            let fate = self.await_fate(&mut flight).unwrap_or(None);
            let (hash, verdict) = match &fate {
                Some(Fate::Applied(receipt)) => (receipt.hash.clone(), "was applied"),
                Some(_) => (flight.latest_hash(), "had no effect"),
                None => (flight.latest_hash(), "is still not confirmed"),
            };
            let news = format!("transaction {hash} of an interrupted command {verdict}");
            self.options().tell(&news);
            let (purpose, is_recent) = (flight.purpose.clone(), self.is_recent(&flight));
            match fate {
                Some(Fate::Applied(_)) if is_recent => {
                    self.memory()
                        .legacies
                        .push((purpose, Legacy::Applied { hash }, None));
                    note.remove();
                }
                // The doubt outlives this client too, unless it makes the call again.
                None if is_recent => {
                    note.write(&flight);
                    self.memory()
                        .legacies
                        .push((purpose, Legacy::Undecided(flight), Some(note)));
                }
                _ => note.remove(),
            }
        }
    }

    /// What an interrupted client left of a transaction with this purpose. It is given once.
    pub(super) fn take_legacy(&self, purpose: &str) -> Option<Legacy> {
        let legacies = &mut self.memory().legacies;
        let index = legacies.iter().position(|(left, ..)| left == purpose)?;
        let (_, legacy, note) = legacies.swap_remove(index);
        note.into_iter().for_each(Note::remove);
        Some(legacy)
    }

    /// Waits only while ledgers close: on a network that stands still, nothing expires.
    fn await_fate(&self, flight: &mut Flight) -> Result<Option<Fate>> {
        let (started, options, mut pace) = (Instant::now(), self.options(), Flight::pace());
        let mut last_close = None;
        loop {
            let fate = flight.fate(&self.pool)?;
            if fate.is_some() || !self.is_recent(flight) || started.elapsed() >= options.patience {
                return Ok(fate);
            }
            let newest = self.newest_ledger();
            if flight.stood_still_at == Some(newest) && flight.denials.is_none() {
                return Ok(None);
            }
            if last_close.is_none() {
                options.tell("waiting for a transaction that an interrupted command sent");
            }
            last_close.take_if(|(ledger, _)| *ledger < newest);
            let (_, seen_at) = last_close.get_or_insert((newest, Instant::now()));
            if seen_at.elapsed() >= options.short_wait() {
                flight.stood_still_at = Some(newest);
                return Ok(None);
            }
            pace.wait();
        }
    }

    /// Only a ledger that has been seen can show its age. One that was signed long after that
    /// ledger is from a network that has since been reset.
    fn is_recent(&self, flight: &Flight) -> bool {
        let (signed_at, newest) = (
            flight.expiry.saturating_sub(LIFETIME_LEDGERS),
            self.newest_ledger(),
        );
        newest == 0 || newest.abs_diff(signed_at) <= REPEAT_LEDGERS
    }
}
