//! What a proposal's calls do, read from the calls themselves.

use std::collections::BTreeMap;

use payrill_client::salary::Period;
use payrill_client::streaming::{Batch, Outcome};
use payrill_client::xdr::{
    InvokeContractArgs, ScVal, SorobanAuthorizedFunction, SorobanAuthorizedInvocation,
};
use payrill_client::{Address, FromVal};

use super::arguments::{Arguments, Found, exact};
use super::content::Step;
use super::names::Names;
use super::people::Person;
use super::phrases::{Phrase, raw};
use super::stated;
use crate::amount::Currency;
use crate::error::Result;
use crate::streams::Verdict;
use crate::token::is_the_contracts_fault;

/// In bytes, and above what any contract takes. Every row of a table is as wide as its widest.
const LONGEST_ROW: usize = 400;

#[derive(Default)]
pub struct Reading {
    /// Every call in order, each step's own before those that it makes.
    pub calls: Vec<Said>,
    pub people: Vec<Person>,
    pub outflows: Vec<Outflow>,
    /// New streams, with their step and contract.
    pub batches: Vec<(usize, Address, Batch)>,
    /// The token and period of a salary team whose people it changes.
    pub team: Option<(Currency, Period)>,
    /// The team of each call that changes people, with its step, contract and id.
    pub teams: Vec<(usize, Address, u64, stated::Team)>,
}

pub struct Said {
    pub step: usize,
    pub depth: usize,
    /// Absent for a call that Payrill does not know, whose sentence is raw.
    pub function: Option<String>,
    pub sentence: String,
}

/// A transfer from the account, or an allowance on it.
pub struct Outflow {
    pub step: usize,
    pub token: Currency,
    pub amount: i128,
    pub is_allowance: bool,
    /// In words.
    pub to: String,
    pub recipient: Address,
}

impl Reading {
    pub fn of(account: &Address, steps: &[Step], names: &mut Names) -> Result<Self> {
        let mut reading = Self::default();
        for (index, step) in steps.iter().enumerate() {
            reading.tree(account, names, (index, 0), &step.call)?;
        }
        Ok(reading)
    }

    /// The streams that a batch call passed over, given what it returned.
    pub fn refusals(&self, step: usize, returned: &ScVal) -> Vec<String> {
        let outcomes = Vec::<Outcome>::from_val(returned).unwrap_or_default();
        let people = self.people.iter().filter(|person| person.step == step);
        let refusal = |(person, outcome): (&Person, Outcome)| match outcome.into() {
            Verdict::Refused(reason) => Some(format!("{}: {reason}", person.id)),
            _ => None,
        };
        people.zip(outcomes).filter_map(refusal).collect()
    }

    fn tree(
        &mut self,
        account: &Address,
        names: &mut Names,
        (step, depth): (usize, usize),
        tree: &SorobanAuthorizedInvocation,
    ) -> Result<()> {
        let (function, sentence) = match &tree.function {
            SorobanAuthorizedFunction::ContractFn(call) => {
                let arguments = Arguments {
                    names,
                    account,
                    contract: &call.contract_address,
                    step,
                    found: Found::default(),
                };
                let name = call.function_name.0.to_string();
                match self.known(arguments, &name, call) {
                    Ok(sentence) => (Some(name), sentence),
                    Err(error) if error.client().is_none_or(is_the_contracts_fault) => {
                        let args = Vec::from_iter(call.args.iter().map(raw)).join(", ");
                        (
                            None,
                            format!("Call {name}({args}) on {}", call.contract_address),
                        )
                    }
                    Err(error) => return Err(error),
                }
            }
            creation => {
                let json = serde_json::to_string(creation).unwrap_or_default();
                (None, format!("Create a contract: {json}"))
            }
        };
        self.calls.push(Said {
            step,
            depth,
            function,
            sentence,
        });
        let mut inner = tree.sub_invocations.iter();
        inner.try_for_each(|inner| self.tree(account, names, (step, depth + 1), inner))
    }

    /// The call's sentence, if it can tell all of the call.
    fn known(
        &mut self,
        mut arguments: Arguments,
        function: &str,
        call: &InvokeContractArgs,
    ) -> Result<String> {
        let unknown = || error!(Invalid("Payrill does not know this call"));
        let (account, contract, step) = (arguments.account, arguments.contract, arguments.step);
        // Whatever the proposal says that the contract is, these move the account's money.
        let of_token = Phrase::find("token", function);
        let is_outflow = of_token.is_some();
        let mut shown = Vec::new();
        let phrase = match of_token {
            Some(phrase) => arguments.choose_token(contract).map(|_| phrase)?,
            None => {
                let kind = arguments.names.contract(contract)?.ok_or_else(unknown)?;
                shown.push(("this", arguments.address(contract)?));
                Phrase::find(&kind, function).ok_or_else(unknown)?
            }
        };
        if phrase.parameters.len() != call.args.len() {
            return Err(unknown());
        }
        for (&name, value) in phrase.parameters.iter().zip(call.args.iter()) {
            if phrase.mentions(name) || (name == "token" && phrase.mentions("amount")) {
                shown.push((name, arguments.show(name, value)?));
            } else if exact::<Address>(value)? != *account {
                return Err(unknown());
            }
        }
        let mut people = arguments.found.people.iter();
        if people.any(|person| person.id.len() + person.detail.len() > LONGEST_ROW) {
            return Err(unknown());
        }
        if is_outflow {
            let to = exact(&call.args[1])?;
            self.outflows.push(Outflow {
                step,
                token: arguments.choose_token(contract)?,
                amount: exact(&call.args[2])?,
                is_allowance: function == "approve",
                to: arguments.address(&to)?,
                recipient: to,
            });
        }
        let Found {
            token,
            period,
            people,
            batches,
            team,
            ..
        } = arguments.found;
        if phrase.mentions("changes") {
            self.team = token.zip(period);
            self.teams
                .extend(team.map(|(id, team)| (step, contract.clone(), id, team)));
        }
        self.people.extend(people);
        let batches = batches
            .into_iter()
            .map(|batch| (step, contract.clone(), batch));
        self.batches.extend(batches);
        Ok(phrase.say(&shown))
    }
}

/// Sums that stop at the largest amount, where a wrapped one would look small.
pub fn by_token<'a>(
    amounts: impl Iterator<Item = (&'a Currency, i128)>,
) -> impl Iterator<Item = (&'a Currency, i128)> {
    let mut sums = BTreeMap::new();
    for (token, units) in amounts {
        let (_, sum) = sums.entry(token.address()).or_insert((token, 0_i128));
        *sum = sum.saturating_add(units);
    }
    sums.into_values()
}
