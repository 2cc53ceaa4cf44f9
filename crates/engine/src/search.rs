//! Looking through the server's events for pay that this machine has no note of.

use std::ops::RangeInclusive;
use std::time::Duration;

use payrill_client::{Address, Error, Event, FromVal, symbol};

use crate::engine::Engine;
use crate::error::Result;
use crate::time::{DAY, HOUR, SECONDS_PER_LEDGER};
use crate::words::count;

/// How long a request for events is retried. Someone may be waiting for their pay.
const PATIENCE: Duration = Duration::from_secs(10);

/// Events only add to what the notes have, so a server that cannot give them holds nothing up.
pub struct Search<'a> {
    engine: &'a Engine,
    /// The ledgers whose events were read.
    ledgers: Option<RangeInclusive<u32>>,
    has_failed: bool,
}

impl<'a> Search<'a> {
    pub fn new(engine: &'a Engine) -> Self {
        Self {
            engine,
            ledgers: None,
            has_failed: false,
        }
    }

    /// A contract's events of one name, or none once the server has failed to give any.
    pub fn events(&mut self, contract: &Address, name: &str) -> Vec<Event> {
        if self.has_failed {
            return Vec::new();
        }
        let client = self.engine.client.with_patience(PATIENCE);
        match client.scan_events(contract, &[symbol(name)], 0) {
            Ok(scan) => {
                self.ledgers = Some(scan.ledgers);
                scan.events
            }
            Err(error) => {
                (self.ledgers, self.has_failed) = (None, true);
                self.engine.warn(format!(
                    "the server gave no events, so what this machine does not know of is left out: {error}"
                ));
                Vec::new()
            }
        }
    }

    /// Where it looked, for a sentence.
    pub fn scope(&self) -> String {
        let notes = "what this machine knows";
        match &self.ledgers {
            Some(ledgers) => format!(
                "{notes} and the server's events, which go back {}",
                reach(ledgers)
            ),
            None => notes.into(),
        }
    }
}

/// The topic after an event's name.
pub fn topic<T: FromVal>(event: &Event) -> Result<T> {
    let missing = || Error::Reply("an event lacks a topic".into());
    Ok(T::from_val(event.topics.get(1).ok_or_else(missing)?)?)
}

/// How far back a server's events go, as "about 7 days".
pub fn reach(ledgers: &RangeInclusive<u32>) -> String {
    let seconds = u64::from(ledgers.end().saturating_sub(*ledgers.start())) * SECONDS_PER_LEDGER;
    let about = |unit, name| {
        let rounded = (seconds + unit / 2) / unit;
        format!("about {}", count(rounded as usize, name))
    };
    match seconds {
        ..HOUR => "less than an hour".into(),
        HOUR..DAY => about(HOUR, "hour"),
        _ => about(DAY, "day"),
    }
}
