//! Which streams a receiver means.

use std::collections::BTreeSet;

use anyhow::{Context, Result, ensure};
use payrill_client::Address;
use payrill_client::streaming::{Stream, StreamId, Streaming, stream_id};

use crate::init;
use crate::runs::{self, RunName};
use crate::session::Session;

#[derive(clap::Args)]
pub struct Choice {
    /// A stream's id, as `show` and `payroll report` print it [default: your streams]
    #[arg(value_name = "STREAM", value_parser = parse_stream_id, conflicts_with = "run")]
    stream: Option<StreamId>,
    /// Only in this run
    #[arg(long, value_name = "NAME")]
    run: Option<String>,
    /// Who pays the run; needed once it is a week old, except on the machine that started it
    #[arg(long, value_name = "ACCOUNT", requires = "run")]
    sender: Option<String>,
    /// The id of one row in the run
    #[arg(long, requires = "run")]
    id: Option<String>,
}

fn parse_stream_id(text: &str) -> Result<StreamId> {
    let id = hex::decode(text)
        .ok()
        .and_then(|bytes| bytes.try_into().ok());
    id.context("a stream's id is 64 hexadecimal digits; for a row's id, use --run and --id")
}

impl Choice {
    /// At least one stream.
    pub fn streams(&self, session: &Session, contract: &Streaming) -> Result<Vec<Stream>> {
        if let Some(id) = &self.stream {
            return Ok(vec![session.read(contract.get_stream(id))?]);
        }
        let mut streams = Vec::new();
        if let Some(row) = &self.id {
            let ids = self
                .runs(session, contract, None)?
                .into_iter()
                .map(|name| stream_id(&name.sender, &name.run, row));
            streams = contract.streams(&session.client, &ids.collect::<Result<Vec<_>, _>>()?)?;
            ensure!(
                !streams.is_empty(),
                "no stream with the id `{row}` was found in that run; --sender says whose run it is"
            );
            return Ok(streams);
        }
        let me = session.source()?;
        for name in self.runs(session, contract, Some(&me))? {
            let found = Vec::from_iter(
                name.streams(session, contract)?
                    .into_iter()
                    .filter(|stream| is_receiver(stream, &me)),
            );
            if !found.is_empty() {
                // So that it is still found when its events have aged out. Failing that is harmless.
                let _ = name.remember(session, contract);
            }
            streams.extend(found);
        }
        ensure!(
            !streams.is_empty(),
            "no stream to {me} was found: name the receiver with --source, and the run with --run and --sender"
        );
        Ok(streams)
    }

    /// Exactly one stream.
    pub fn stream(&self, session: &Session, contract: &Streaming) -> Result<Stream> {
        let streams = self.streams(session, contract)?;
        let [stream] = streams
            .try_into()
            .ok()
            .context("there are several streams: choose one by its id, or with --run and --id")?;
        Ok(stream)
    }

    fn runs(
        &self,
        session: &Session,
        contract: &Streaming,
        receiver: Option<&Address>,
    ) -> Result<BTreeSet<RunName>> {
        let named = |sender, run: &String| RunName {
            sender,
            run: run.clone(),
        };
        if let (Some(sender), Some(run)) = (&self.sender, &self.run) {
            return Ok([named(session.address(sender)?, run)].into());
        }
        let mut runs = runs::remembered(session, contract)?;
        runs.extend(runs::announced(session, contract, 0, receiver)?);
        if let Some(run) = &self.run {
            runs.retain(|name| name.run == *run);
            if session.is_local() {
                runs.insert(named(init::employer().address(), run));
            }
        }
        Ok(runs)
    }
}

/// Whether a stream pays this person, or still owes them from when it did.
pub fn is_receiver(stream: &Stream, person: &Address) -> bool {
    stream.payee.receiver == *person
        || stream
            .former_receivers
            .iter()
            .any(|former| former.receiver == *person)
}
