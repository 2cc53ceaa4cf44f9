//! `payrill stream`: pay as its receiver sees it.

mod choice;
mod show;

use anyhow::Result;
use payrill_client::streaming::Split;
use payrill_engine::amount::{parse_percent, show_percent};
use payrill_engine::streams::{self, Found, Withdrawal, run_names, title};

use crate::output;
use crate::session::{Globals, Session};
use choice::Choice;

#[derive(clap::Subcommand)]
pub enum Command {
    /// Show your streams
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
        /// Take only this much, from one stream [default: all]
        #[arg(long)]
        amount: Option<String>,
    },
    /// Send a share of every payout in a token to another address; alone, show the split
    Split(SplitArgs),
    /// Name a new receiver, if the stream's terms let you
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

#[derive(clap::Args)]
pub struct SplitArgs {
    /// Where the share goes, such as a savings account
    #[arg(long, value_name = "ADDRESS", requires = "share")]
    to: Option<String>,
    /// How much of each payout, such as 20
    #[arg(long, value_name = "PERCENT", value_parser = parse_percent, requires = "to")]
    share: Option<u32>,
    /// Stop splitting
    #[arg(long, conflicts_with = "to")]
    clear: bool,
}

pub fn run(command: Command, globals: &Globals) -> Result<()> {
    let session = &Session::open(globals)?;
    match command {
        Command::Show { choice, json } => show::show(session, &choice.streams(session)?, json),
        Command::Withdraw { choice, amount } => withdraw(session, &choice, amount.as_deref()),
        Command::Split(args) => split(session, &args),
        Command::Transfer { choice, to } => transfer(session, &choice.stream(session)?, &to),
        Command::Cancel { choice } => cancel(session, &choice.stream(session)?),
    }
}

fn withdraw(session: &Session, choice: &Choice, amount: Option<&str>) -> Result<()> {
    let me = session.source()?;
    let found = match amount {
        Some(_) => vec![choice.stream(session)?],
        None => choice.streams(session)?,
    };
    let open = found
        .iter()
        .filter(|one| amount.is_some() || !one.stream.is_settled());
    let plans = open.map(|one| streams::withdraw(&session.engine, &me, one, amount));
    let plan = Withdrawal::all(&me, plans.collect::<Result<_, _>>()?);
    let (mut has_paid, mut errors) = (false, Vec::new());
    for outcome in session.carry_out(plan)? {
        match outcome {
            Ok(Some(Withdrawal {
                source,
                token,
                amount,
            })) => {
                has_paid = true;
                output::data(format_args!(
                    "Withdrew {} from {source}.",
                    token.show(amount)
                ))?;
            }
            Ok(None) => {}
            Err(error) => errors.push(error),
        }
    }
    output::fail_with(errors)?;
    if !has_paid {
        let runs = run_names(found.iter().map(Found::run));
        output::data(format_args!("There is nothing to withdraw from {runs}."))?;
    }
    Ok(())
}

fn split(session: &Session, args: &SplitArgs) -> Result<()> {
    let (engine, token, me) = (&session.engine, session.token()?, session.source()?);
    if args.clear || args.to.is_some() {
        let to = args.to.as_ref().map(|to| session.address(to)).transpose()?;
        let split = to
            .zip(args.share)
            .map(|(to, share_bps)| Split { to, share_bps });
        session.carry_out(streams::set_split(engine, &me, &token, split.as_ref())?)?;
    }
    let symbol = &token.symbol;
    output::data(match streams::split(engine, &me, &token)? {
        Some(Split { to, share_bps }) => {
            format!(
                "{} of each {symbol} payout goes to {to}.",
                show_percent(share_bps)
            )
        }
        None => format!("{symbol} payouts are not split."),
    })
}

fn transfer(session: &Session, found: &Found, to: &str) -> Result<()> {
    let (me, to) = (session.source()?, session.address(to)?);
    session.carry_out(streams::transfer(&session.engine, &me, found, &to)?)?;
    output::data(format_args!("{} now pays {to}.", title(&found.stream)))
}

fn cancel(session: &Session, found: &Found) -> Result<()> {
    session.carry_out(streams::cancel(&session.engine, &session.source()?, found)?)?;
    output::data(format_args!("Cancelled {}.", title(&found.stream)))
}
