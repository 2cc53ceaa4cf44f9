//! `payrill payroll`, `stream` and `keeper`.

mod batches;
mod faults;
mod history;
mod keeper;
mod manage;
mod once;
mod receiver;
mod run;
mod tokens;

use payrill_client::streaming::{FeeConfig, Stream, Streaming};
use serde_json::Value;

use crate::fixture::{Home, USDC, address, signer};

const RUN: &str = "payroll run pay.csv --run june --duration 30d --yes";
const BILLION: i128 = 1_000_000_000 * USDC;

/// Rows whose ids are the names of their receivers.
fn sheet(rows: &[(&str, &str)]) -> String {
    let row = |(name, amount): &(&str, &str)| format!("{name},{},{amount}\n", address(name));
    format!(
        "id,receiver,amount\n{}",
        String::from_iter(rows.iter().map(row))
    )
}

/// `pay.csv` pays the designer 3,000 and the engineer 6,000.
fn team() -> Home {
    let home = Home::ready();
    home.write(
        "pay.csv",
        sheet(&[("designer", "3000"), ("engineer", "6000")]),
    );
    home
}

/// [`team`], with its run started.
fn running(flags: &str) -> Home {
    let home = team();
    home.ok(&format!("{RUN} {flags}"));
    home
}

/// Rows that pay 100 each.
fn crowd(people: impl Iterator<Item = usize>) -> String {
    let names: Vec<_> = people.map(|number| format!("p{number}")).collect();
    sheet(&Vec::from_iter(
        names.iter().map(|name| (name.as_str(), "100")),
    ))
}

fn streaming(home: &Home) -> Streaming {
    Streaming(home.contract("streaming"))
}

/// The run as the contract has it, by id.
fn streams(home: &Home) -> Vec<Stream> {
    let (_server, client) = home.serve();
    let mut streams = streaming(home)
        .run(&client, &address("employer"), "june")
        .unwrap();
    streams.sort_by_key(|stream| stream.payee.receiver_id.clone());
    streams
}

/// One field of every line of `payroll status --json`.
fn column(home: &Home, field: &str) -> Vec<String> {
    let status = home.json("payroll status --run june");
    let cell = |line: &Value| line[field].as_str().unwrap().to_owned();
    status["lines"]
        .as_array()
        .unwrap()
        .iter()
        .map(cell)
        .collect()
}

fn spent(home: &Home) -> i128 {
    BILLION - home.balance("employer")
}

fn ledger_number(home: &Home) -> u32 {
    home.ledger().clock().unwrap().sequence
}

fn change_fees(home: &Home, change: impl FnOnce(&mut FeeConfig)) {
    let (_server, client) = home.serve();
    let mut fees = client.read(streaming(home).get_config()).unwrap().fees;
    change(&mut fees);
    client
        .send(&signer("admin"), streaming(home).set_fee_config(&fees))
        .unwrap();
}

/// Each of these many rows of [`crowd`] has one stream, all from one start, and was paid for once.
#[track_caller]
fn assert_paid_once(home: &Home, people: usize) {
    let streams = streams(home);
    assert_eq!(streams.len(), people);
    assert!(
        streams
            .iter()
            .all(|stream| stream.terms == streams[0].terms)
    );
    assert_eq!(spent(home), people as i128 * 100 * USDC);
}
