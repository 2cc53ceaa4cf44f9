//! What the treasury's tests start from.

use std::fs;

use payrill_client::xdr::{AccountId, PublicKey};
use payrill_client::xdr::{OperationBody, SetOptionsOp, Signer as AccountSigner, SignerKey};
use serde_json::Value;

use crate::fixture::{Home, USDC, address, signer, success, text};
use crate::proxy::{Proxy, Request};

pub const FUNDS: i128 = 1_000_000;
pub const RUN: &str = "payroll run pay.csv --run june --duration 30d --source treasury";
pub const BY_TWO: &str = "--sign-with ann --sign-with ben --yes";
pub const SEND: &str = "proposal send p.json --source keeper --yes";

/// Rows whose ids are the names of their receivers.
pub fn sheet<'a>(rows: impl IntoIterator<Item = (&'a str, u32)>) -> String {
    let row = |(name, amount)| format!("{name},{},{amount}\n", address(name));
    format!(
        "id,receiver,amount\n{}",
        String::from_iter(rows.into_iter().map(row))
    )
}

/// Rows that pay 100 each.
pub fn crowd(people: usize) -> String {
    let names = Vec::from_iter((0..people).map(|number| format!("p{number}")));
    sheet(names.iter().map(|name| (name.as_str(), 100)))
}

pub fn weight(name: &str, weight: u32) -> OperationBody {
    let AccountId(PublicKey::PublicKeyTypeEd25519(key)) = signer(name).account_id();
    let key = SignerKey::Ed25519(key);
    OperationBody::SetOptions(SetOptionsOp {
        signer: Some(AccountSigner { key, weight }),
        ..SetOptionsOp::default()
    })
}

/// `treasury` needs two of `ann`, `ben` and `cat`, who have no accounts, and its own key is off.
/// `pay.csv` pays the designer 3,000 and the engineer 6,000.
pub fn treasury() -> Home {
    let home = Home::ready();
    home.ok(&format!("account create treasury --usdc {FUNDS}"));
    home.write("pay.csv", sheet([("designer", 3_000), ("engineer", 6_000)]));
    let mut operations = Vec::from(["ann", "ben", "cat"].map(|name| weight(name, 1)));
    operations.push(OperationBody::SetOptions(SetOptionsOp {
        master_weight: Some(0),
        low_threshold: Some(1),
        med_threshold: Some(2),
        high_threshold: Some(2),
        ..SetOptionsOp::default()
    }));
    let (_server, client) = home.serve();
    client
        .send_classic(&signer("treasury"), operations)
        .unwrap();
    home
}

/// Sends classic operations as the treasury.
pub fn administer(home: &Home, operations: Vec<OperationBody>) {
    let (_server, client) = home.serve();
    let keys = [signer("ann"), signer("cat")];
    let signer = client.joint_signer(&address("treasury"), &keys).unwrap();
    client.send_classic(&signer, operations).unwrap();
}

/// Writes `p.json`, and checks that nothing reached the ledger.
#[track_caller]
pub fn propose(home: &Home, words: &str) -> String {
    let _ = fs::remove_file(home.path().join("p.json"));
    let before = ledger_number(home);
    let said = said(home, &format!("{words} --propose p.json"));
    assert_eq!(ledger_number(home), before, "`{words}` sent something");
    assert!(!said.contains("does not know"), "{said}");
    said
}

/// Proposes a run of so many people, in several transactions. Returns how many.
pub fn propose_narrowly(home: &Home, people: usize, flags: &str) -> u32 {
    home.write("pay.csv", crowd(people));
    let proxy = Proxy::start(home, Request::pass_narrowly);
    let words = format!("{RUN} --propose p.json {flags}");
    success(proxy.command(home, &words).output().unwrap());
    let transactions = home.json("proposal show p.json")["transactions"]
        .as_u64()
        .unwrap();
    assert!(transactions >= 3);
    transactions as u32
}

pub fn sign(home: &Home) {
    home.ok(&format!("proposal sign p.json {BY_TWO}"));
}

/// Both streams of a command that must succeed.
#[track_caller]
pub fn said(home: &Home, words: &str) -> String {
    let output = home.command(words).output().unwrap();
    let stderr = text(&output.stderr);
    success(output) + &stderr
}

pub fn read(home: &Home, file: &str) -> String {
    fs::read_to_string(home.path().join(file)).unwrap()
}

pub fn stored(home: &Home) -> Value {
    read(home, "p.json").parse().unwrap()
}

/// Another machine, which has only the proposal.
pub fn elsewhere(home: &Home) -> Home {
    let other = Home::empty();
    other.write("p.json", read(home, "p.json"));
    other
}

pub fn ledger_number(home: &Home) -> u32 {
    home.ledger().clock().unwrap().sequence
}

/// The whole USDC that have left the treasury.
pub fn spent(home: &Home) -> i128 {
    FUNDS - home.balance("treasury") / USDC
}

pub fn lumens(home: &Home, name: &str) -> i64 {
    let (_server, client) = home.serve();
    client.account(&address(name)).unwrap().unwrap().balance
}
