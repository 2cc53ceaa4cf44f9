//! What a signer is shown.

use std::collections::{BTreeMap, BTreeSet};

use payrill_client::Address;

use super::content::Route;
use super::names::{Names, Unconfirmed};
use super::people::{Person, Role};
use super::reading::{Outflow, Reading, by_token};
use super::signed::Proposal;
use crate::amount::{Currency, xlm};
use crate::engine::Engine;
use crate::error::Result;
use crate::plan::{Column, Summary, Table};
use crate::remedy::{Remark, Remedy};
use crate::site::Site;
use crate::time::show_time;
use crate::words::{count, safe};

/// In characters. A longer line is folded, since every line is laid out as wide as the widest.
const WIDEST_LINE: usize = 500;

/// A proposal in words and figures.
pub struct Description<'a> {
    pub(super) proposal: &'a Proposal,
    pub(super) reading: Reading,
    pub(super) unproved: BTreeSet<String>,
    pub(super) unconfirmed: BTreeMap<Address, Unconfirmed>,
    /// Absent when it is read with no ledger.
    expiry_by_ledger: Option<u64>,
}

impl Proposal {
    /// Reads it with no ledger. `site` is this machine's knowledge of its network.
    pub fn describe(&self, site: &Site) -> Result<Description<'_>> {
        let mut names = Names::as_stated(site, self.content.stated.clone());
        self.described(site, &mut names)
    }

    /// Reads it by the ledger, and refuses it if its signers were told otherwise.
    pub fn verify(&self, engine: &Engine) -> Result<Description<'_>> {
        let mut names = Names::on_ledger(engine);
        let mut description = self.described(&engine.site, &mut names)?;
        self.content.stated.check_against(&names.into_stated())?;
        let (now, made) = (engine.client.latest_ledger()?, self.content.made_in_ledger);
        ensure!(
            made <= now.sequence,
            Refused(
                "the proposal says that it was made in ledger {made}, and the network is only at \
                 {}, so its signers were told too early an expiry",
                now.sequence
            )
        );
        description.expiry_by_ledger = Some(self.content.expiry_from(now.sequence, now.time));
        Ok(description)
    }

    /// Refuses it for signing if a clock says that its time is over. Only a ledger can tell for sure.
    pub fn require_unexpired_at(&self, now: u64) -> Result<()> {
        let expiry = self.content.likely_expiry();
        ensure!(
            now <= expiry,
            Refused(
                "by this machine's clock, the proposal expired at {}",
                show_time(expiry)
            ),
            Remedy::ProposeAgain
        );
        Ok(())
    }

    pub(super) fn require_network(&self, site: &Site) -> Result<()> {
        ensure!(
            self.passphrase() == site.passphrase,
            Refused(
                "the proposal is for the network \"{}\", not \"{}\"",
                self.passphrase(),
                site.passphrase
            ),
            Remedy::NameNetwork
        );
        Ok(())
    }

    fn described(&self, site: &Site, names: &mut Names) -> Result<Description<'_>> {
        self.require_network(site)?;
        let reading = Reading::of(self.account(), &self.content.steps, names)?;
        if let Some(id) = names.misopened {
            return Err(error!(Refused(
                "the proposal opens the team {id} on other terms than that team has, so its \
                 amounts would be misread"
            )));
        }
        Ok(Description {
            proposal: self,
            reading,
            unproved: std::mem::take(&mut names.unproved),
            unconfirmed: std::mem::take(&mut names.unconfirmed),
            expiry_by_ledger: None,
        })
    }
}

impl Description<'_> {
    pub fn summary(&self) -> Summary {
        let mut facts = self.terms();
        facts.extend(labelled("Signers", self.signers()));
        facts.push(("Weight", self.weight()));
        Summary {
            table: self.table(),
            facts,
            warnings: self.warnings(),
            question: None,
        }
    }

    /// What it does, for whom, and until when.
    pub(super) fn terms(&self) -> Vec<(&'static str, String)> {
        let content = &self.proposal.content;
        let mut facts = vec![("Proposal", self.proposal.id())];
        facts.extend(labelled(
            "Network",
            vec![content.network_passphrase.clone()],
        ));
        facts.push(("Account", content.account.to_string()));
        facts.extend(labelled("Steps", self.steps()));
        facts.extend(labelled("Streams", self.promises()));
        facts.extend(labelled("Can leave", self.totals()));
        let (ledger, time) = (content.expiry_ledger, show_time(self.expiry()));
        let source = self.expiry_by_ledger.map_or("which it puts ", |_| "");
        facts.push((
            "Expires",
            format!("after ledger {ledger}, {source}at about {time}"),
        ));
        facts
    }

    pub(super) fn expiry(&self) -> u64 {
        self.expiry_by_ledger
            .unwrap_or(self.proposal.content.likely_expiry())
    }

    /// The token that it pays its people in, which a sheet must be read in.
    pub fn token(&self) -> Result<&Currency> {
        let mut amounts = self
            .reading
            .people
            .iter()
            .filter_map(|person| person.amount.as_ref());
        let of_team = self.reading.team.as_ref().map(|(token, _)| token);
        let token = amounts.next().map(|(token, _)| token).or(of_team);
        token.ok_or_else(|| error!(Refused("the proposal pays no sheet")))
    }

    fn table(&self) -> Option<Table> {
        let row = |person: &Person| {
            let receiver = person
                .receiver
                .as_ref()
                .map(Address::to_string)
                .unwrap_or_default();
            let id = if person.id == receiver {
                ""
            } else {
                &person.id
            };
            let amount = person
                .amount
                .as_ref()
                .map(|(token, units)| token.show(*units));
            let step = (person.step + 1).to_string();
            vec![
                step,
                id.into(),
                receiver,
                amount.unwrap_or_default(),
                person.detail.clone(),
            ]
        };
        (!self.reading.people.is_empty()).then(|| Table {
            columns: vec![
                Column::Figure("Step"),
                Column::Text("Id"),
                Column::Text("Receiver"),
                Column::Figure("Amount"),
                Column::Text(""),
            ],
            rows: self.reading.people.iter().map(row).collect(),
        })
    }

    fn steps(&self) -> Vec<String> {
        let lines = self.reading.calls.iter().map(|call| {
            let (number, sentence) = (call.step + 1, &call.sentence);
            match (
                call.depth,
                self.proposal.content.steps[call.step].needs_approval,
            ) {
                (0, true) => format!("{number}. {sentence}"),
                (0, false) => format!("{number}. {sentence} (anyone may do this)"),
                (depth, _) => format!("{}{sentence}", "   ".repeat(depth)),
            }
        });
        lines.collect()
    }

    fn promises(&self) -> Vec<String> {
        let paid = self
            .reading
            .people
            .iter()
            .filter(|one| matches!(one.role, Role::Paid { .. }));
        let amounts = paid.filter_map(|person| person.amount.as_ref());
        let line = |(token, units): (&Currency, i128)| {
            let in_token = amounts
                .clone()
                .filter(|(own, _)| own.contract == token.contract);
            format!(
                "{} to {}",
                token.show(units),
                count(in_token.count(), "person")
            )
        };
        by_token(amounts.clone().map(|(token, units)| (token, *units)))
            .map(line)
            .collect()
    }

    fn totals(&self) -> Vec<String> {
        let outflows = &self.reading.outflows;
        let mut ways: BTreeMap<_, Vec<&Outflow>> = BTreeMap::new();
        for out in outflows {
            ways.entry((out.is_allowance, &out.to))
                .or_default()
                .push(out);
        }
        let mut lines = Vec::new();
        for ((is_allowance, to), outs) in ways {
            let way = if is_allowance {
                "by an allowance to"
            } else {
                "to"
            };
            let sums = by_token(outs.iter().map(|out| (&out.token, out.amount)));
            lines.extend(sums.map(|(token, units)| format!("{} {way} {to}", token.show(units))));
        }
        if lines.len() > 1 {
            let sums = by_token(outflows.iter().map(|out| (&out.token, out.amount)));
            let sums = Vec::from_iter(sums.map(|(token, units)| token.show(units)));
            lines.push(format!("{} in all", sums.join(" and ")));
        }
        if lines.is_empty() {
            lines.push("nothing from the account's own balance".into());
        }
        if self
            .reading
            .calls
            .iter()
            .any(|call| call.function.is_none())
        {
            lines.push("and whatever the unknown calls take".into());
        }
        if self.reading.team.is_some() {
            lines.push(
                "salaries come out of the team's balance, and any allowance that tops it up".into(),
            );
        }
        if self.proposal.route() == Route::Envelopes {
            let steps = self.proposal.content.steps.iter();
            let fees =
                steps.filter_map(|step| Some(i128::from(step.resources.as_ref()?.0.resource_fee)));
            let fees = xlm(fees.sum::<i128>());
            lines.push(format!(
                "up to {fees} in fees, if another tool sends the envelopes"
            ));
        }
        lines
    }

    fn signers(&self) -> Vec<String> {
        let (proposal, all) = (self.proposal, self.proposal.steps_to_sign());
        let members = proposal.content.signers.members.iter().filter(|_| all > 0);
        let lines = members.map(|member| {
            let state = match proposal.steps_signed_by(&member.key) {
                0 => "has not signed".into(),
                signed if signed == all => "has signed".into(),
                signed => format!("has signed {signed} of {all} steps"),
            };
            format!("{} (weight {}) {state}", member.key, member.weight)
        });
        lines.collect()
    }

    fn weight(&self) -> String {
        let needed = self.proposal.content.signers.threshold;
        match self.proposal.missing_weight() {
            _ if self.proposal.steps_to_sign() == 0 => "none is needed: it can be sent".into(),
            0 => format!("it has the {needed} that it says the account needs, and can be sent"),
            missing => {
                format!("{missing} is missing of the {needed} that it says the account needs")
            }
        }
    }

    /// What a ledger cannot put right: unknown calls, and contracts that may be a stranger's.
    pub(super) fn dangers(&self) -> Vec<Remark> {
        let mut warnings = self.unknown_calls();
        // With no ledger, these are among the unproved statements.
        let contracts = self
            .unconfirmed
            .iter()
            .filter(|_| self.expiry_by_ledger.is_some());
        warnings.extend(contracts.map(|(address, contract)| {
            Remark::from(format!(
                "{address} runs the code of Payrill's {} contract, {}. It may be a stranger's copy",
                contract.name,
                contract.although()
            ))
        }));
        warnings
    }

    fn unknown_calls(&self) -> Vec<Remark> {
        let unknown = self
            .reading
            .calls
            .iter()
            .filter(|call| call.function.is_none());
        let warning = |step| {
            Remark::from(format!(
                "step {step} has a call that Payrill does not know, and shows raw. It could do \
                 anything in the account's name"
            ))
        };
        let steps = BTreeSet::from_iter(unknown.map(|call| call.step + 1));
        steps.into_iter().map(warning).collect()
    }

    fn warnings(&self) -> Vec<Remark> {
        let mut warnings = self.dangers();
        if !self.unproved.is_empty() {
            // Never cut short, or harmless statements could crowd out a false one.
            let lines = self
                .unproved
                .iter()
                .map(|line| format!("\n  {}", safe(line)));
            warnings.push(Remark::from(format!(
                "this machine has only the proposal's word for the following, which is checked \
                 against the ledger when Payrill sends it:{}",
                String::from_iter(lines)
            )));
        }
        let starts = self
            .reading
            .batches
            .iter()
            .map(|(.., batch)| batch.terms.start_time);
        if let Some(start) = starts.min().filter(|start| *start < self.expiry()) {
            warnings.push(Remark::from(format!(
                "pay starts at {} whenever this is sent, so any time since is earned at once",
                show_time(start)
            )));
        }
        warnings
    }
}

fn labelled(
    label: &'static str,
    lines: Vec<String>,
) -> impl Iterator<Item = (&'static str, String)> {
    let fold = |line: String| {
        let characters = Vec::from_iter(safe(&line).chars());
        Vec::from_iter(characters.chunks(WIDEST_LINE).map(String::from_iter))
    };
    let lines = lines.into_iter().flat_map(fold);
    [label].into_iter().chain(std::iter::repeat("")).zip(lines)
}
