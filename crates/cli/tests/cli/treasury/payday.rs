//! The whole recipe, at the size of a real payroll.

use super::scenes::*;
use crate::fixture::{Home, USDC, address, files_under};
use crate::mentions;

/// Proposes, has two keys sign on machines with no ledger, and sends three days later.
fn by_two_of_three(home: &Home, words: &str, review: &str) -> (String, String) {
    propose(home, &format!("{words} --source {}", address("treasury")));
    let mut shown = String::new();
    for key in ["ann", "cat"] {
        let offline = elsewhere(home);
        offline.write("pay.csv", read(home, "pay.csv"));
        shown = said(
            &offline,
            &format!("proposal sign p.json --source {key} --yes {review}"),
        );
        assert_eq!(
            files_under(offline.path()).len(),
            2,
            "signing left other files"
        );
        home.write(format!("{key}.json"), read(&offline, "p.json"));
    }
    mentions(
        &home.ok("proposal merge p.json ann.json cat.json"),
        &["enough signatures"],
    );
    home.advance("3d");
    (shown, said(home, SEND))
}

#[test]
fn two_of_three_pay_a_thousand_people_and_cancel_a_stream() {
    let home = treasury();
    home.write("pay.csv", crowd(1_000));
    let fees_before = lumens(&home, "treasury");
    let run = "payroll run pay.csv --run june --duration 30d";
    let (shown, sent) = by_two_of_three(&home, run, "--sheet pay.csv");
    mentions(
        &shown,
        &[
            &address("p999").to_string(),
            "100,000.00 USDC to 1,000 people",
            "100,000.00 USDC to the streaming contract",
            "agrees with the sheet on 1,000 people",
        ],
    );
    mentions(&sent, &["started 3d ago", "10,000.00 USDC is earned"]);
    let status = home.json("payroll status --run june --source treasury");
    assert_eq!((&status["count"], spent(&home)), (&1_000.into(), 100_000));

    let (shown, _) = by_two_of_three(&home, "payroll cancel --run june --id p7", "");
    mentions(
        &shown,
        &[
            "p7",
            "Cancel 1 stream for good",
            "nothing from the account's own balance",
        ],
    );
    // Six days of thirty were earned.
    assert_eq!(home.balance("treasury"), (FUNDS - 100_000 + 80) * USDC);
    assert_eq!(lumens(&home, "treasury"), fees_before);
}

#[test]
fn two_of_three_open_a_team_too_large_for_a_transaction_and_sync_it() {
    let home = treasury();
    home.write("pay.csv", crowd(210));
    let (shown, sent) = by_two_of_three(&home, "salary sync pay.csv", "--sheet pay.csv");
    mentions(
        &shown,
        &[
            "1. Open the team",
            "2. Make",
            "agrees with the sheet on 210 people",
        ],
    );
    mentions(&sent, &["Sent 2 transactions"]);

    let raised = crowd(209).replacen(",100\n", ",150\n", 1);
    home.write("pay.csv", raised);
    let (shown, _) = by_two_of_three(
        &home,
        "salary sync pay.csv --allow-leavers",
        "--sheet pay.csv",
    );
    mentions(
        &shown,
        &[
            "150.00 USDC",
            "pay ends when sent",
            "changes nothing for 208 other rows",
        ],
    );
    let again = home.ok("salary sync pay.csv --source treasury");
    mentions(&again, &["Nothing was sent"]);
}

#[test]
fn a_full_batch_still_fits_once_its_streams_have_pay_to_send() {
    let home = treasury();
    // Contracts need no trustline, so each payout goes through.
    let receiver = |number: u8| stellar_strkey::Contract([number; 32]).to_string();
    let rows = (0..90).map(|number| format!("{},100\n", receiver(number)));
    home.write(
        "pay.csv",
        format!("receiver,amount\n{}", String::from_iter(rows)),
    );
    home.ok(&format!("{RUN} {BY_TWO}"));
    by_two_of_three(&home, "payroll cancel --run june", "");
    assert_eq!(spent(&home), 900);
}
