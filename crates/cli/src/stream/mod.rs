//! `payrill stream`: pay as its receiver sees it.

mod choice;
mod show;
mod split;

use anyhow::{Result, bail};
use payrill_engine::pay::{self, Source};
use payrill_engine::streams;

use crate::session::{Globals, Session};
use crate::{output, payouts};
use choice::Choice;

#[derive(clap::Subcommand)]
pub enum Command {
    /// Show your streams and salaries
    Show {
        #[command(flatten)]
        choice: Choice,
        /// Print JSON
        #[arg(long)]
        json: bool,
    },
    /// Take the pay that you have earned
    Withdraw {
        #[command(flatten)]
        choice: Choice,
        /// Take only this much, from one stream or salary [default: all]
        #[arg(long)]
        amount: Option<String>,
    },
    /// Send a share of every payout in a token to other addresses; alone, show the split
    Split(split::SplitArgs),
    /// Let a keeper send you your salaries in a token, without your asking
    Automatic {
        #[arg(value_parser = ["on", "off"])]
        state: String,
    },
    /// Name a new receiver for your salary, or for a stream whose terms let you
    Transfer {
        #[command(flatten)]
        choice: Choice,
        /// The new receiver
        #[arg(long, value_name = "ADDRESS")]
        to: String,
    },
    /// End a stream, if its terms let you
    Cancel {
        #[command(flatten)]
        choice: Choice,
    },
}

pub fn run(command: Command, globals: &Globals) -> Result<()> {
    let session = &Session::open(globals)?;
    match command {
        Command::Show { choice, json } => show::show(session, &choice.all(session)?, json),
        Command::Withdraw { choice, amount } => withdraw(session, &choice, amount.as_deref()),
        Command::Split(args) => split::split(session, &args),
        Command::Automatic { state } => split::automatic(session, state == "on"),
        Command::Transfer { choice, to } => transfer(session, &choice.one(session)?, &to),
        Command::Cancel { choice } => cancel(session, &choice.one(session)?),
    }
}

fn withdraw(session: &Session, choice: &Choice, amount: Option<&str>) -> Result<()> {
    let me = session.source()?;
    let found = match amount {
        Some(_) => vec![choice.one(session)?],
        None => choice.all(session)?,
    };
    let plan = pay::withdraw(&session.engine, &me, &found, amount)?;
    let if_none = format!(
        "There is nothing to withdraw from {}.",
        pay::origins(&found)
    );
    payouts::report(session.carry_out(plan)?, "Withdrew", &if_none)
}

fn transfer(session: &Session, source: &Source, to: &str) -> Result<()> {
    let (me, to) = (session.source()?, session.address(to)?);
    session.carry_out(pay::transfer(&session.engine, &me, source, &to)?)?;
    output::data(format_args!("{} now pays {to}.", source.title()))
}

fn cancel(session: &Session, source: &Source) -> Result<()> {
    let Source::Stream(found) = source else {
        bail!("only the employer or the manager can end a salary");
    };
    session.carry_out(streams::cancel(&session.engine, &session.source()?, found)?)?;
    output::data(format_args!("Cancelled {}.", source.title()))
}
