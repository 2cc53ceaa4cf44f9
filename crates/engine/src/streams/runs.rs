//! Finding runs. The ledger lists a run's streams but not a contract's runs, so
//! those come from recent events and from notes that this machine has kept.
//! No payment depends on the notes.

use std::collections::BTreeSet;
use std::fs;
use std::path::PathBuf;

use payrill_client::streaming::{Stream, Streaming, stream_id};
use payrill_client::{Address, Event, field};
use serde::{Deserialize, Serialize};

use crate::engine::Engine;
use crate::error::Result;
use crate::home::write_json;
use crate::remedy::Remedy;
use crate::search::{Search, topic};
use crate::words::natural_order;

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

    pub(crate) fn is_on(&self, engine: &Engine, contract: &Streaming) -> Result<bool> {
        let page = engine.read(contract.get_run(&self.sender, &self.run, None))?;
        Ok(!page.stream_ids.is_empty())
    }

    /// The contract that has the run, or else the one that new runs go to.
    pub(crate) fn contract(&self, engine: &Engine) -> Result<Streaming> {
        let (mut all, mut holders) = (contracts(engine)?, Vec::new());
        for contract in all.iter().filter(|_| all.len() > 1) {
            holders.extend(self.is_on(engine, contract)?.then(|| contract.clone()));
        }
        let addresses = Vec::from_iter(holders.iter().map(|contract| contract.0.to_string()));
        ensure!(
            holders.len() <= 1,
            Refused(
                "there is a run `{}` on each of {}",
                self.run,
                addresses.join(" and ")
            ),
            Remedy::ChooseContract
        );
        Ok(holders.pop().unwrap_or_else(|| all.remove(0)))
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

/// The sender's runs that the notes and the events know.
pub fn sent_by(
    engine: &Engine,
    search: &mut Search,
    contract: &Streaming,
    sender: &Address,
) -> Result<BTreeSet<RunName>> {
    let mut runs = remembered(engine, contract);
    for event in search.events(&contract.0, "created") {
        runs.insert(announced(&event)?);
    }
    runs.retain(|name| name.sender == *sender);
    Ok(runs)
}

/// The runs that may pay a person: all in the notes, and those in which a stream has lately
/// been created for them, or passed to or from them.
pub fn paying(
    engine: &Engine,
    search: &mut Search,
    contract: &Streaming,
    person: &Address,
) -> Result<BTreeSet<RunName>> {
    let mut runs = remembered(engine, contract);
    for event in search.events(&contract.0, "created") {
        if field::<Vec<Address>>(&event.data, "receivers")?.contains(person) {
            runs.insert(announced(&event)?);
        }
    }
    let mut ids = Vec::new();
    for event in search.events(&contract.0, "recipient_changed") {
        let parties: [Address; 2] = [field(&event.data, "from")?, field(&event.data, "to")?];
        if parties.contains(person) {
            ids.push(topic(&event)?);
        }
    }
    let transferred = contract.streams(&engine.client, &ids)?;
    let name = |stream: &Stream| RunName::new(&stream.sender, &stream.terms.payroll_run_id);
    runs.extend(transferred.iter().map(name));
    Ok(runs)
}

pub fn sort(streams: &mut [Stream]) {
    streams.sort_by_cached_key(|stream| natural_order(&stream.payee.receiver_id));
}
