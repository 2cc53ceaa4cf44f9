//! `payrill verify payroll`.

mod compare;
mod funds;
mod records;
mod run;
mod show;

use std::path::PathBuf;

use anyhow::{Context, Result};
use payrill_client::Address;
use payrill_sheet::Payroll;
use payrill_verifier::{Halted, Panel, View};

use super::Outcome;
use super::contract::{Condition, Running};
use crate::session::Setup;
use crate::sheet::SheetArgs;
use funds::Funds;
use run::{Corrupt, Run, RunKeys};

const SHIPPED: &[u8] = payrill_wasm::streaming::WASM;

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

/// The sheet, and what one ledger says about it.
struct Evidence {
    sheet: Payroll,
    token: Address,
    funds: Funds,
    run: Run,
}

pub fn verify(args: &Args, setup: &Setup, panel: &Panel) -> Result<Outcome> {
    let (contract, sender, token) = (
        setup.contract_id("streaming")?,
        setup.source()?,
        setup.token_id()?,
    );
    let keys = RunKeys {
        contract: &contract,
        sender: &sender,
        name: &args.run,
    };
    let mut sheet = None;
    let (mut outcome, found) = Outcome::of(panel.inspect(None, |view| {
        let (running, _) = Running::read(view, &contract, SHIPPED)?;
        // Other code may store anything, in any layout.
        let is_readable = matches!(running.condition, Condition::Live | Condition::Archived);
        match is_readable.then(|| gather(view, args, &keys, &token, &mut sheet)) {
            // The report explains a halt; any other error is this command's to explain.
            Some(Err(error)) => error
                .downcast::<Halted>()
                .map_or_else(|error| Ok((running, Some(Err(error)))), Err),
            evidence => Ok((running, evidence)),
        }
    }));
    let Some((running, evidence)) = found else {
        return Ok(outcome);
    };
    running
        .problem("streaming", SHIPPED)
        .into_iter()
        .for_each(|problem| outcome.fail(problem));
    match evidence {
        None => {}
        Some(Err(error)) if error.is::<Corrupt>() => outcome.fail(error.to_string()),
        Some(Err(error)) => format!("{error:#}")
            .lines()
            .for_each(|line| outcome.doubt(line.trim())),
        Some(Ok(evidence)) if evidence.run.streams.is_empty() => {
            outcome.fail(format!(
                "{sender} has no run named \"{}\" in this contract",
                args.run
            ));
        }
        Some(Ok(evidence)) => {
            compare::judge(&evidence, &mut outcome);
            show::show(&evidence, &mut outcome);
        }
    }
    Ok(outcome)
}

/// The sheet cannot be read before the token's decimals are known, and is kept across restarts.
fn gather(
    view: &mut View,
    args: &Args,
    keys: &RunKeys,
    token: &Address,
    kept: &mut Option<Payroll>,
) -> Result<Evidence> {
    let funds = Funds::read(view, token, keys.contract)?
        .with_context(|| format!("there is no token at {token}"))?;
    let decimals = funds.decimals.or(args.decimals);
    let decimals = decimals.context(
        "the token's decimals cannot be read from its storage; give them with --decimals",
    )?;
    let sheet = match kept {
        Some(sheet) => sheet,
        None => kept.insert(args.sheet.read(&args.file, decimals)?),
    };
    let run = keys.read(
        view,
        sheet
            .lines
            .iter()
            .map(|line| line.id.clone().into_bytes())
            .collect(),
    )?;
    Ok(Evidence {
        sheet: sheet.clone(),
        token: token.clone(),
        funds,
        run,
    })
}
