//! Whether each contract of a deployment is live, and runs the code of a release.

use payrill_client::{Address, FromVal, ToVal, symbol};
use payrill_verifier::{Halted, Panel, Report, View};

use super::contract::{self, Condition, Running};
use super::findings::Findings;
use crate::code::{self, CONTRACTS};
use crate::error::Result;
use crate::site::{Site, Whereabouts};

#[derive(Default)]
pub struct Verification {
    pub findings: Findings,
    /// Those in use.
    pub contracts: Vec<Checked>,
    /// Those that they replaced.
    pub former: Vec<Checked>,
    /// The contracts that the deployment should have, and whose ids are not known.
    pub unknown: Vec<&'static str>,
}

pub struct Checked {
    pub name: &'static str,
    /// Absent for the savings account, whose code the factory deploys.
    pub id: Option<Address>,
    pub running: Running,
}

/// It is an error if no contract at all is known on the network.
pub fn verify(panel: &Panel, site: &Site) -> Result<Report<Verification>> {
    let places = CONTRACTS.map(|name| (name, site.whereabouts(name).ok()));
    if places.iter().all(|(_, whereabouts)| whereabouts.is_none()) {
        site.whereabouts(CONTRACTS[0])?;
    }
    Ok(panel.inspect(None, |view| {
        let mut verification = Verification::default();
        for (name, whereabouts) in &places {
            verification.check(view, name, whereabouts.as_ref())?;
        }
        Ok(verification)
    }))
}

impl Verification {
    fn check(
        &mut self,
        view: &mut View,
        name: &'static str,
        whereabouts: Option<&Whereabouts>,
    ) -> Result<(), Halted> {
        let ids = whereabouts.map(|whereabouts| contract::locate(view, whereabouts));
        let ids = ids.transpose()?.unwrap_or_default();
        let Some((id, former)) = ids.split_first() else {
            if !self.excuse(name) {
                self.unknown.push(name);
            }
            return Ok(());
        };
        let (running, instance) = Running::read(view, name, id)?;
        let is_a_guess = matches!(whereabouts, Some(Whereabouts::Possible(_)));
        if running.condition == Condition::Missing && is_a_guess && self.excuse(name) {
            return Ok(());
        }
        let gives_accounts = name == "factory" && running.is_payrills();
        self.add(name, Some(id), running);
        if gives_accounts {
            let latest = contract::setting(&instance, &(symbol("Latest"),).to_val());
            let hash = latest.and_then(|hash| FromVal::from_val(hash).ok());
            let running = Running::read_code(view, "account", &instance, hash)?;
            self.add("account", None, running);
        }
        for id in former {
            self.add_former(name, id, Running::read(view, name, id)?.0);
        }
        Ok(())
    }

    /// Notes a contract's absence as harmless if the others are of a release that had none.
    fn excuse(&mut self, name: &str) -> bool {
        let mut versions = self.contracts.iter().filter_map(|one| one.running.version);
        let earlier = versions.find(|version| code::hash_in(version, name).is_none());
        if let Some(version) = earlier {
            self.findings.note(format!(
                "Release {version} had no {name} contract. Deploying again adds one."
            ));
        }
        earlier.is_some()
    }

    fn add(&mut self, name: &'static str, id: Option<&Address>, running: Running) {
        if let Some(problem) = running.problem(name) {
            self.findings.fail(problem);
        } else if running.live_until.is_none() {
            let doubt = format!("the nodes gave no TTL for the {name} contract");
            self.findings.doubt(doubt);
        }
        let id = id.cloned();
        self.contracts.push(Checked { name, id, running });
    }

    /// One that everyone has left is not worth its rent, so being archived is no failure.
    fn add_former(&mut self, name: &'static str, id: &Address, running: Running) {
        let list = match running.condition {
            Condition::Archived => &mut self.findings.notes,
            _ => &mut self.findings.failures,
        };
        list.extend(running.problem(&format!("former {name}")));
        let id = Some(id.clone());
        self.former.push(Checked { name, id, running });
    }
}
