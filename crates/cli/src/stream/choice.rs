//! Which pay a receiver means.

use anyhow::{Context, Result, bail};
use payrill_client::streaming::StreamId;
use payrill_engine::pay::{self, Query, Source};
use payrill_engine::streams::{self, RunName};

use crate::session::Session;

#[derive(clap::Args)]
pub struct Choice {
    /// A stream's id, as `show` and `payroll report` print it [default: all your pay]
    #[arg(value_name = "STREAM", value_parser = parse_stream_id, conflicts_with_all = ["run", "team", "sender", "id"])]
    stream: Option<StreamId>,
    /// Only in this run
    #[arg(long, value_name = "NAME")]
    run: Option<String>,
    /// Only the salary in this team
    #[arg(long, value_name = "NAME", conflicts_with = "run")]
    team: Option<String>,
    /// Who pays you. On a new machine it finds any salary, and with --run any stream
    #[arg(long, value_name = "ACCOUNT", alias = "employer")]
    sender: Option<String>,
    /// Your id in the run or the team
    #[arg(long)]
    id: Option<String>,
}

fn parse_stream_id(text: &str) -> Result<StreamId> {
    let id = hex::decode(text)
        .ok()
        .and_then(|bytes| bytes.try_into().ok());
    id.context("a stream's id is 64 hexadecimal digits; for a row's id, use --run and --id")
}

impl Choice {
    /// At least one stream or salary.
    pub fn all(&self, session: &Session) -> Result<Vec<Source>> {
        let engine = &session.engine;
        if let Some(id) = self.stream {
            return Ok(vec![streams::by_id(engine, id)?.into()]);
        }
        let sender = self
            .sender
            .as_ref()
            .map(|name| session.address(name))
            .transpose()?;
        if let (Some(sender), Some(run), Some(row)) = (&sender, &self.run, &self.id) {
            return Ok(vec![
                streams::by_row(engine, &RunName::new(sender, run), row)?.into(),
            ]);
        }
        let me = session.source()?;
        let (run, team, id) = (self.run.clone(), self.team.clone(), self.id.clone());
        let found = pay::find(
            engine,
            &Query {
                person: me.clone(),
                sender,
                run,
                team,
                id,
            },
        )?;
        match &self.id {
            _ if !found.is_empty() => Ok(found),
            Some(id) => bail!(
                "no pay to or from {me} has the id `{id}`; --sender says whose run or team it is"
            ),
            None => bail!(
                "no pay to {me} was found: name the receiver with --source, a salary's employer with --sender, \
                 and a run with --run and --sender"
            ),
        }
    }

    /// Exactly one.
    pub fn one(&self, session: &Session) -> Result<Source> {
        let [source] = self.all(session)?.try_into().ok().context(
            "there are several streams or salaries: choose one with --run or --team, --sender and --id",
        )?;
        Ok(source)
    }
}
