//! A team's balance, runway and manager.

use anyhow::Result;
use payrill_engine::salary::{self, Deposit, Team};
use payrill_engine::time::{parse_term, parse_time, show_duration};

use crate::output;
use crate::session::Session;

#[derive(clap::Subcommand)]
pub enum Command {
    /// Add to a team's balance, which pays everyone, arrears first
    Fund {
        /// In the team's token
        #[arg(required_unless_present = "until")]
        amount: Option<String>,
        /// Add whatever funds everyone until then; safe to repeat
        #[arg(long, value_name = "DATE", value_parser = parse_time, conflicts_with = "amount")]
        until: Option<u64>,
    },
    /// Take back what nobody has earned
    Reclaim {
        /// In the team's token [default: all]
        amount: Option<String>,
    },
    /// Let a keeper keep the team funded from your account, this far ahead and no further
    Runway {
        /// Such as 45d; 0s stops it
        #[arg(value_parser = parse_term)]
        duration: u64,
        /// The most that it may take for all your teams [default: what they need while it lasts]
        #[arg(long, value_name = "AMOUNT")]
        allowance: Option<String>,
    },
    /// Name who may set leave and last days without your key
    Manager {
        #[arg(value_name = "ACCOUNT", required_unless_present = "clear")]
        manager: Option<String>,
        /// Name nobody
        #[arg(long, conflicts_with = "manager")]
        clear: bool,
    },
}

pub fn run(session: &Session, team: &Team, command: Command) -> Result<()> {
    let (engine, me, token) = (&session.engine, session.source()?, &team.token);
    let parse = |amount: Option<String>| amount.map(|text| token.parse(&text)).transpose();
    match command {
        Command::Fund { amount, until } => {
            let amount = Deposit::Amount(parse(amount)?.unwrap_or(0));
            let plan = salary::fund(engine, team, &me, until.map_or(amount, Deposit::Until))?;
            moved(
                session,
                team,
                session.carry_out(plan)?,
                "Added",
                "Nothing needed adding",
            )
        }
        Command::Reclaim { amount } => {
            let amount = parse(amount.filter(|text| text != "all"))?;
            let amount = session.carry_out(salary::reclaim(engine, team, &me, amount)?)?;
            moved(
                session,
                team,
                amount,
                "Took back",
                "All of the balance is earned",
            )
        }
        Command::Runway {
            duration,
            allowance,
        } => {
            let plan = salary::set_runway(engine, team, &me, duration, parse(allowance)?)?;
            let allowance = session.carry_out(plan)?;
            output::data(match duration {
                0 => "The team takes no top-ups.".into(),
                _ => format!(
                    "A keeper may fund the team {} ahead. {allowance}",
                    show_duration(duration)
                ),
            })
        }
        Command::Manager { manager, .. } => {
            let manager = manager.map(|name| session.address(&name)).transpose()?;
            session.carry_out(salary::set_manager(team, &me, manager.as_ref())?)?;
            let name = manager.map_or("nobody".into(), |manager| manager.to_string());
            output::data(format_args!("The manager is {name}."))
        }
    }
}

/// The money has moved by now, so that is said even if the team cannot be read again.
fn moved(session: &Session, team: &Team, amount: i128, verb: &str, if_none: &str) -> Result<()> {
    let funding = team
        .reload(&session.engine)
        .map(|team| format!(" The team is {}.", team.funding()));
    let funding = funding.unwrap_or_default();
    match amount {
        0 => output::data(format_args!("{if_none}.{funding}")),
        _ => output::data(format_args!("{verb} {}.{funding}", team.token.show(amount))),
    }
}
