//! Finding runs. The ledger lists a run's streams but not a contract's runs, so
//! those come from recent events and from notes that this machine has kept.
//! No payment depends on the notes.

use std::collections::BTreeSet;
use std::fs;
use std::ops::RangeInclusive;
use std::path::PathBuf;

use payrill_client::streaming::{Stream, Streaming, stream_id};
use payrill_client::{Address, Event, FromVal, field, symbol};
use serde::{Deserialize, Serialize};

use crate::engine::Engine;
use crate::error::Result;
use crate::home::write_json;
use crate::time::{DAY, HOUR, SECONDS_PER_LEDGER};
use crate::words::{count, natural_order};

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Deserialize, Serialize)]
pub struct RunName {
    pub sender: Address,
    pub run: String,
}

impl RunName {
    pub fn new(sender: &Address, run: &str) -> Self {
        Self {
            sender: sender.clone(),
            run: run.into(),
        }
    }

    /// The run's streams, in the order in which people sort ids.
    pub(crate) fn streams(&self, engine: &Engine, contract: &Streaming) -> Result<Vec<Stream>> {
        let mut streams = contract.run(&engine.client, &self.sender, &self.run)?;
        sort(&mut streams);
        Ok(streams)
    }

    /// One stream of the run's newest batch, if the contract has the run.
    pub(crate) fn sample(&self, engine: &Engine, contract: &Streaming) -> Result<Option<Stream>> {
        let page = engine.read(contract.get_run(&self.sender, &self.run, None))?;
        let first = page.stream_ids.get(..1).unwrap_or_default();
        Ok(contract.streams(&engine.client, first)?.pop())
    }

    /// Keeps a note of it, so that it is still found when its events have aged out.
    pub(crate) fn remember(&self, engine: &Engine, contract: &Streaming) -> Result<()> {
        let name = hex::encode(stream_id(&self.sender, &self.run, "")?);
        let file = notes(engine, contract).join(name).with_extension("json");
        if file.exists() {
            return Ok(());
        }
        write_json(&file, self)
    }
}

/// The streaming contract, and then any that the deployment used before it.
pub fn contracts(engine: &Engine) -> Result<Vec<Streaming>> {
    Ok(Vec::from_iter(
        engine.contracts("streaming")?.into_iter().map(Streaming),
    ))
}

pub fn notes(engine: &Engine, contract: &Streaming) -> PathBuf {
    let runs = engine.site.data_folder().join("runs");
    runs.join(contract.0.to_string())
}

pub fn remembered(engine: &Engine, contract: &Streaming) -> BTreeSet<RunName> {
    let files = fs::read_dir(notes(engine, contract)).into_iter().flatten();
    let read = |file: fs::DirEntry| serde_json::from_slice(&fs::read(file.path()).ok()?).ok();
    files.flatten().filter_map(read).collect()
}

/// The run that a `created` event announces.
pub fn announced(event: &Event) -> Result<RunName> {
    Ok(RunName {
        sender: topic(event)?,
        run: field(&event.data, "payroll_run_id")?,
    })
}

fn topic<T: FromVal>(event: &Event) -> Result<T> {
    let missing = || payrill_client::Error::Reply("an event lacks a topic".into());
    Ok(T::from_val(event.topics.get(1).ok_or_else(missing)?)?)
}

/// A look through this machine's notes and the server's events.
///
/// Events only add to what the notes have, so a server that cannot give them holds nothing up.
pub struct Search<'a> {
    engine: &'a Engine,
    /// The ledgers whose events were read. None, once the server has failed to give any.
    reach: Option<RangeInclusive<u32>>,
}

impl<'a> Search<'a> {
    pub fn new(engine: &'a Engine) -> Self {
        let reach = Some(0..=0);
        Self { engine, reach }
    }

    pub fn sent_by(&mut self, contract: &Streaming, sender: &Address) -> Result<BTreeSet<RunName>> {
        let mut runs = remembered(self.engine, contract);
        for event in self.events(contract, "created") {
            runs.insert(announced(&event)?);
        }
        runs.retain(|name| name.sender == *sender);
        Ok(runs)
    }

    /// The runs that may pay a person: all in the notes, and those in which a stream has lately
    /// been created for them, or passed to or from them.
    pub fn paying(&mut self, contract: &Streaming, person: &Address) -> Result<BTreeSet<RunName>> {
        let mut runs = remembered(self.engine, contract);
        for event in self.events(contract, "created") {
            if field::<Vec<Address>>(&event.data, "receivers")?.contains(person) {
                runs.insert(announced(&event)?);
            }
        }
        let mut ids = Vec::new();
        for event in self.events(contract, "recipient_changed") {
            let parties: [Address; 2] = [field(&event.data, "from")?, field(&event.data, "to")?];
            if parties.contains(person) {
                ids.push(topic(&event)?);
            }
        }
        let transferred = contract.streams(&self.engine.client, &ids)?;
        let name = |stream: &Stream| RunName::new(&stream.sender, &stream.terms.payroll_run_id);
        runs.extend(transferred.iter().map(name));
        Ok(runs)
    }

    /// Where it looked, for a sentence.
    pub fn scope(&self) -> String {
        let notes = "the runs that this machine knows";
        match &self.reach {
            Some(ledgers) => format!(
                "{notes} and the server's events, which go back {}",
                reach(ledgers)
            ),
            None => notes.into(),
        }
    }

    fn events(&mut self, contract: &Streaming, name: &str) -> Vec<Event> {
        if self.reach.take().is_none() {
            return Vec::new();
        }
        let client = &self.engine.client;
        let scan = client.events(&contract.0, &[symbol(name)], 0);
        match scan.and_then(|events| Ok((events, client.event_ledgers()?))) {
            Ok((events, ledgers)) => {
                self.reach = Some(ledgers);
                events
            }
            Err(error) => {
                self.engine.warn(format!(
                    "the server gave no events, so runs that this machine does not know are left out: {error}"
                ));
                Vec::new()
            }
        }
    }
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

pub fn sort(streams: &mut [Stream]) {
    streams.sort_by_cached_key(|stream| natural_order(&stream.payee.receiver_id));
}
