//! `payrill savings`, `payrill oracle`, and the keeper's part in them.

mod account;
mod arrivals;
mod blend;
mod concurrency;
mod idle;
mod keeper;
mod lending;
mod liquidity;
mod losses;
mod oracle;
mod releases;
mod scenes;

use payrill_client::{Address, ToVal};
use serde_json::Value;

use crate::fixture::{Home, signer, usdc};

/// Opens an account for the employer and returns its address.
fn open(home: &Home, flags: &str) -> String {
    home.ok(&format!("savings open --yes {flags}"))
        .trim()
        .to_owned()
}

/// The employer's USDC savings.
fn holding(home: &Home) -> Value {
    home.json("savings show")["assets"][0].clone()
}

fn number(value: &Value) -> f64 {
    value.as_str().unwrap().parse().unwrap()
}

/// Sends the employer's USDC straight to an address, as a split paycheck arrives.
fn pay(home: &Home, to: &str, amount: i128) {
    let (_server, client) = home.serve();
    let employer = signer("employer");
    let transfer = usdc().transfer(&employer.address(), &to.parse().unwrap(), amount);
    client.send(&employer, transfer).unwrap();
}

/// A plain SEP-56 vault for USDC, which the oracle does not list.
fn new_vault(home: &Home) -> Address {
    let (_server, client) = home.serve();
    let args = vec![usdc().0.to_val(), 0_u32.to_val()];
    client
        .deploy(
            &signer("admin"),
            payrill_wasm::demo_pool::WASM,
            [7; 32],
            args,
        )
        .unwrap()
}
