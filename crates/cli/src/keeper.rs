//! `payrill keeper`.

use std::time::Duration;

use anyhow::{Result, ensure};
use clap::ArgGroup;
use payrill_client::Address;
use payrill_engine::keeper::{Keeper, Named};
use payrill_engine::local::{self, EMPLOYER, KEEPER};
use payrill_engine::salary::TeamName;
use payrill_engine::savings::Duties;
use payrill_engine::streams::RunName;
use payrill_engine::time::parse_duration;
use payrill_engine::words::short;

use crate::session::{Globals, Session};
use crate::{output, signals};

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
    /// Report the pools' metrics first, as one of the oracle's reporters
    #[arg(long)]
    report: bool,
    /// Rebalance only this savings account; repeatable [default: all that name this keeper]
    #[arg(long = "savings-account", value_name = "CONTRACT")]
    savings_accounts: Vec<Address>,
    /// Pass over a rebalance that would cost more XLM than this
    #[arg(long, value_name = "XLM", default_value = "2", value_parser = parse_xlm)]
    max_rebalance_fee: i64,
    /// The most XLM that one round spends on rebalancing savings
    #[arg(long, value_name = "XLM", default_value = "10", value_parser = parse_xlm)]
    rebalance_budget: i64,
    /// The most XLM that one round spends on renewing savings accounts, their oracle and their factory
    #[arg(long, value_name = "XLM", default_value = "200", value_parser = parse_xlm)]
    renewal_budget: i64,
}

fn parse_xlm(text: &str) -> Result<i64> {
    Ok(payrill_sheet::parse_amount(text, 7)?.try_into()?)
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
    let mut keeper = Keeper::new(&session.engine, &authority, named)?.with_savings(Duties {
        report: args.report,
        accounts: args.savings_accounts.clone(),
        max_rebalance_fee: args.max_rebalance_fee,
        rebalance_budget: args.rebalance_budget,
        renewal_budget: args.renewal_budget,
    });
    loop {
        let round = keeper.round();
        for moved in &round.savings {
            let moves = moved.to_string().replace('\n', " ");
            output::data(format_args!("Savings {}: {moves}", short(&moved.account)))?;
        }
        round.failures.iter().for_each(output::failure);
        output::data(&round)?;
        if args.once {
            ensure!(round.failures.is_empty(), "the round was not completed");
            return Ok(());
        }
        if stop.wait(Duration::from_secs(args.interval)) {
            return Ok(());
        }
    }
}
