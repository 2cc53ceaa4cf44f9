//! The flags that name a run, or some people in it.

use anyhow::Result;
use payrill_engine::check_name;
use payrill_engine::payroll::Run;
use payrill_engine::streams::RunName;

use crate::session::Session;

#[derive(clap::Args)]
pub struct RunArg {
    /// The run's name, such as 2027-01
    #[arg(long = "run", value_name = "NAME", value_parser = check_name)]
    pub name: String,
}

#[derive(clap::Args)]
pub struct People {
    #[command(flatten)]
    run: RunArg,
    /// One person, by id or address; repeatable [default: everyone]
    #[arg(long = "id", value_name = "ID")]
    ids: Vec<String>,
}

impl People {
    pub fn load(&self, session: &Session) -> Result<Run> {
        Ok(load(session, &self.run.name)?.only(&self.ids)?)
    }
}

/// A run of `--source`'s.
pub fn load(session: &Session, name: &str) -> Result<Run> {
    let name = RunName::new(&session.source()?, name);
    Ok(Run::load(
        &session.engine,
        name,
        session.named_token()?.as_ref(),
    )?)
}
