//! OpenZeppelin's smart account, with a threshold policy, as employer, receiver and saver.

use std::collections::BTreeMap;

use payrill_client::xdr::{AccountId, PublicKey};
use payrill_client::{Address, ToVal, symbol};

use super::scenes::*;
use crate::fixture::{Home, USDC, signer, usdc};
use crate::mentions;

macro_rules! wasm {
    ($name:literal) => {
        include_bytes!(concat!(
            "../../../../../tests/fixtures/smart-account/",
            $name,
            ".wasm"
        ))
    };
}

/// Only `analyst` has an account to pay fees from.
const KEYS: &str = "--sign-with ann --sign-with analyst --yes";

/// It needs two of `ann`, `ben` and `analyst`, and holds [`FUNDS`].
fn smart_account() -> (Home, Address) {
    let home = Home::ready();
    let (_server, client) = home.serve();
    let deploy = |wasm: &[u8], salt, args| {
        client
            .deploy(&signer("keeper"), wasm, [salt; 32], args)
            .unwrap()
    };
    let verifier = deploy(wasm!("verifier"), 1, Vec::new());
    let signers = ["ann", "ben", "analyst"].map(|name| {
        let AccountId(PublicKey::PublicKeyTypeEd25519(key)) = signer(name).account_id();
        (symbol("External"), &verifier, key.0)
    });
    let two = BTreeMap::from([(symbol("threshold"), 2_u32)]);
    let policies = BTreeMap::from([(deploy(wasm!("policy"), 2, Vec::new()), two)]);
    let account = deploy(
        wasm!("account"),
        3,
        vec![signers[..].to_val(), policies.to_val()],
    );
    client
        .send(&signer("issuer"), usdc().mint(&account, FUNDS * USDC))
        .unwrap();
    (home, account)
}

fn balance(home: &Home, account: &Address) -> i128 {
    home.balance(&account.to_string()) / USDC
}

#[test]
fn a_smart_account_employs() {
    let (home, account) = smart_account();
    // The policy repeats each call in an event, so that far fewer fit a transaction.
    home.write("pay.csv", crowd(70));
    let run = format!("payroll run pay.csv --duration 30d --source {account}");
    propose(&home, &format!("{run} --run june"));
    home.ok("proposal sign p.json --source ann --yes");
    mentions(&home.fails(SEND), &["weigh 1", "needs 2"]);
    home.ok("proposal sign p.json --source ben --yes");
    home.advance("3d");
    mentions(&home.ok(SEND), &["Sent 2 transactions"]);
    mentions(&home.ok(SEND), &["Nothing was sent"]);

    home.ok(&format!("{run} --run july {KEYS}"));
    home.ok(&format!("salary sync pay.csv --source {account} {KEYS}"));
    home.ok(&format!("salary fund 500 --source {account} {KEYS}"));
    assert_eq!(balance(&home, &account), FUNDS - 14_500);
}

#[test]
fn a_smart_account_is_paid_and_saves() {
    let (home, account) = smart_account();
    home.write("pay.csv", format!("receiver,amount\n{account},3000\n"));
    home.ok("payroll run pay.csv --run june --duration 30d --yes");
    home.advance("10d");
    home.ok(&format!("stream withdraw --source {account} {KEYS}"));
    assert_eq!(balance(&home, &account), FUNDS + 1_000);

    propose(
        &home,
        &format!("savings open --deposit 600 --keeper keeper --source {account}"),
    );
    sign(&home);
    mentions(&home.ok(SEND), &["Sent 2 transactions"]);
    home.ok(&format!("savings withdraw 100 --source {account} {KEYS}"));
    assert_eq!(balance(&home, &account), FUNDS + 500);
}

#[test]
fn what_a_contract_cannot_do_is_explained() {
    let (home, account) = smart_account();
    home.write("pay.csv", crowd(1));
    let run = format!("payroll run pay.csv --run june --duration 30d --source {account}");
    mentions(
        &home.fails(&format!("{run} {BY_TWO}")),
        &["none of these keys has an account"],
    );
    mentions(
        &home.fails(&format!("{run} --propose p.json --envelopes")),
        &["cannot sign envelopes"],
    );
    let other = format!(
        "payroll allowance --set 1 --source {} --propose p.json",
        home.contract("vault")
    );
    mentions(&home.fails(&other), &["not an OpenZeppelin smart account"]);
}
