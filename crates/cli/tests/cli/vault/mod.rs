mod campaigns;
mod crowds;
mod refusals;
mod tokens;

use crate::fixture::{Home, USDC};
use crate::mentions;

/// A local ledger on which the designer and the engineer hold 1,000 USDC each.
fn home() -> Home {
    let home = Home::ready();
    home.ok("account create designer --usdc 1000");
    home.ok("account create engineer --usdc 1000");
    home
}

/// Opens the employer's campaign for 1,000 USDC in five days, and returns its id.
fn create(home: &Home, flags: &str) -> String {
    let words = format!("vault create Roof --target 1000 --deadline 5d --yes {flags}");
    home.ok(&words).trim().into()
}

fn pledge(home: &Home, id: &str, who: &str, amount: u32) -> String {
    home.ok(&format!("vault pledge {id} {amount} --source {who} --yes"))
}

fn show(home: &Home, id: &str) -> serde_json::Value {
    home.json(&format!("vault show {id}"))
}

fn usdc_of(home: &Home, who: &str) -> i128 {
    let units = home.balance(who);
    assert_eq!(units % USDC, 0);
    units / USDC
}
