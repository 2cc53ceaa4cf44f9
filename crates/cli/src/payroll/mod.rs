//! `payrill payroll`.

mod allowance;
mod list;
mod manage;
mod people;
mod run;
mod status;
mod terms;

use anyhow::Result;

use crate::session::{Globals, Session};
use crate::{output, sheet};
use people::People;

#[derive(clap::Subcommand)]
pub enum Command {
    /// Read a sheet and show what it would pay; needs no ledger
    Check(sheet::CheckArgs),
    /// Turn a sheet into streams, or finish a run that was interrupted
    Run(Box<run::RunArgs>),
    /// List your runs
    List {
        /// Print JSON
        #[arg(long)]
        json: bool,
    },
    /// Show what each person in a run has earned and received
    Status(status::StatusArgs),
    /// Print a run as CSV, for a spreadsheet
    Report(People),
    /// Stop pay from accruing; each stream's end moves by its pause
    Pause(People),
    /// Let paused pay accrue again
    Resume(People),
    /// Add funds to streams that were started with a buffer
    #[command(alias = "topup")]
    TopUp(manage::TopUpArgs),
    /// End streams: earned pay goes to the receivers, the rest back to you
    Cancel(manage::CancelArgs),
    /// Send people the pay that waits for them in paused and ended streams
    Push(People),
    /// Show or set how much automatic top-ups may take from your account
    Allowance(allowance::AllowanceArgs),
}

pub fn run(command: Command, globals: &Globals) -> Result<()> {
    let open = || Session::open(globals);
    match command {
        Command::Check(args) => sheet::check(args),
        Command::Run(args) => run::run(&open()?, &args),
        Command::List { json } => list::list(&open()?, json),
        Command::Status(args) => status::status(&open()?, &args),
        Command::Report(people) => output::data(people.load(&open()?)?.csv()?),
        Command::Pause(people) => manage::set_paused(&open()?, &people, true),
        Command::Resume(people) => manage::set_paused(&open()?, &people, false),
        Command::TopUp(args) => manage::top_up(&open()?, &args),
        Command::Cancel(args) => manage::cancel(&open()?, &args),
        Command::Push(people) => manage::push(&open()?, &people),
        Command::Allowance(args) => allowance::allowance(&open()?, &args),
    }
}
