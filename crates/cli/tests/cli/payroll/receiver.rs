//! `payrill stream`.

use super::*;
use crate::fixture::{failure, success, text};
use crate::mentions;
use crate::proxy::{Proxy, Request};

#[test]
fn a_receiver_sees_and_withdraws_their_pay() {
    let home = running("");
    assert_eq!(
        home.ok("stream withdraw --source designer"),
        "There is nothing to withdraw from the run `june`.\n"
    );
    home.advance("10d");
    mentions(
        &home.ok("stream show --source designer"),
        &["designer in `june`", "Available  1,000.00 USDC"],
    );
    let id = column(&home, "stream_id").remove(0);
    home.ok(&format!(
        "stream withdraw {id} --amount 250.5 --source designer"
    ));
    assert_eq!(
        home.json(&format!("stream show {id}"))["streams"][0]["withdrawable"],
        "749.5"
    );
    assert_eq!(
        home.ok("stream withdraw --source designer"),
        "Withdrew 749.50 USDC from designer in `june`.\n"
    );
    assert_eq!(
        (home.balance("designer"), home.balance("engineer")),
        (1_000 * USDC, 0)
    );
}

#[test]
fn a_new_run_is_found_from_another_machine_and_an_old_one_by_its_sender() {
    let home = team();
    home.ok("account create startup --usdc 9000");
    home.ok(&format!("{RUN} --source startup"));
    let proxy = Proxy::start(&home, Request::pass);
    let from = |machine: &Home, words: &str| proxy.command(machine, words).output().unwrap();
    let (early, late) = (Home::empty(), Home::empty());
    success(from(&early, "stream show --source designer"));
    home.advance("10d");
    success(from(&early, "stream withdraw --source designer"));
    mentions(
        &failure(from(&late, "stream withdraw --source engineer")),
        &["--run and --sender"],
    );
    success(from(
        &late,
        "stream withdraw --source engineer --run june --sender startup",
    ));
    assert_eq!(
        (home.balance("designer"), home.balance("engineer")),
        (1_000 * USDC, 2_000 * USDC)
    );
}

#[test]
fn refusals_are_sentences() {
    let home = team();
    home.write("pay.csv", sheet(&[("designer", "3000"), ("keeper", "300")]));
    home.ok(RUN);
    home.advance("10d");
    for (words, sentence) in [
        (
            "withdraw --source designer --amount 1000.01",
            "The amount is more than is due",
        ),
        (
            "withdraw --source designer --amount 0.00000001",
            "not an amount of USDC",
        ),
        (
            "withdraw --run june --id designer",
            "name the receiver with --source",
        ),
        ("withdraw --source keeper", "no trustline. The pay waits"),
        (
            "cancel --source designer --yes",
            "terms do not let this caller",
        ),
        (
            &format!("show {}", "00".repeat(32)),
            "There is no such stream",
        ),
        (
            "split --to desinger --share 5",
            "no test account named `desinger`",
        ),
    ] {
        mentions(&home.fails(&format!("stream {words}")), &[sentence]);
    }
}

#[test]
fn a_split_sends_its_share_of_each_payout_until_cleared() {
    let home = running("");
    home.ok("stream split --to analyst --share 20% --source designer");
    mentions(
        &home.ok("stream split --source designer"),
        &["20% of each USDC payout"],
    );
    for _ in 0..2 {
        home.advance("10d");
        home.ok("stream withdraw --source designer");
        home.ok("stream split --clear --source designer");
    }
    assert_eq!(
        (home.balance("designer"), home.balance("analyst")),
        (1_800 * USDC, 200 * USDC)
    );
}

#[test]
fn a_receiver_who_was_replaced_collects_what_they_had_earned() {
    let home = team();
    home.write("pay.csv", sheet(&[("temp", "3000")]));
    home.ok(&format!(
        "{RUN} --transferable-by sender --cancelable-by both"
    ));
    home.advance("10d");
    home.ok("stream transfer --run june --id temp --to analyst --yes");
    home.advance("5d");
    home.ok("account create temp");
    home.ok("stream withdraw --source temp");
    home.ok("stream cancel --source analyst --yes");
    assert_eq!(
        (home.balance("temp"), home.balance("analyst")),
        (1_000 * USDC, 500 * USDC)
    );
}

#[test]
fn a_search_that_may_have_missed_a_run_says_how_far_it_looked() {
    let home = running("");
    let (proxy, laptop) = (Proxy::start(&home, Request::pass), Home::empty());
    let withdraw = |flags: &str| {
        let words = format!("stream withdraw --source designer {flags}");
        proxy.command(&laptop, &words).output().unwrap()
    };
    success(withdraw(""));
    home.ok("payroll cancel --run june --yes");
    home.ok(&RUN.replace("june", "july"));
    home.advance("10d");
    let output = withdraw("");
    mentions(
        &text(&output.stderr),
        &[
            "found the run `june`",
            "about 7 days",
            "--run NAME --sender G…",
        ],
    );
    mentions(
        &success(output),
        &["nothing to withdraw from the run `june`"],
    );
    success(withdraw("--run july --sender employer"));
    assert_eq!(home.balance("designer"), 1_000 * USDC);
}

#[test]
fn a_new_receiver_finds_the_stream_from_another_machine() {
    let home = running("--transferable-by receiver");
    home.advance("10d");
    home.ok("stream transfer --source designer --to analyst --yes");
    home.advance("1d");
    let (proxy, laptop) = (Proxy::start(&home, Request::pass), Home::empty());
    let mut withdraw = proxy.command(&laptop, "stream withdraw --source analyst");
    success(withdraw.output().unwrap());
    assert_eq!(home.balance("analyst"), 1_100 * USDC);
}

#[test]
fn a_rows_id_does_not_match_another_employers_run() {
    let home = running("");
    home.ok("account create startup --usdc 5");
    home.write(
        "other.csv",
        format!("id,receiver,amount\ndesigner,{},5", address("analyst")),
    );
    home.ok(&RUN.replace("pay.csv", "other.csv --source startup"));
    let show = "stream show --run june --id designer --source";
    for (who, amount) in [
        ("designer", "3000"),
        ("employer", "3000"),
        ("analyst", "5"),
        ("support --sender startup", "5"),
    ] {
        let found = home.json(&format!("{show} {who}"));
        assert_eq!(found["streams"].as_array().unwrap().len(), 1);
        assert_eq!(found["streams"][0]["amount"], amount);
    }
    mentions(
        &home.fails(&format!("{show} support")),
        &["--sender says whose"],
    );
}
