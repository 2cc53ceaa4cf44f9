//! Funding a team, and running dry.

use super::*;
use crate::fixture::USDC;
use crate::mentions;

#[test]
fn funding_until_a_date_counts_pending_changes_and_is_safe_to_repeat() {
    let office = Office::staffed();
    office.ok(&format!(
        "salary set designer 5000 --from {} --yes",
        office.day("02-01")
    ));
    let fund = format!("salary fund --until {} --yes", office.day("03-01"));
    mentions(
        &office.ok(&fund),
        &[
            "Added 20,500.00 USDC",
            &format!("until {} 00:00 UTC", office.day("03-01")),
        ],
    );
    mentions(&office.idle(&fund), &["Nothing needed adding"]);
    assert_eq!(
        office.json("salary status")["funded_until"],
        office.day("03-01T00:00:00Z")
    );
}

#[test]
fn a_dry_team_is_funded_to_one_moment_and_anyones_deposit_pays_the_arrears() {
    let office = Office::staffed();
    office.ok("salary fund 3000 --yes");
    office.go_to("01-21");
    mentions(
        &office.says("stream withdraw --source engineer"),
        &[
            "Withdrew 2,000.00 USDC",
            "2,000.00 USDC for engineer in the team `default` is earned, and waits",
        ],
    );
    assert_eq!(office.column("withdrawable"), ["1000", "0"]);
    assert_eq!(office.column("arrears"), ["1000", "2000"]);
    mentions(
        &office.ok("salary status"),
        &["3,000.00 USDC in arrears since"],
    );

    office.ok("account create patron --usdc 3000");
    mentions(
        &office.says("salary fund 3000 --source patron --employer employer --yes"),
        &["can take back"],
    );
    assert_eq!(office.column("withdrawable"), ["2000", "2000"]);
}

#[test]
fn the_employer_takes_back_only_what_nobody_has_earned() {
    let office = Office::funded();
    let before = office.balance("employer");
    office.go_to("01-11");
    office.ok("salary reclaim 7000 --yes");
    mentions(
        &office.says("salary reclaim --yes"),
        &["will be in arrears", "Took back 90,000.00 USDC"],
    );
    mentions(
        &office.idle("salary reclaim --yes"),
        &["All of the balance is earned"],
    );
    assert_eq!(office.balance("employer") - before, 97_000 * USDC);
    assert_eq!(office.column("withdrawable"), ["1000", "2000"]);
}
