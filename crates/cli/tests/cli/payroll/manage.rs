//! Pausing, resuming, topping up and cancelling.

use super::*;
use crate::fixture::{success, text};
use crate::mentions;

#[test]
fn a_paused_person_earns_nothing_until_resumed() {
    let home = running("");
    assert_eq!(
        home.ok("payroll pause --run june --id designer"),
        "Paused 1 stream.\n"
    );
    home.advance("10d");
    assert_eq!(column(&home, "status"), ["paused", "streaming"]);
    assert_eq!(
        home.ok("payroll resume --run june"),
        "Resumed 1 stream. 1 stream needed no change.\n"
    );
    home.advance("10d");
    assert_eq!(column(&home, "earned"), ["1000", "4000"]);
}

#[test]
fn repeating_a_pause_costs_nothing() {
    let home = running("");
    home.ok("payroll pause --run june");
    let before = ledger_number(&home);
    mentions(
        &home.ok("payroll pause --run june"),
        &["2 streams needed no change"],
    );
    assert_eq!(ledger_number(&home), before);
}

#[test]
fn what_the_terms_forbid_is_named_and_not_sent() {
    let home = running("--no-pause --cancelable-by neither");
    let before = ledger_number(&home);
    for command in ["pause", "cancel"] {
        let refusal = home.fails(&format!("payroll {command} --run june --yes"));
        mentions(
            &refusal,
            &["designer: its terms do not allow that", "engineer: "],
        );
    }
    mentions(
        &home.fails("payroll pause --run june --id desinger"),
        &["nobody with the id `desinger`"],
    );
    assert_eq!(ledger_number(&home), before);
}

#[test]
fn a_cancel_pays_what_was_earned_and_refunds_the_rest() {
    let home = running("");
    home.advance("10d");
    let cancel = format!("payroll cancel --run june --id {}", address("designer"));
    mentions(
        &home.fails(&cancel),
        &["with 2,000.00 USDC not yet earned?"],
    );
    mentions(
        &home.ok(&format!("{cancel} --yes")),
        &["paid out 1,000.00 USDC, refunded 2,000.00 USDC"],
    );
    assert_eq!(column(&home, "status"), ["cancelled", "streaming"]);
    assert_eq!(
        (home.balance("designer"), spent(&home)),
        (1_000 * USDC, 7_000 * USDC)
    );
}

#[test]
fn a_large_cancel_is_split_and_pay_waits_for_those_who_cannot_receive() {
    let home = Home::ready();
    home.write("pay.csv", crowd(0..70));
    home.ok(RUN);
    home.advance("15d");
    let before = ledger_number(&home);
    let output = home
        .command("payroll cancel --run june --yes")
        .output()
        .unwrap();
    mentions(
        &text(&output.stderr),
        &["3,500.00 USDC waits for its receivers"],
    );
    mentions(
        &success(output),
        &["Cancelled 70 streams", "refunded 3,500.00 USDC"],
    );
    assert!((2..=3).contains(&(ledger_number(&home) - before)));
}

#[test]
fn a_refund_left_waiting_is_collected_by_cancelling_again() {
    let home = running("");
    home.ok("payroll cancel --run june --no-payout --yes");
    assert_eq!(column(&home, "refundable"), ["3000", "6000"]);
    mentions(
        &home.ok("payroll cancel --run june"),
        &["refunded 9,000.00 USDC"],
    );
    assert_eq!(spent(&home), 0);
}

#[test]
fn top_ups_add_an_amount_refill_the_buffer_or_fund_the_rest() {
    let home = running("--buffer 500");
    home.advance("10d");
    assert_eq!(column(&home, "arrears"), ["500", "1500"]);
    home.ok("payroll top-up --run june --id designer --amount 100 --yes");
    assert_eq!(column(&home, "deposited"), ["600", "500"]);
    home.ok("payroll top-up --run june --refill --yes");
    assert_eq!(column(&home, "deposited"), ["1500", "2500"]);
    assert_eq!(
        home.ok("payroll top-up --run june --yes"),
        "Topped up 2 streams with 5,000.00 USDC.\n"
    );
    home.ok("payroll top-up --run june --amount 1 --yes");
    assert_eq!(spent(&home), 9_000 * USDC);
}

#[test]
fn each_run_adds_to_the_allowance_and_it_can_be_set_again() {
    let home = running("--buffer 1000 --auto-topup");
    home.ok("payroll run pay.csv --run july --duration 30d --buffer 50% --auto-topup --yes");
    assert_eq!(home.ok("payroll allowance"), "11,500.00 USDC\n");
    home.ok("payroll allowance --set 0 --yes");
    assert_eq!(home.ok("payroll allowance"), "0.00 USDC\n");
    mentions(
        &home.ok("payroll allowance --run june --run july --yes"),
        &["up to 11,500.00 USDC in the next 180 days"],
    );
}

#[test]
fn a_paused_persons_pay_is_pushed_to_them() {
    let home = running("");
    home.advance("10d");
    assert_eq!(home.ok("payroll push --run june"), "No pay is waiting.\n");
    home.ok("payroll pause --run june --id designer");
    assert_eq!(
        home.ok("payroll push --run june"),
        "Paid out 1,000.00 USDC from designer in `june`.\n"
    );
    assert_eq!(
        (home.balance("designer"), home.balance("engineer")),
        (1_000 * USDC, 0)
    );
}
