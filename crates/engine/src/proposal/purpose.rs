//! Whether a proposal's calls serve one run or one team of the account's, and nothing else.

use std::collections::{BTreeMap, BTreeSet};

use super::describe::Description;
use super::phrases::quote;
use super::reading::Outflow;
use crate::amount::Currency;
use crate::findings::Findings;

impl Description<'_> {
    /// Finds whatever paying a sheet does not take. Returns the run or team, in words.
    pub(super) fn check_purpose(&self, token: &Currency, found: &mut Findings) -> String {
        let reading = &self.reading;
        let mut of_step =
            |step: usize, fault: &str| found.add(None, &format!("step {}", step + 1), fault);
        let runs = reading.batches.iter().map(|(step, contract, batch)| {
            (
                *step,
                contract,
                format!("the run {}", quote(&batch.terms.payroll_run_id)),
                None,
            )
        });
        let teams = reading.teams.iter().map(|(step, contract, id, team)| {
            (
                *step,
                contract,
                format!("the team {}", quote(&team.name)),
                Some(id),
            )
        });
        let mut purposes = runs.chain(teams);
        let Some((first, contract, name, id)) = purposes.next() else {
            of_step(0, "it starts no run and changes no team");
            return String::new();
        };
        for (step, other_contract, other, other_id) in purposes {
            if (other_contract, &other, other_id) != (contract, &name, id) {
                of_step(
                    step,
                    &format!("a sheet is one run or one team, and this is a second: {other}"),
                );
            }
        }
        for (step, .., team) in &reading.teams {
            if team.employer != *self.proposal.account() {
                of_step(*step, &format!("the team belongs to {}", team.employer));
            }
        }
        if let Some(other) = self
            .unconfirmed
            .get(contract)
            .filter(|other| other.own.is_some())
        {
            let (name, although) = (&other.name, other.although());
            of_step(
                first,
                &format!("it takes {contract} for the {name} contract, {although}"),
            );
        }

        let mut roots = BTreeMap::new();
        for call in &reading.calls {
            let function = call.function.as_deref();
            let root = *roots.entry(call.step).or_insert(function);
            match (call.depth, root, function) {
                (0, _, Some("create_multiple_streams" | "open_team" | "change" | "approve"))
                | (1, Some("create_multiple_streams"), Some("transfer")) => {}
                _ => of_step(call.step, "it does something that a sheet does not"),
            }
        }
        let is_topped_up = reading
            .batches
            .iter()
            .any(|(.., batch)| batch.terms.auto_topup);
        let paying = BTreeSet::from_iter(reading.batches.iter().map(|(step, ..)| *step));
        let is_for_run = |out: &Outflow| {
            out.recipient == *contract
                && match out.is_allowance {
                    true => is_topped_up && out.token.contract == token.contract,
                    false => paying.contains(&out.step),
                }
        };
        for out in reading.outflows.iter().filter(|out| !is_for_run(out)) {
            let fault = match out.is_allowance {
                true => format!(
                    "it gives {} an allowance that is not for this run's top-ups",
                    out.to
                ),
                false => format!("it pays {} directly", out.to),
            };
            of_step(out.step, &fault);
        }
        name
    }

    /// Sentences on what a sheet cannot vouch for.
    pub(super) fn reservations(&self) -> Vec<String> {
        let allowances = self.reading.outflows.iter().filter(|out| out.is_allowance);
        let allowances = allowances.map(|out| {
            let amount = out.token.show(out.amount);
            format!(
                "It also lets {} take up to {amount}, for automatic top-ups.",
                out.to
            )
        });
        let contracts = self.unconfirmed.iter().map(|(address, contract)| {
            format!(
                "This machine cannot confirm that {address} is Payrill's {} contract. If it is not, \
                 it can keep all that it is given.",
                contract.name
            )
        });
        allowances.chain(contracts).collect()
    }
}
