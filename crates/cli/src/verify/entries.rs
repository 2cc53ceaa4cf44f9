//! `payrill verify entries`.

use anyhow::{Context, Result, ensure};
use payrill_verifier::xdr::{LedgerKey, Limits, ReadXdr};
use payrill_verifier::{Entry, Panel, State};
use serde_json::json;

use super::outcome::Outcome;
use crate::output;

#[derive(clap::Args)]
pub struct Args {
    /// A LedgerKey in base64 XDR; give several, or repeat the flag
    #[arg(long = "key", value_name = "BASE64", required = true, num_args = 1..)]
    keys: Vec<String>,

    /// One of the last few ledgers [default: the newest that all nodes have]
    #[arg(long, value_name = "N")]
    ledger: Option<u32>,
}

pub fn verify(args: &Args, panel: &Panel) -> Result<Outcome> {
    let keys = (args.keys.iter().zip(1..))
        .map(|(text, place): (_, usize)| parse(text).with_context(|| format!("key {place}")));
    let keys: Vec<_> = keys.collect::<Result<_>>()?;
    let (mut outcome, entries) = Outcome::of(panel.entries(&keys, args.ledger));
    let Some(entries) = entries else {
        return Ok(outcome);
    };
    let (mut blocks, mut items) = (Vec::new(), Vec::new());
    for (key, entry) in args.keys.iter().map(|key| key.trim()).zip(entries) {
        let decoded = serde_json::to_value(&entry.entry)?;
        let mut block = format!("{key}\n{}", describe(&entry, &outcome));
        if entry.entry.is_some() {
            block += &format!("\n{decoded:#}");
        }
        blocks.push(block);
        let mut item =
            json!({ "key": key, "state": entry.state.to_string(), "live_until": entry.live_until });
        item["entry"] = decoded;
        items.push(item);
    }
    outcome.show(
        blocks.join("\n\n"),
        [("entries", items)].into_iter().collect(),
    );
    Ok(outcome)
}

fn parse(text: &str) -> Result<LedgerKey> {
    let limits = Limits {
        depth: payrill_verifier::Limits::default().xdr_depth,
        len: text.len(),
    };
    let key = LedgerKey::from_xdr_base64(text.trim(), limits)
        .ok()
        .context("not a LedgerKey in base64 XDR")?;
    ensure!(
        !matches!(key, LedgerKey::Ttl(_)),
        payrill_verifier::Error::TtlKey
    );
    Ok(key)
}

fn describe(entry: &Entry, outcome: &Outcome) -> String {
    let state = match (entry.state, entry.live_until) {
        (State::Live, Some(last)) => {
            let days = outcome.days_until(last).unwrap_or(0) as usize;
            format!(
                "live until ledger {last}, about {} from now",
                output::count(days, "day")
            )
        }
        (State::Archived, _) => {
            "archived: its TTL has run out, and it keeps its value until it is restored".into()
        }
        (state, _) => state.to_string(),
    };
    if entry.needs_proof {
        format!("{state}; the node says that using it takes a proof")
    } else {
        state
    }
}
