//! Which streams a person means.

use std::collections::BTreeSet;

use payrill_client::Address;
use payrill_client::streaming::{Stream, StreamId, Streaming, stream_id};
use serde_json::{Value, json};

use super::line::line_json;
use super::runs::{self, RunName};
use crate::amount::Currency;
use crate::engine::Engine;
use crate::error::Result;
use crate::local::{self, EMPLOYER};
use crate::search::Search;

/// A stream, and the contract that holds it.
#[derive(Clone, Debug)]
pub struct Found {
    pub contract: Streaming,
    pub stream: Stream,
}

impl Found {
    /// Whether it pays this person, or still owes them from when it did.
    pub fn pays(&self, person: &Address) -> bool {
        let mut formers = self.stream.former_receivers.iter();
        self.stream.payee.receiver == *person || formers.any(|former| former.receiver == *person)
    }

    pub fn run(&self) -> &str {
        &self.stream.terms.payroll_run_id
    }

    pub fn json(&self, token: &Currency) -> Value {
        let formers = self.stream.former_receivers.iter();
        let formers = formers
            .map(|former| json!({ "receiver": former.receiver, "owed": token.plain(former.owed) }));
        let mut line = line_json(&self.stream, token, 0);
        line["run"] = json!(self.run());
        line["sender"] = json!(self.stream.sender);
        line["token"] = json!(token.address());
        line["former_receivers"] = formers.collect();
        line
    }
}

pub fn by_id(engine: &Engine, id: StreamId) -> Result<Found> {
    look_up(engine, id)?.ok_or_else(|| error!(NotFound("There is no such stream")))
}

/// One row of a run, whoever it pays.
pub fn by_row(engine: &Engine, RunName { sender, run }: &RunName, row: &str) -> Result<Found> {
    look_up(engine, stream_id(sender, run, row)?)?.ok_or_else(|| {
        error!(NotFound(
            "{sender} has no stream with the id `{row}` in a run named `{run}`"
        ))
    })
}

fn look_up(engine: &Engine, id: StreamId) -> Result<Option<Found>> {
    for contract in runs::contracts(engine)? {
        if let Some(stream) = contract.streams(&engine.client, &[id])?.pop() {
            return Ok(Some(Found { contract, stream }));
        }
    }
    Ok(None)
}

fn held_by(contract: &Streaming, streams: Vec<Stream>) -> impl Iterator<Item = Found> {
    streams.into_iter().map(|stream| Found {
        contract: contract.clone(),
        stream,
    })
}

/// The streams that pay a person, narrowed by whatever else is given. A row that they send counts too.
pub fn paying(
    engine: &Engine,
    search: &mut Search,
    person: &Address,
    sender: Option<&Address>,
    run: Option<&str>,
    row: Option<&str>,
) -> Result<Vec<Found>> {
    let mut found = Vec::new();
    for contract in runs::contracts(engine)? {
        let mut names = match sender.zip(run) {
            Some((sender, run)) => BTreeSet::from([RunName::new(sender, run)]),
            None => runs::paying(engine, search, &contract, person)?,
        };
        if let Some(run) = run {
            names.insert(RunName::new(person, run));
            let employer = local::key(EMPLOYER).address();
            names.extend(engine.site.is_local().then(|| RunName::new(&employer, run)));
        }
        names.retain(|name| {
            run.is_none_or(|run| name.run == run) && sender.is_none_or(|from| name.sender == *from)
        });
        for name in names {
            let streams = match row {
                Some(row) => {
                    let id = stream_id(&name.sender, &name.run, row)?;
                    contract.streams(&engine.client, &[id])?
                }
                None => name.streams(engine, &contract)?,
            };
            // Many employers have a run `june` with a row `1`, so only one's own streams count.
            let is_own_row = row.is_some() && name.sender == *person;
            let own = held_by(&contract, streams).filter(|one| is_own_row || one.pays(person));
            let own = Vec::from_iter(own);
            if !own.is_empty() {
                // The streams are found already, so a note that cannot be written is harmless now.
                let _ = name.remember(engine, &contract);
            }
            found.extend(own);
        }
    }
    Ok(found)
}
