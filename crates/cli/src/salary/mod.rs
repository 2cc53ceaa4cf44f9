//! `payrill salary`.

mod funds;
mod people;
mod status;
mod sync;
mod team;

use anyhow::Result;

use crate::session::{Globals, Session};
use team::TeamArgs;

#[derive(clap::Args)]
pub struct SalaryArgs {
    #[command(subcommand)]
    command: Command,
    #[command(flatten)]
    team: TeamArgs,
}

#[derive(clap::Subcommand)]
enum Command {
    /// Make a team match a sheet: hires, raises, leavers and changed addresses
    Sync(Box<sync::SyncArgs>),
    #[command(flatten)]
    Funds(funds::Command),
    #[command(flatten)]
    People(people::Command),
    /// Show a team's funds, and what each person has earned and received
    Status {
        #[command(flatten)]
        people: status::People,
        /// Print JSON
        #[arg(long)]
        json: bool,
    },
    /// Print a team as CSV, for a spreadsheet
    Report(status::People),
    /// List an employer's teams
    List {
        /// Print JSON
        #[arg(long)]
        json: bool,
    },
}

pub fn run(args: SalaryArgs, globals: &Globals) -> Result<()> {
    let session = &Session::open(globals)?;
    let team = || args.team.load(session);
    match args.command {
        Command::Sync(sync) => sync::sync(session, args.team.name(session)?, &sync),
        Command::Funds(command) => funds::run(session, &team()?, command),
        Command::People(command) => people::run(session, &team()?, command),
        Command::Status { people, json } => status::status(session, &team()?, &people, json),
        Command::Report(people) => status::report(session, &team()?, &people),
        Command::List { json } => status::list(session, &args.team.name(session)?.employer, json),
    }
}
