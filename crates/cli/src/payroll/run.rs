//! `payrill payroll run`.

use std::path::PathBuf;

use anyhow::{Context, Result};
use payrill_client::streaming::Streaming;

use super::allowance::{self, Cover};
use super::job::{Job, Payer};
use super::preview::Preview;
use super::terms::TermsArgs;
use super::{RunArg, warnings};
use crate::amount::xlm;
use crate::output::{self, count};
use crate::session::Session;
use crate::sheet::SheetArgs;

#[derive(clap::Args)]
pub struct RunArgs {
    /// A CSV, TSV or xlsx file with a receiver and an amount in each row
    file: PathBuf,
    #[command(flatten)]
    pub(super) run: RunArg,
    /// Show what would be sent, and stop
    #[arg(long)]
    dry_run: bool,
    /// Add the sheet's new rows to an existing run; its other rows must still match
    #[arg(long)]
    pub(super) amend: bool,
    /// Accept rows whose end is already past, as for back pay; they cannot be cancelled
    #[arg(long)]
    pub(super) allow_ended: bool,
    #[command(flatten)]
    sheet: SheetArgs,
    #[command(flatten)]
    pub(super) terms: TermsArgs,
}

pub fn run(session: &Session, args: &RunArgs) -> Result<()> {
    let payer = Payer {
        session,
        contract: Streaming(session.contract("streaming")?),
        token: session.token()?,
        sender: session.source()?,
    };
    let signer = (!args.dry_run).then(|| session.signer()).transpose()?;
    let sheet = args.sheet.read(&args.file, payer.token.decimals)?;
    let mut job = Job::new(&payer, &sheet.lines, args)?;
    let config = payer.config()?;
    let preview = job.despite_rivals(|job| {
        (!job.pending.is_empty())
            .then(|| Preview::new(&payer, &config, &job.pending))
            .transpose()
    })?;
    let complete = || {
        let (name, streams) = (&args.run.name, count(sheet.lines.len(), "stream"));
        output::data(format_args!(
            "The run `{name}` is complete, with {streams}. Nothing was sent."
        ))
    };
    let Some(preview) = preview else {
        return complete();
    };

    let cover = args.terms.auto_topup.then(|| Cover::new(&payer, &job));
    let cover = cover.transpose()?;
    let summary = preview.describe(&payer, &job.pending, job.existing.len(), cover.as_ref());
    if args.dry_run {
        output::data(summary)?
    } else {
        output::note(summary)
    }
    warnings::warn(&payer, &job.pending, job.now, sheet.currency.as_deref())?;
    let Some(signer) = signer else {
        output::note("This was a dry run: nothing was sent.");
        return Ok(());
    };
    session.confirm("Start these streams?")?;

    if let Some(Cover { amount, .. }) = cover {
        // Approving an unchanged amount renews it for this run.
        let Payer {
            contract, token, ..
        } = &payer;
        output::note(allowance::set(session, &signer, contract, token, amount)?);
    }
    if let Err(error) = job.name.remember(session, &payer.contract) {
        output::note(format_args!("warning: {error:#}"));
    }
    let tally = job
        .send(&signer, &config, preview.packer)
        .with_context(|| {
            format!(
                "the run stopped at {} of {} (repeating the command is safe: nobody is paid twice)",
                job.existing.len() + job.sent,
                count(sheet.lines.len(), "stream")
            )
        })?;
    if tally.streams == 0 {
        return complete();
    }
    output::data(format_args!(
        "Started {} in {}, for {} in network fees.",
        count(tally.streams, "stream"),
        count(tally.transactions, "transaction"),
        xlm(tally.network_fee)
    ))
}
