use payrill_client::change_trust;

use super::*;
use crate::fixture::{address, signer, usdc_asset};

#[test]
fn bad_terms_are_named_and_open_nothing() {
    let home = Home::ready();
    for (flags, cause) in [
        ("--target 0 --deadline 1d", "above zero"),
        ("--target 1.00000001 --deadline 1d", "not an amount"),
        ("--target 5 --deadline 2020-01-01", "in the future"),
        ("--target 5 --deadline soon", "a duration is"),
        ("--target 5 --deadline 1d --hard-cap 4", "hard cap"),
        ("--target 5 --deadline 1d --milestone 1d", "30d=40"),
        ("--target 5 --deadline 1d --milestone 1d=99", "100%"),
        ("--target 5 --deadline 1d --bonus 1", "--bonus-until"),
        (
            "--target 5 --deadline 1d --beneficiary desinger",
            "no test account",
        ),
        (
            "--target 5 --deadline 2d --bonus 1 --bonus-until 1h -s support",
            "holds 0.00",
        ),
    ] {
        mentions(
            &home.fails(&format!("vault create Roof --yes {flags}")),
            &[cause],
        );
    }
    let unconfirmed = home.fails("vault create Roof --target 5 --deadline 1d");
    mentions(&unconfirmed, &["--yes"]);
    mentions(&home.ok("vault list"), &["No campaigns"]);
}

#[test]
fn bad_calls_are_named_and_move_nothing() {
    let home = home();
    let id = create(&home, "--min-pledge 10 --bonus 5 --bonus-until 1d");
    pledge(&home, &id, "designer", 100);
    for (words, cause) in [
        ("show 1", "No campaign has this id"),
        ("pledge ID 9 -y -s engineer", "minimum pledge"),
        ("pledge ID 1001 -y -s engineer", "holds 1,000.00 USDC"),
        ("pledge ID 10 -y -s keeper", "no trustline"),
        ("pledge ID 10 -s engineer", "--yes"),
        ("withdraw ID -s engineer", "has no pledge"),
        ("withdraw ID 101 -s designer", "more than"),
        ("withdraw ID -s designer", "give up all your share"),
        ("claim ID", "not reached its deadline"),
        ("claim ID -s designer", "only the campaign's creator"),
        ("cancel ID -y -s designer", "only the campaign's creator"),
        ("cancel ID", "Early contributors get the bonus"),
        ("vote ID -y -s designer", "not reached its deadline"),
        ("refund ID -s designer", "is open"),
        ("return-bonus ID", "No bonus is due"),
    ] {
        let words = format!("vault {}", words.replace("ID", &id));
        mentions(&home.fails(&words), &[cause]);
    }
    let after = show(&home, &id);
    assert_eq!([&after["state"], &after["balance"]], ["open", "105"]);
}

#[test]
fn a_contributor_who_cannot_receive_is_named_and_keeps_the_claim() {
    let home = home();
    let id = create(&home, "");
    pledge(&home, &id, "designer", 1_000);
    pledge(&home, &id, "engineer", 10);
    home.ok(&format!("vault cancel {id} --yes"));
    let (_server, client) = home.serve();
    let trust = |limit| {
        let change = vec![change_trust(&usdc_asset(), limit)];
        client.send_classic(&signer("designer"), change).unwrap();
    };
    trust(0);

    let pushed = home.ok(&format!("vault refund {id} --all"));
    mentions(&pushed, &["Refunded 10.00 USDC to 1 contributor."]);
    let owed = "is owed 1,000.00 USDC: the account has no trustline";
    mentions(&pushed, &[&format!("{} {owed}", address("designer"))]);
    let own = format!("vault refund {id} --source designer");
    mentions(&home.fails(&own), &["has no trustline"]);

    trust(i64::MAX);
    home.ok(&own);
    assert_eq!(usdc_of(&home, "designer"), 1_000);
}

#[test]
fn a_limit_says_what_it_would_take() {
    let home = home();
    let id = create(
        &home,
        "--min-pledge 10 --max-per-contributor 700 --hard-cap 1100",
    );
    let refusal = |words: &str| home.fails(&format!("vault {} -y", words.replace("ID", &id)));
    pledge(&home, &id, "designer", 650);
    mentions(
        &refusal("pledge ID 51 -s designer"),
        &["room for 50.00 USDC more", "cap per contributor"],
    );
    // The tighter cap counts, whichever the contract met first.
    mentions(&refusal("pledge ID 451 -s designer"), &["room for 50.00"]);
    mentions(
        &refusal("pledge ID 451 -s engineer"),
        &["room for 450.00 USDC more", "hard cap"],
    );
    mentions(
        &refusal("pledge ID 9 -s engineer"),
        &["at least 10.00 USDC"],
    );

    pledge(&home, &id, "engineer", 450);
    mentions(&refusal("pledge ID 1 -s designer"), &["room for 0.00"]);
    home.advance("4d");
    mentions(&refusal("withdraw ID -s designer"), &["only 100.00 USDC"]);
}

#[test]
fn a_beneficiary_that_can_never_spend_is_refused() {
    let home = Home::ready();
    let streaming = home.contract("streaming");
    let words = format!("vault create Roof --target 5 --deadline 1d -y --beneficiary {streaming}");
    mentions(&home.fails(&words), &["would be lost"]);
}
