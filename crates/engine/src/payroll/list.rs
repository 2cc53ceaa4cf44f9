//! A sender's runs.

use payrill_client::Address;
use payrill_client::streaming::{Status, Stream};
use serde_json::{Value, json};

use super::run::Run;
use crate::amount::Currency;
use crate::engine::Engine;
use crate::error::Result;
use crate::search::Search;
use crate::streams::runs;
use crate::streams::status_word;
use crate::time::rfc3339;

/// A run in one line, or its part in one token.
#[derive(Clone, Debug)]
pub struct Listed {
    pub run: String,
    pub token: Currency,
    pub streams: usize,
    /// Rows that have yet to reach the ledger.
    pub missing: usize,
    /// That of its liveliest stream.
    pub status: Status,
    pub start: u64,
    pub end: u64,
    pub total: i128,
    pub earned: i128,
    pub withdrawn: i128,
}

/// The runs that this machine's notes and the server's events know, oldest first.
pub fn list(engine: &Engine, sender: &Address) -> Result<Vec<Listed>> {
    let (mut search, mut listed) = (Search::new(engine), Vec::new());
    for contract in runs::contracts(engine)? {
        for name in runs::sent_by(engine, &mut search, &contract, sender)? {
            let mut rest = contract.run(&engine.client, sender, &name.run)?;
            while let Some(token) = rest.first().map(|first| first.terms.token.clone()) {
                // It is listed already, so a note that cannot be written is harmless now.
                let _ = name.remember(engine, &contract);
                let streams = rest.extract_if(.., |stream| stream.terms.token == token);
                let (streams, token) = (streams.collect(), engine.token_or_units(&token)?);
                listed.push(Listed::of(Run::of(
                    contract.clone(),
                    name.clone(),
                    token,
                    streams,
                ))?);
            }
        }
    }
    engine.note(format!("looked among {}", search.scope()));
    listed.sort_by_key(|run| run.start);
    Ok(listed)
}

impl Listed {
    fn of(run: Run) -> Result<Self> {
        use Status::{Cancelled, Completed, Paused, Scheduled, Streaming};
        let has = |status: &Status| run.streams.iter().any(|stream| stream.status == *status);
        let times = |time: fn(&Stream) -> u64| run.streams.iter().map(time);
        let status = [Streaming, Paused, Scheduled, Completed]
            .into_iter()
            .find(has);
        Ok(Self {
            streams: run.streams.len(),
            missing: run.missing,
            status: status.unwrap_or(Cancelled),
            start: times(|stream| stream.terms.start_time).min().unwrap_or(0),
            end: times(|stream| stream.end_time).max().unwrap_or(0),
            total: run.total(|stream| stream.payee.amount)?,
            earned: run.total(|stream| stream.earned)?,
            withdrawn: run.total(|stream| stream.withdrawn)?,
            run: run.name.run,
            token: run.token,
        })
    }

    pub fn json(&self) -> Value {
        json!({
            "run": self.run,
            "token": self.token.address(),
            "count": self.streams,
            "missing": self.missing,
            "status": status_word(self.status),
            "start": rfc3339(self.start),
            "end": rfc3339(self.end),
            "total": self.token.plain(self.total),
            "earned": self.token.plain(self.earned),
            "withdrawn": self.token.plain(self.withdrawn),
        })
    }
}
