//! Proposals whose maker changed them before anyone signed.

use payrill_client::xdr::{Limits, SorobanAuthorizedInvocation, WriteXdr};
use serde_json::{Value, json};
use sha2::{Digest, Sha256};

use super::files::RECORDED;
use super::scenes::*;
use crate::fixture::Home;

/// Edits `p.json` as its maker could, with an id to match.
pub fn remake(home: &Home, edit: impl FnOnce(&mut Value)) {
    let mut file = stored(home);
    edit(&mut file["content"]);
    file["id"] = hex::encode(Sha256::digest(file["content"].to_string())).into();
    home.write("p.json", file.to_string());
}

pub fn add_step(home: &Home, call: SorobanAuthorizedInvocation) {
    let call = call.to_xdr_base64(Limits::none()).unwrap();
    let step = json!({ "call": call, "needs_approval": true, "may_fail": false });
    remake(home, |content| {
        content["steps"].as_array_mut().unwrap().push(step)
    });
}

/// A home with no ledger, and an unsigned proposal of `pay.csv`.
pub fn recorded() -> Home {
    let (home, mut file) = (Home::empty(), RECORDED[0].parse::<Value>().unwrap());
    file["signatures"] = json!({});
    home.write("p.json", file.to_string());
    home.write("pay.csv", sheet([("designer", 3_000), ("engineer", 6_000)]));
    home
}

pub fn edit_steps(home: &Home, edit: impl FnOnce(&mut Vec<Value>)) {
    remake(home, |content| {
        edit(content["steps"].as_array_mut().unwrap())
    });
}
