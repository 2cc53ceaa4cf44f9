//! Gathering the evidence at one ledger, and judging it.

use payrill_client::Address;
use payrill_client::streaming::Streaming;
use payrill_sheet::Payroll;
use payrill_verifier::{Halted, Panel, Report, View};

use super::compare;
use super::evidence::Evidence;
use super::funds::Funds;
use super::run::{RunKeys, Unread};
use crate::site::Whereabouts;
use crate::verify::contract::{self, Running};
use crate::verify::findings::Findings;

/// Where a sheet is said to have been paid.
pub struct Claim {
    /// Of the streaming contract, and of any that it replaced.
    pub whereabouts: Whereabouts,
    pub sender: Address,
    pub run: String,
    pub token: Address,
}

pub struct Verification {
    pub findings: Findings,
    /// Absent if the run or the sheet could not be read.
    pub evidence: Option<Evidence>,
}

/// `read_sheet` is given the token's decimals, if its storage tells them. What it
/// refuses with becomes a doubt.
pub fn verify(
    panel: &Panel,
    claim: &Claim,
    mut read_sheet: impl FnMut(Option<u32>) -> Result<Payroll, String>,
) -> Report<Verification> {
    // A panel starts again if its ledger slips away, and a sheet may come from a pipe.
    let mut kept: Option<Payroll> = None;
    let mut sheet = |decimals| match &kept {
        Some(sheet) => Ok(sheet.clone()),
        None => Ok(kept.insert(read_sheet(decimals)?).clone()),
    };
    panel.inspect(None, |view| {
        let mut findings = Findings::default();
        let evidence = examine(view, claim, &mut sheet, &mut findings)?;
        Ok(Verification { findings, evidence })
    })
}

type ReadSheet<'a> = &'a mut dyn FnMut(Option<u32>) -> Result<Payroll, String>;

fn examine(
    view: &mut View,
    claim: &Claim,
    sheet: ReadSheet,
    findings: &mut Findings,
) -> Result<Option<Evidence>, Halted> {
    let contract = holder(view, claim)?;
    let (running, _) = Running::read(view, "streaming", &contract.0)?;
    findings.failures.extend(running.problem("streaming"));
    if !running.is_payrills() {
        return Ok(None);
    }
    match gather(view, &contract, claim, sheet) {
        Ok(evidence) if evidence.run.streams.is_empty() => findings.fail(format!(
            "{} has no run named \"{}\" in this contract",
            claim.sender, claim.run
        )),
        Ok(evidence) => {
            compare::judge(&evidence, findings);
            return Ok(Some(evidence));
        }
        Err(Unread::Halted(halted)) => return Err(halted),
        Err(Unread::Corrupt) => findings.fail(
            "the run's records, as the nodes give them, cannot have been written by the contract",
        ),
        Err(Unread::Because(why)) => why.lines().for_each(|line| findings.doubt(line.trim())),
    }
    Ok(None)
}

/// The contract that has the run, or else the one in use.
fn holder(view: &mut View, claim: &Claim) -> Result<Streaming, Halted> {
    let ids = contract::locate(view, &claim.whereabouts)?;
    let mut contracts = Vec::from_iter(ids.into_iter().map(Streaming));
    let mut place = 0;
    if contracts.len() > 1 {
        let key = |contract: &Streaming| contract.run_key(&claim.sender, &claim.run).ok();
        let entries = view.entries(&Vec::from_iter(contracts.iter().filter_map(key)))?;
        let has_run = |index| contract::value(index).is_some();
        place = entries.iter().position(has_run).unwrap_or(0);
    }
    Ok(contracts.swap_remove(place))
}

fn gather(
    view: &mut View,
    contract: &Streaming,
    claim: &Claim,
    sheet: ReadSheet,
) -> Result<Evidence, Unread> {
    let token = claim.token.clone();
    let funds = Funds::read(view, &token, &contract.0)?
        .ok_or_else(|| Unread::Because(format!("there is no token at {token}")))?;
    let sheet = sheet(funds.decimals).map_err(Unread::Because)?;
    let keys = RunKeys {
        contract,
        sender: &claim.sender,
        name: &claim.run,
    };
    let expected = sheet.lines.iter().map(|line| line.id.clone().into_bytes());
    Ok(Evidence {
        run: keys.read(view, expected.collect())?,
        sheet,
        token,
        funds,
    })
}
