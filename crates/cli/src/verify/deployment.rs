//! `payrill verify deployment`.

use anyhow::Result;
use payrill_client::{Address, FromVal, ToVal, code_key, symbol, wasm_hash};
use payrill_engine::verify::contract::{self, Condition, Running};
use payrill_verifier::{Entry, Halted, Panel, View};
use serde_json::json;

use super::outcome::Outcome;
use crate::output;
use crate::session::Setup;

const SHIPPED: [(&str, &[u8]); 4] = [
    ("streaming", payrill_wasm::streaming::WASM),
    ("vault", payrill_wasm::vault::WASM),
    ("oracle", payrill_wasm::oracle::WASM),
    ("factory", payrill_wasm::factory::WASM),
];

struct Contract {
    name: &'static str,
    /// Absent for the savings account, whose code the factory deploys.
    id: Option<Address>,
    shipped: &'static [u8],
    running: Running,
}

/// A contract with no known id leaves the check open, unless `--contract` made a selection.
pub fn verify(setup: &Setup, panel: &Panel, is_selection: bool) -> Result<Outcome> {
    let ids = SHIPPED.map(|(name, _)| setup.contract_id(name).ok());
    if ids.iter().all(Option::is_none) {
        setup.contract_id("streaming")?;
    }
    let (mut outcome, contracts) = Outcome::of(panel.inspect(None, |view| read(view, &ids)));
    for ((name, _), _) in SHIPPED.iter().zip(&ids).filter(|(_, id)| id.is_none()) {
        if is_selection {
            outcome.note(format!(
                "No {name} contract is known on this network, so none was checked."
            ));
        } else {
            outcome.doubt(format!(
                "no {name} contract is known on this network: finish the deployment, or give \
                 --contract {name}=C…"
            ));
        }
    }
    if let Some(contracts) = contracts {
        judge(&contracts, &mut outcome);
        show(&contracts, &mut outcome);
    }
    Ok(outcome)
}

fn read(view: &mut View, ids: &[Option<Address>]) -> Result<Vec<Contract>, Halted> {
    let mut contracts = Vec::new();
    for ((name, shipped), id) in SHIPPED.into_iter().zip(ids) {
        let Some(id) = id else { continue };
        let (running, instance) = Running::read(view, id, shipped)?;
        let is_our_factory =
            name == "factory" && matches!(running.condition, Condition::Live | Condition::Archived);
        contracts.push(Contract {
            name,
            id: Some(id.clone()),
            shipped,
            running,
        });
        if is_our_factory {
            contracts.push(read_account_code(view, &instance)?);
        }
    }
    Ok(contracts)
}

/// The code that the factory gives to new savings accounts.
fn read_account_code(view: &mut View, factory: &Entry) -> Result<Contract, Halted> {
    let shipped = payrill_wasm::account::WASM;
    let latest = contract::setting(factory, &(symbol("Latest"),).to_val());
    let hash = latest.and_then(|hash| FromVal::from_val(hash).ok());
    let [code] = contract::read(view, [code_key(wasm_hash(shipped))])?;
    Ok(Contract {
        name: "account",
        id: None,
        shipped,
        running: Running::judge(factory, hash, &code, shipped),
    })
}

fn judge(contracts: &[Contract], outcome: &mut Outcome) {
    for Contract {
        name,
        shipped,
        running,
        ..
    } in contracts
    {
        if let Some(problem) = running.problem(name, shipped) {
            outcome.fail(problem);
        } else if running.live_until.is_none() {
            outcome.doubt(format!("the nodes gave no TTL for the {name} contract"));
        }
    }
}

fn show(contracts: &[Contract], outcome: &mut Outcome) {
    let (mut rows, mut items) = (Vec::new(), Vec::new());
    for Contract {
        name, id, running, ..
    } in contracts
    {
        let state = match running.condition {
            Condition::Live => "live",
            Condition::Archived => "archived",
            Condition::OtherCode => "other-code",
            Condition::Missing => "not-found",
        };
        let hash = running.hash.map(hex::encode);
        let days = running.live_until.and_then(|last| outcome.days_until(last));
        rows.push([
            (*name).to_owned(),
            id.as_ref()
                .map_or("(deployed by the factory)".into(), Address::to_string),
            hash.as_ref()
                .map(|hash| hash[..8].to_owned())
                .unwrap_or_default(),
            state.to_owned(),
            days.map(|days| days.to_string()).unwrap_or_default(),
        ]);
        items.push(json!({
            "name": name,
            "id": id,
            "wasm_hash": hash,
            "state": state,
            "live_until": running.live_until,
            "days_until_archived": days,
        }));
    }
    let header = ["Contract", "Id", "Code", "State", ">Days until archived"];
    outcome.show(output::table(&header, rows), json!({ "contracts": items }));
}
