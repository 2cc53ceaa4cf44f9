//! The flags that name a team.

use anyhow::{Result, ensure};
use payrill_engine::check_name;
use payrill_engine::salary::{Team, TeamName};

use crate::session::Session;

#[derive(clap::Args)]
pub struct TeamArgs {
    /// The team's name
    #[arg(long, global = true, value_name = "NAME", default_value = "default", value_parser = check_name)]
    team: String,
    /// Whose team it is, for a manager or anyone else who funds it [default: --source]
    #[arg(long, global = true, value_name = "ACCOUNT", alias = "sender")]
    employer: Option<String>,
}

impl TeamArgs {
    pub fn name(&self, session: &Session) -> Result<TeamName> {
        let employer = match &self.employer {
            Some(employer) => session.address(employer)?,
            None => session.source()?,
        };
        Ok(TeamName {
            employer,
            name: self.team.clone(),
        })
    }

    pub fn load(&self, session: &Session) -> Result<Team> {
        let team = Team::load(&session.engine, &self.name(session)?)?;
        ensure!(
            session
                .named_token()?
                .is_none_or(|token| token == team.state.token),
            "{} pays in {}, which is not the token that --token names",
            team.title(),
            team.token.symbol
        );
        Ok(team)
    }
}
