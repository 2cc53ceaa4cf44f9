//! `payrill verify deployment`.

use anyhow::Result;
use payrill_client::Address;
use payrill_engine::Site;
use payrill_engine::verify::contract::Condition;
use payrill_engine::verify::deployment::{self, Checked, Verification};
use payrill_verifier::Panel;
use serde_json::{Value, json};

use super::outcome::Outcome;
use crate::output;

/// What the JSON's `contracts` has always listed. Programs match on these, so newer ones go apart.
const FIRST_RELEASED: [&str; 5] = ["streaming", "vault", "oracle", "factory", "account"];

/// A contract with no known id leaves the check open, unless `--contract` made a selection.
pub fn verify(site: &Site, panel: &Panel) -> Result<Outcome> {
    let (mut outcome, found) = Outcome::of(deployment::verify(panel, site)?);
    let Some(found) = found else {
        return Ok(outcome);
    };
    for name in &found.unknown {
        if site.overrides.is_empty() {
            outcome.doubt(format!(
                "no {name} contract is known on this network: finish the deployment, or give \
                 --contract {name}=C…"
            ));
        } else {
            outcome.note(format!(
                "No {name} contract is known on this network, so none was checked."
            ));
        }
    }
    outcome.add(&found.findings);
    outcome.show(table(&found, &outcome), to_json(&found, &outcome));
    Ok(outcome)
}

fn table(found: &Verification, outcome: &Outcome) -> String {
    let row = |prefix, one: &Checked| {
        let (id, running) = (one.id.as_ref(), &one.running);
        [
            format!("{prefix}{}", one.name),
            id.map_or("(deployed by the factory)".into(), Address::to_string),
            running
                .hash
                .map_or(String::new(), |hash| hex::encode(&hash[..4])),
            running.version.unwrap_or_default().into(),
            state(one).into(),
            days_left(one, outcome).map_or(String::new(), |days| days.to_string()),
        ]
    };
    let in_use = found.contracts.iter().map(|one| row("", one));
    let former = found.former.iter().map(|one| row("former ", one));
    let header = [
        "Contract",
        "Id",
        "Code",
        "Release",
        "State",
        ">Days until archived",
    ];
    output::table(&header, in_use.chain(former))
}

fn to_json(found: &Verification, outcome: &Outcome) -> Value {
    let item = |one: &Checked| {
        json!({
            "name": one.name,
            "id": one.id,
            "wasm_hash": one.running.hash.map(hex::encode),
            "version": one.running.version,
            "state": state(one),
            "live_until": one.running.live_until,
            "days_until_archived": days_left(one, outcome),
        })
    };
    let is_first = |one: &&Checked| FIRST_RELEASED.contains(&one.name);
    let (first, newer): (Vec<_>, Vec<_>) = found.contracts.iter().partition(is_first);
    json!({
        "contracts": Value::from_iter(first.into_iter().map(item)),
        "newer": Value::from_iter(newer.into_iter().map(item)),
        "former": Value::from_iter(found.former.iter().map(item)),
    })
}

fn state(one: &Checked) -> &'static str {
    match one.running.condition {
        Condition::Live => "live",
        Condition::Archived => "archived",
        Condition::OtherCode => "other-code",
        Condition::Missing => "not-found",
    }
}

fn days_left(one: &Checked, outcome: &Outcome) -> Option<u64> {
    outcome.days_until(one.running.live_until?)
}
