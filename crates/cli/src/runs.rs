//! Finding runs. The ledger lists a run's streams but not a contract's runs, so
//! those come from recent events and from notes that this machine has kept.
//! No payment depends on the notes.

use std::collections::BTreeSet;
use std::fs;
use std::ops::RangeInclusive;
use std::path::PathBuf;

use anyhow::Result;
use payrill_client::streaming::{Stream, Streaming, stream_id};
use payrill_client::{Address, FromVal, field, symbol};
use serde::{Deserialize, Serialize};

use crate::output::{count, safe};
use crate::session::{Session, write_atomically};
use crate::time::{DAY, SECONDS_PER_LEDGER};

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Deserialize, Serialize)]
pub struct RunName {
    pub sender: Address,
    pub run: String,
}

impl RunName {
    pub fn of(stream: &Stream) -> Self {
        Self {
            sender: stream.sender.clone(),
            run: stream.terms.payroll_run_id.clone(),
        }
    }

    /// The run's streams, in the order in which people sort ids.
    pub fn streams(&self, session: &Session, contract: &Streaming) -> Result<Vec<Stream>> {
        let mut streams = contract.run(&session.client, &self.sender, &self.run)?;
        sort(&mut streams);
        Ok(streams)
    }

    pub fn remember(&self, session: &Session, contract: &Streaming) -> Result<()> {
        let name = hex::encode(stream_id(&self.sender, &self.run, "")?);
        let file = notes(session, contract)?.join(name).with_extension("json");
        if file.exists() {
            return Ok(());
        }
        write_atomically(&file, &serde_json::to_string(self)?)
    }
}

pub fn notes(session: &Session, contract: &Streaming) -> Result<PathBuf> {
    Ok(session
        .data_folder()?
        .join("runs")
        .join(contract.0.to_string()))
}

pub fn remembered(session: &Session, contract: &Streaming) -> Result<BTreeSet<RunName>> {
    let files = fs::read_dir(notes(session, contract)?)
        .into_iter()
        .flatten()
        .flatten();
    let read = |file: fs::DirEntry| serde_json::from_slice(&fs::read(file.path()).ok()?).ok();
    Ok(files.filter_map(read).collect())
}

/// The runs that have gained streams since a ledger, for `receiver` if one is given.
pub fn announced(
    session: &Session,
    contract: &Streaming,
    since: u32,
    receiver: Option<&Address>,
) -> Result<BTreeSet<RunName>> {
    let mut runs = BTreeSet::new();
    for event in session
        .client
        .events(&contract.0, &[symbol("created")], since)?
    {
        let receivers: Vec<Address> = field(&event.data, "receivers")?;
        if let Some(sender) = event.topics.get(1)
            && receiver.is_none_or(|receiver| receivers.contains(receiver))
        {
            runs.insert(RunName {
                sender: Address::from_val(sender)?,
                run: field(&event.data, "payroll_run_id")?,
            });
        }
    }
    Ok(runs)
}

/// The runs in which a stream has lately passed to or from a person.
pub fn transferred(
    session: &Session,
    contract: &Streaming,
    person: &Address,
) -> Result<BTreeSet<RunName>> {
    let mut ids = Vec::new();
    for event in session
        .client
        .events(&contract.0, &[symbol("recipient_changed")], 0)?
    {
        let parties: [Address; 2] = [field(&event.data, "from")?, field(&event.data, "to")?];
        if let Some(id) = event.topics.get(1)
            && parties.contains(person)
        {
            ids.push(FromVal::from_val(id)?);
        }
    }
    let streams = contract.streams(&session.client, &ids)?;
    Ok(streams.iter().map(RunName::of).collect())
}

/// How far back a server's events go, as "about 7 days".
pub fn reach(ledgers: &RangeInclusive<u32>) -> String {
    const HOUR: u64 = 3_600;
    let seconds = u64::from(ledgers.end().saturating_sub(*ledgers.start())) * SECONDS_PER_LEDGER;
    let about = |unit, name| {
        format!(
            "about {}",
            count(((seconds + unit / 2) / unit) as usize, name)
        )
    };
    match seconds {
        ..HOUR => "less than an hour".into(),
        HOUR..DAY => about(HOUR, "hour"),
        _ => about(DAY, "day"),
    }
}

/// "the run `june`", "the runs `june`, `july`".
pub fn in_words<'a>(runs: impl IntoIterator<Item = &'a str>) -> String {
    let names = BTreeSet::from_iter(runs.into_iter().map(|run| format!("`{}`", safe(run))));
    let noun = if names.len() == 1 { "run" } else { "runs" };
    format!("the {noun} {}", Vec::from_iter(names).join(", "))
}

pub fn sort(streams: &mut [Stream]) {
    streams.sort_by_cached_key(|stream| natural_order(&stream.payee.receiver_id));
}

/// Sorts `E-2` before `E-10`.
fn natural_order(id: &str) -> (String, usize, String) {
    let stem = id.trim_end_matches(|c: char| c.is_ascii_digit());
    (
        stem.into(),
        id[stem.len()..].trim_start_matches('0').len(),
        id.into(),
    )
}
