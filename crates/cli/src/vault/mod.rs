//! `payrill vault`.

mod create;
mod history;
mod list;
mod pledge;
mod refund;
mod release;
mod renew;
mod show;

use anyhow::Result;
use payrill_engine::vault::Goal;

use crate::session::{Globals, Session};

#[derive(clap::Args)]
pub struct VaultArgs {
    #[command(subcommand)]
    command: Command,
}

#[derive(clap::Subcommand)]
enum Command {
    /// Open a campaign, and print its id
    Create(Box<create::Args>),
    /// List campaigns, newest first; with --token, only those in that token
    List(list::Args),
    /// Show a campaign's progress, terms and contributors
    Show {
        #[command(flatten)]
        campaign: Id,
        #[command(flatten)]
        args: show::Args,
    },
    /// Show a campaign's events, as far back as the server keeps them (about a week)
    History {
        #[command(flatten)]
        campaign: Id,
        /// Print JSON
        #[arg(long)]
        json: bool,
    },
    /// Pledge to a campaign
    Pledge {
        #[command(flatten)]
        campaign: Id,
        /// In the campaign's token
        amount: String,
    },
    /// Take back a pledge while the campaign runs
    Withdraw {
        #[command(flatten)]
        campaign: Id,
        /// In the campaign's token [default: all]
        amount: Option<String>,
    },
    /// As the creator, pay out what is due of a funded campaign
    Claim(Id),
    /// As the creator, give up, which makes all that is unclaimed refundable
    Cancel(Id),
    /// As a contributor, vote to stop the milestones not yet claimed
    Vote(Id),
    /// Take your refund, or send others theirs
    Refund {
        #[command(flatten)]
        campaign: Id,
        #[command(flatten)]
        args: refund::Args,
    },
    /// Send the creator the part of the bonus that contributors do not get
    ReturnBonus(Id),
    /// Prepay 120 days of rent on a campaign and its pledges, or with no id on the vault's code
    Renew {
        /// The campaign
        id: Option<u64>,
    },
}

#[derive(clap::Args)]
struct Id {
    /// The campaign, as `create` or `list` prints it
    id: u64,
}

pub fn run(args: VaultArgs, globals: &Globals) -> Result<()> {
    let session = &Session::open(globals)?;
    let goal = |Id { id }| Goal::load(&session.engine, id);
    match args.command {
        Command::Create(args) => create::run(session, &args),
        Command::List(args) => list::run(session, args),
        Command::Show { campaign, args } => show::run(session, &goal(campaign)?, &args),
        Command::History { campaign, json } => history::run(session, &goal(campaign)?, json),
        Command::Pledge { campaign, amount } => pledge::pledge(session, &goal(campaign)?, &amount),
        Command::Withdraw { campaign, amount } => {
            pledge::withdraw(session, &goal(campaign)?, amount.as_deref())
        }
        Command::Claim(campaign) => release::claim(session, &goal(campaign)?),
        Command::Cancel(campaign) => release::cancel(session, &goal(campaign)?),
        Command::Vote(campaign) => release::vote(session, &goal(campaign)?),
        Command::Refund { campaign, args } => refund::run(session, &goal(campaign)?, &args),
        Command::ReturnBonus(campaign) => release::return_bonus(session, &goal(campaign)?),
        Command::Renew { id } => renew::run(session, id),
    }
}
