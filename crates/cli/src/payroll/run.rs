//! `payrill payroll run`.

use std::path::PathBuf;

use anyhow::Result;
use payrill_engine::amount::xlm;
use payrill_engine::payroll::{self, Order, Start};

use super::people::RunArg;
use super::terms::TermsArgs;
use crate::output::{self, count};
use crate::session::Session;
use crate::sheet::SheetArgs;

#[derive(clap::Args)]
pub struct RunArgs {
    /// A CSV file or a workbook, with a receiver and an amount in each row
    file: PathBuf,
    #[command(flatten)]
    run: RunArg,
    /// Show what would be sent, and stop
    #[arg(long)]
    dry_run: bool,
    /// Add rows to an existing run, from a sheet of late hires alone or from the whole sheet
    #[arg(long)]
    amend: bool,
    /// Accept rows whose end is already past, as for back pay; they cannot be cancelled
    #[arg(long)]
    allow_ended: bool,
    #[command(flatten)]
    sheet: SheetArgs,
    #[command(flatten)]
    terms: TermsArgs,
}

pub fn run(session: &Session, args: &RunArgs) -> Result<()> {
    let token = session.token()?;
    let order = Order {
        run: args.run.name.clone(),
        sheet: args.sheet.read(&args.file, token.decimals)?,
        choices: args.terms.choices(&token)?,
        amend: args.amend,
        allow_ended: args.allow_ended,
    };
    let plan = payroll::start(&session.engine, &session.source()?, token, order)?;
    let tally = match plan {
        Start::Complete(streams) => return complete(&args.run.name, streams),
        Start::Plan(plan) if args.dry_run => return output::dry_run(&plan.summary),
        Start::Plan(plan) => session.carry_out(*plan)?,
    };
    if tally.streams == 0 {
        return complete(&args.run.name, tally.in_all);
    }
    output::data(format_args!(
        "Started {} in {}, for {} in network fees.",
        count(tally.streams, "stream"),
        count(tally.transactions, "transaction"),
        xlm(tally.network_fee)
    ))
}

fn complete(run: &str, streams: usize) -> Result<()> {
    let streams = count(streams, "stream");
    output::data(format_args!(
        "The run `{run}` is complete, with {streams}. Nothing was sent."
    ))
}
