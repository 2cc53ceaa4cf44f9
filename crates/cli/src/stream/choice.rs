//! Which streams a receiver means.

use anyhow::{Context, Result, bail};
use payrill_client::streaming::StreamId;
use payrill_engine::streams::{self, Found, RunName, Selection};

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
    pub fn streams(&self, session: &Session) -> Result<Vec<Found>> {
        let found = streams::find(&session.engine, &self.selection(session)?)?;
        match &self.id {
            _ if !found.is_empty() => Ok(found),
            Some(row) => bail!(
                "no stream to or from {} has the id `{row}` in that run; --sender says whose run it is",
                session.source()?
            ),
            None => bail!(
                "no stream to {} was found: name the receiver with --source, and the run with --run and --sender",
                session.source()?
            ),
        }
    }

    /// Exactly one stream.
    pub fn stream(&self, session: &Session) -> Result<Found> {
        let [stream] = self.streams(session)?.try_into().ok().context(
            "there are several streams: choose one by its id, or with --run, --sender and --id",
        )?;
        Ok(stream)
    }

    fn selection(&self, session: &Session) -> Result<Selection> {
        if let Some(id) = self.stream {
            return Ok(Selection::Id(id));
        }
        let sender = self.sender.as_ref().map(|name| session.address(name));
        Ok(
            match (sender.transpose()?, self.run.clone(), self.id.clone()) {
                (Some(sender), Some(run), Some(row)) => {
                    Selection::Row(RunName { sender, run }, row)
                }
                (sender, run, row) => Selection::Paying {
                    person: session.source()?,
                    sender,
                    run,
                    row,
                },
            },
        )
    }
}
