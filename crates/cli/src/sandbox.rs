//! `payrill sandbox`.

use std::time::Duration;

use anyhow::{Result, ensure};
use payrill_engine::time::{next_month, parse_duration, rfc3339, show_time};
use payrill_sandbox::{Clock, Ledger, PASSPHRASE};
use serde_json::json;

use crate::session::{Globals, home};
use crate::{output, signals};

#[derive(clap::Args)]
pub struct SandboxArgs {
    #[command(subcommand)]
    command: Command,
}

#[derive(clap::Subcommand)]
enum Command {
    /// Serve the local ledger to other Stellar tools, and print its URL
    Serve {
        /// The loopback port, or 0 for any free one
        #[arg(long, default_value_t = 8000)]
        port: u16,
        /// Let time run, and close a ledger this often, such as 5s [default: time stands still]
        #[arg(long, value_name = "DURATION", value_parser = parse_duration)]
        block_time: Option<u64>,
    },
    /// Move the local ledger's time and its ledger number on together
    Advance {
        /// How far, such as 90s, 12h or 10d
        #[arg(value_parser = parse_duration, required_unless_present = "to_next_month")]
        duration: Option<u64>,
        /// To the start of the next calendar month, in UTC
        #[arg(long, conflicts_with = "duration")]
        to_next_month: bool,
        /// Print the new ledger number and time as JSON
        #[arg(long)]
        json: bool,
    },
}

pub fn run(args: SandboxArgs, _globals: &Globals) -> Result<()> {
    let ledger = Ledger::open(home()?.ledger())?;
    match args.command {
        Command::Serve { port, block_time } => serve(&ledger, port, block_time),
        Command::Advance { duration, json, .. } => {
            let now = ledger.clock()?.time;
            let duration = duration.unwrap_or(next_month(now) - now);
            let clock = ledger.advance(Duration::from_secs(duration))?;
            if json {
                output::json(&json!({ "ledger": clock.sequence, "time": rfc3339(clock.time) }))
            } else {
                output::data(describe(clock))
            }
        }
    }
}

fn serve(ledger: &Ledger, port: u16, block_time: Option<u64>) -> Result<()> {
    ensure!(
        block_time.is_none_or(|seconds| (1..=3_600).contains(&seconds)),
        "--block-time must be from 1s to 1h"
    );
    let stop = signals::stop_on_signal()?;
    let server = match block_time {
        Some(seconds) => ledger.serve_running(port, Duration::from_secs(seconds))?,
        None => ledger.serve(port)?,
    };
    // Alone on standard output, so that a script can wait for it and read it.
    output::data(server.url())?;
    output::note(describe(ledger.clock()?));
    output::note(format!(
        "Its passphrase is \"{PASSPHRASE}\". Ctrl-C stops serving it."
    ));
    while !stop.wait(Duration::from_secs(3_600)) {}
    Ok(())
}

fn describe(clock: Clock) -> String {
    format!(
        "The local ledger is at {}, ledger {}.",
        show_time(clock.time),
        clock.sequence
    )
}
