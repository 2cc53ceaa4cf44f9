//! `payrill init`, `payrill account` and the demo.

use std::process::Command;

use crate::fixture::{Home, USDC, success};
use crate::mentions;

#[test]
fn repeating_init_changes_nothing_even_without_its_file() {
    let home = Home::ready();
    let (before, streaming) = (
        home.ledger().clock().unwrap().sequence,
        home.contract("streaming"),
    );
    mentions(
        &home.ok("init"),
        &["holds 1,000,000,000.00 USDC", &streaming.to_string()],
    );
    std::fs::remove_dir_all(home.path().join("deployments")).unwrap();
    home.ok("init");
    assert_eq!(
        (
            home.ledger().clock().unwrap().sequence,
            home.contract("streaming")
        ),
        (before, streaming)
    );
}

#[test]
fn commands_before_init_say_to_run_it() {
    let home = Home::empty();
    for words in [
        "payroll status --run june",
        "account show",
        "account create temp",
        "keeper --once",
    ] {
        mentions(&home.fails(words), &["run `payrill init`"]);
    }
}

#[test]
fn a_new_test_account_can_hold_usdc() {
    let home = Home::ready();
    let address = home.ok("account create temp --usdc 12.5");
    home.ok("account create temp");
    let shown = home.json("account show temp");
    assert_eq!(
        (shown["address"].as_str(), shown["balance"].as_str()),
        (Some(address.trim()), Some("12.5"))
    );
    assert_eq!(home.balance("temp"), 25 * USDC / 2);
    mentions(&home.ok("account show keeper"), &["no trustline"]);
}

#[cfg(unix)]
#[test]
fn the_demo_shows_who_earned_received_and_was_refunded_what() {
    let script = concat!(env!("CARGO_MANIFEST_DIR"), "/../../scripts/demo.sh");
    let mut demo = Command::new(script);
    demo.arg(env!("CARGO_BIN_EXE_payrill"))
        .env("STELLAR_NETWORK", "not-for-the-demo");
    let shown = success(demo.output().unwrap());
    let words = Vec::from_iter(shown.split_whitespace()).join(" ");
    mentions(
        &words,
        &[
            "streaming 6,000.00 2,000.00 2,000.00 0.00 0.00",
            "cancelled 3,000.00 1,000.00 1,000.00 0.00 2,000.00",
        ],
    );
}
