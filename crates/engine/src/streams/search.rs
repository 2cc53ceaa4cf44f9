//! Which streams a person means.

use std::collections::BTreeSet;

use payrill_client::Address;
use payrill_client::streaming::{Stream, StreamId, Streaming, stream_id};
use serde_json::{Value, json};

use super::line::{line_json, run_names};
use super::runs::{self, RunName, Search};
use crate::amount::Currency;
use crate::engine::Engine;
use crate::error::Result;
use crate::local::{self, EMPLOYER};
use crate::remedy::{Remark, Remedy};

pub enum Selection {
    Id(StreamId),
    /// One row of a run, whoever it pays.
    Row(RunName, String),
    /// The streams that pay a person, narrowed by whatever else is given.
    /// A row that they send counts too.
    Paying {
        person: Address,
        sender: Option<Address>,
        run: Option<String>,
        row: Option<String>,
    },
}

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

/// The selected streams. A named one must exist, but a search may find none.
pub fn find(engine: &Engine, selection: &Selection) -> Result<Vec<Found>> {
    let by_id = |id: StreamId| -> Result<Vec<Found>> {
        let mut found = Vec::new();
        for contract in runs::contracts(engine)? {
            found.extend(held_by(&contract, contract.streams(&engine.client, &[id])?));
        }
        Ok(found)
    };
    match selection {
        Selection::Id(id) => {
            let found = by_id(*id)?;
            ensure!(!found.is_empty(), NotFound("There is no such stream"));
            Ok(found)
        }
        Selection::Row(RunName { sender, run }, row) => {
            let found = by_id(stream_id(sender, run, row)?)?;
            ensure!(
                !found.is_empty(),
                NotFound("{sender} has no stream with the id `{row}` in a run named `{run}`")
            );
            Ok(found)
        }
        Selection::Paying {
            person,
            sender,
            run,
            row,
        } => paying(
            engine,
            person,
            sender.as_ref(),
            run.as_deref(),
            row.as_deref(),
        ),
    }
}

fn held_by(contract: &Streaming, streams: Vec<Stream>) -> impl Iterator<Item = Found> {
    streams.into_iter().map(|stream| Found {
        contract: contract.clone(),
        stream,
    })
}

fn paying(
    engine: &Engine,
    person: &Address,
    sender: Option<&Address>,
    run: Option<&str>,
    row: Option<&str>,
) -> Result<Vec<Found>> {
    let (mut search, mut found) = (Search::new(engine), Vec::new());
    for contract in runs::contracts(engine)? {
        let mut names = match sender.zip(run) {
            Some((sender, run)) => BTreeSet::from([RunName::new(sender, run)]),
            None => search.paying(&contract, person)?,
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
    // A search can miss a run, and the receiver must not take that for having no pay.
    if run.is_none() || (found.is_empty() && sender.is_none()) {
        let what = match found.is_empty() {
            true => "no stream".into(),
            false => run_names(found.iter().map(Found::run)),
        };
        let text = format!("found {what} among {}", search.scope());
        engine.note(Remark::new(text, Remedy::NameRun));
    }
    Ok(found)
}
