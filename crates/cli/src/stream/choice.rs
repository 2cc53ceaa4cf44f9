//! Which streams a receiver means.

use std::collections::BTreeSet;

use anyhow::{Context, Result, ensure};
use payrill_client::Address;
use payrill_client::streaming::{Stream, StreamId, Streaming, stream_id};

use crate::runs::{self, RunName};
use crate::session::Session;
use crate::{init, output};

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
        if let (Some(sender), Some(run), Some(row)) = (&self.sender, &self.run, &self.id) {
            let sender = session.address(sender)?;
            let streams = contract.streams(&session.client, &[stream_id(&sender, run, row)?])?;
            ensure!(
                !streams.is_empty(),
                "{sender} has no stream with the id `{row}` in a run named `{run}`"
            );
            return Ok(streams);
        }
        let me = session.source()?;
        let mut streams = Vec::new();
        for name in self.runs(session, contract, &me)? {
            let found = self.own_streams(session, contract, &name, &me)?;
            if !found.is_empty() {
                // So that it is still found when its events have aged out. Failing that is harmless.
                let _ = name.remember(session, contract);
            }
            streams.extend(found);
        }
        if self.run.is_none() || (streams.is_empty() && self.sender.is_none()) {
            note_search(session, &streams)?;
        }
        if let Some(row) = &self.id {
            ensure!(
                !streams.is_empty(),
                "no stream to or from {me} has the id `{row}` in that run; --sender says whose run it is"
            );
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
        let [stream] = streams.try_into().ok().context(
            "there are several streams: choose one by its id, or with --run, --sender and --id",
        )?;
        Ok(stream)
    }

    /// Many employers have a run `june` with a row `1`, so only one's own streams count.
    fn own_streams(
        &self,
        session: &Session,
        contract: &Streaming,
        name: &RunName,
        me: &Address,
    ) -> Result<Vec<Stream>> {
        let mut streams = match &self.id {
            Some(row) => {
                contract.streams(&session.client, &[stream_id(&name.sender, &name.run, row)?])?
            }
            None => name.streams(session, contract)?,
        };
        let is_own_row = self.id.is_some() && name.sender == *me;
        streams.retain(|stream| is_own_row || is_receiver(stream, me));
        Ok(streams)
    }

    fn runs(
        &self,
        session: &Session,
        contract: &Streaming,
        me: &Address,
    ) -> Result<BTreeSet<RunName>> {
        let named = |sender, run: &String| RunName {
            sender,
            run: run.clone(),
        };
        if let (Some(sender), Some(run)) = (&self.sender, &self.run) {
            return Ok([named(session.address(sender)?, run)].into());
        }
        let mut runs = runs::remembered(session, contract)?;
        runs.extend(runs::announced(session, contract, 0, Some(me))?);
        runs.extend(runs::transferred(session, contract, me)?);
        if let Some(run) = &self.run {
            runs.retain(|name| name.run == *run);
            runs.insert(named(me.clone(), run));
            if session.is_local() {
                runs.insert(named(init::employer().address(), run));
            }
        }
        Ok(runs)
    }
}

/// A search can miss a run, and the receiver must not take that for having no pay.
fn note_search(session: &Session, found: &[Stream]) -> Result<()> {
    let found = match found {
        [] => "nothing".into(),
        streams => run_names(streams),
    };
    output::note(format_args!(
        "note: found {found} among the runs that this machine knows and the server's events, \
         which go back {}. For any other run, give --run NAME --sender G… once.",
        runs::reach(&session.client.event_ledgers()?)
    ));
    Ok(())
}

pub fn run_names(streams: &[Stream]) -> String {
    runs::in_words(streams.iter().map(|stream| &*stream.terms.payroll_run_id))
}

/// Whether a stream pays this person, or still owes them from when it did.
pub fn is_receiver(stream: &Stream, person: &Address) -> bool {
    stream.payee.receiver == *person
        || stream
            .former_receivers
            .iter()
            .any(|former| former.receiver == *person)
}
