//! `payrill payroll`.

mod allowance;
mod compare;
mod job;
mod manage;
mod plan;
mod preview;
mod report;
mod run;
mod seal;
mod status;
mod terms;
mod warnings;

use anyhow::{Result, ensure};
use payrill_client::streaming::{MAX_REFERENCE_BYTES, Stream, Streaming};

use crate::amount::Currency;
use crate::runs::{self, RunName};
use crate::session::{Globals, Session};
use crate::{output, sheet};
use seal::Seal;
pub use status::{line_json, status_word};

#[derive(clap::Subcommand)]
pub enum Command {
    /// Read a sheet and show what it would pay; needs no ledger
    Check(sheet::CheckArgs),
    /// Turn a sheet into streams, or finish a run that was interrupted
    Run(Box<run::RunArgs>),
    /// Show what each person in a run has earned and received
    Status(status::StatusArgs),
    /// Print a run as CSV, for a spreadsheet
    Report(RunArg),
    /// Stop pay from accruing; each stream's end moves by its pause
    Pause(manage::People),
    /// Let paused pay accrue again
    Resume(manage::People),
    /// Add funds to streams that were started with a buffer
    #[command(alias = "topup")]
    TopUp(manage::TopUpArgs),
    /// End streams: earned pay goes to the receivers, the rest back to you
    Cancel(manage::CancelArgs),
    /// Show or set how much automatic top-ups may take from your account
    Allowance(allowance::AllowanceArgs),
}

pub fn run(command: Command, globals: &Globals) -> Result<()> {
    let open = || Session::open(globals);
    match command {
        Command::Check(args) => sheet::check(args),
        Command::Run(args) => run::run(&open()?, &args),
        Command::Status(args) => status::status(&open()?, &args),
        Command::Report(run) => report::report(&Run::load(&open()?, &run.name)?),
        Command::Pause(people) => manage::set_paused(&open()?, &people, true),
        Command::Resume(people) => manage::set_paused(&open()?, &people, false),
        Command::TopUp(args) => manage::top_up(&open()?, &args),
        Command::Cancel(args) => manage::cancel(&open()?, &args),
        Command::Allowance(args) => allowance::allowance(&open()?, &args),
    }
}

#[derive(clap::Args)]
pub struct RunArg {
    /// The run's name, such as 2027-01
    #[arg(long = "run", value_name = "NAME", value_parser = parse_name)]
    name: String,
}

/// Names are public for ever, and two that look alike would pay a sheet twice.
fn parse_name(text: &str) -> Result<String> {
    ensure!(
        (1..=MAX_REFERENCE_BYTES).contains(&text.len()),
        "a name has 1 to {MAX_REFERENCE_BYTES} bytes"
    );
    ensure!(
        text == text.trim(),
        "a name cannot start or end with a space"
    );
    ensure!(
        text == output::safe(text) && !output::is_like_a_seed_phrase(text),
        "a name cannot hold a secret or a control character"
    );
    Ok(text.into())
}

/// A run of `--source`'s, as the ledger has it.
struct Run {
    contract: Streaming,
    name: RunName,
    token: Currency,
    streams: Vec<Stream>,
    /// How many rows the last sheet that was run has.
    rows: usize,
}

impl Run {
    fn load(session: &Session, name: &str) -> Result<Self> {
        let contract = Streaming(session.contract("streaming")?);
        let (sender, run) = (session.source()?, name.to_owned());
        let name = RunName { sender, run };
        let mut streams = contract.run(&session.client, &name.sender, &name.run)?;
        if session.names_a_token() {
            let token = session.token_id()?;
            streams.retain(|stream| stream.terms.token == token);
        }
        let RunName { sender, run } = &name;
        let which = if session.names_a_token() {
            " in that token"
        } else {
            ""
        };
        ensure!(
            !streams.is_empty(),
            "{sender} has no run named `{run}`{which}"
        );
        let token = &streams[0].terms.token;
        ensure!(
            streams.iter().all(|stream| stream.terms.token == *token),
            "the run `{run}` pays in several tokens: choose one with --token"
        );
        let token = session.token_at(token)?;
        let rows = Seal::newest(&streams).map_or(0, |seal| seal.rows);
        runs::sort(&mut streams);
        Ok(Self {
            contract,
            name,
            token,
            streams,
            rows,
        })
    }
}
