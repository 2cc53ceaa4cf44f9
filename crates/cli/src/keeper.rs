//! `payrill keeper`.

use std::time::Duration;

use anyhow::{Result, ensure};
use clap::ArgGroup;
use payrill_engine::keeper::{Keeper, Named};
use payrill_engine::local::{self, EMPLOYER, KEEPER};
use payrill_engine::salary::TeamName;
use payrill_engine::streams::RunName;
use payrill_engine::time::parse_duration;

use crate::session::{Globals, Session};
use crate::{output, savings, signals};

#[derive(clap::Args)]
#[group(skip)]
#[command(group(ArgGroup::new("named").args(["runs", "teams"]).multiple(true)))]
pub struct KeeperArgs {
    /// Do one round and stop
    #[arg(long)]
    once: bool,
    /// Time between rounds
    #[arg(long, value_name = "DURATION", value_parser = parse_duration, default_value = "1h")]
    interval: u64,
    /// Tend only this run; repeatable [default: runs started here, and new ones that name this keeper]
    #[arg(long = "run", value_name = "NAME")]
    runs: Vec<String>,
    /// Tend only this salary team; repeatable [default: those of employers that were synced here]
    #[arg(long = "team", value_name = "NAME")]
    teams: Vec<String>,
    /// Whose runs and teams those are [default: --source; employer on the local ledger]
    #[arg(long, value_name = "ACCOUNT", requires = "named")]
    sender: Option<String>,
    #[command(flatten)]
    savings: savings::KeeperArgs,
}

pub fn run(args: &KeeperArgs, globals: &Globals) -> Result<()> {
    ensure!(args.interval > 0, "--interval must be at least 1s");
    let stop = signals::stop_on_signal()?;
    let mut session = Session::open(globals)?;
    session.engine.stop = stop.clone();
    let authority = session.authority_or(KEEPER)?;
    let sender = match &args.sender {
        Some(sender) => session.address(sender)?,
        None if session.is_local() => local::key(EMPLOYER).address(),
        None => authority.address(),
    };
    let team = |name: &String| TeamName {
        employer: sender.clone(),
        name: name.clone(),
    };
    let named = (args.runs.len() + args.teams.len() > 0).then(|| Named {
        runs: args
            .runs
            .iter()
            .map(|run| RunName::new(&sender, run))
            .collect(),
        teams: args.teams.iter().map(team).collect(),
    });
    let mut keeper = Keeper::new(&session.engine, &authority, named)?;
    loop {
        let round = keeper.round();
        let kept = savings::keep(&session, &session.signer_or(KEEPER)?, &args.savings, &stop);
        let kept = kept.inspect_err(output::report);
        round.failures.iter().for_each(output::failure);
        output::data(&round)?;
        if args.once {
            ensure!(
                round.failures.is_empty() && kept.is_ok(),
                "the round was not completed"
            );
            return Ok(());
        }
        if stop.wait(Duration::from_secs(args.interval)) {
            return Ok(());
        }
    }
}
