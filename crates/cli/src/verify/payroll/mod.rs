//! `payrill verify payroll`.

mod show;

use std::path::PathBuf;

use anyhow::{Context, Result};
use payrill_engine::verify::payroll::{self, Claim, Verification};
use payrill_sheet::Payroll;
use payrill_verifier::Panel;

use super::outcome::Outcome;
use crate::session::Setup;
use crate::sheet::SheetArgs;

#[derive(clap::Args)]
pub struct Args {
    /// The sheet that was paid
    file: PathBuf,

    /// The run's name; --source names its sender
    #[arg(long, value_name = "NAME")]
    run: String,

    /// The decimal places of a token that does not store them in a usual way
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(..=38))]
    decimals: Option<u32>,

    #[command(flatten)]
    sheet: SheetArgs,
}

pub fn verify(args: &Args, setup: &Setup, panel: &Panel) -> Result<Outcome> {
    let claim = Claim {
        whereabouts: setup.whereabouts("streaming")?,
        sender: setup.source()?,
        run: args.run.clone(),
        token: setup.token_id()?,
    };
    let sheet = |decimals| {
        args.read_sheet(decimals)
            .map_err(|error| format!("{error:#}"))
    };
    let (mut outcome, found) = Outcome::of(payroll::verify(panel, &claim, sheet));
    if let Some(Verification { findings, evidence }) = found {
        outcome.add(&findings);
        if let Some(evidence) = evidence {
            show::show(&evidence, &mut outcome);
        }
    }
    Ok(outcome)
}

impl Args {
    fn read_sheet(&self, stored_decimals: Option<u32>) -> Result<Payroll> {
        let decimals = stored_decimals.or(self.decimals).context(
            "the token's decimals cannot be read from its storage; give them with --decimals",
        )?;
        self.sheet.read(&self.file, decimals)
    }
}
