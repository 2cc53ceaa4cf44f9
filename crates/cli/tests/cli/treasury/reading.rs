//! What a signer is shown of a proposal that its maker may have wanted misread.

use payrill_client::salary::{Change, Period, Salary, When, team_id};
use payrill_client::token::Token;
use payrill_client::{Call, ToVal};
use serde_json::json;

use super::crafting::*;
use super::files::RECORDED;
use super::scenes::*;
use crate::fixture::{Home, USDC, address, usdc};
use crate::mentions;

#[test]
fn show_says_who_is_paid_what_and_what_is_missing() {
    let home = treasury();
    propose(&home, RUN);
    home.ok("proposal sign p.json --source ben --yes");
    let shown = said(&elsewhere(&home), "proposal show p.json");
    mentions(
        &shown,
        &[
            &format!("{}  3,000.00 USDC", address("designer")),
            "Standalone Network",
            "1. Start 2 streams worth 9,000.00 USDC in the run `june`",
            "9,000.00 USDC to the streaming contract",
            &format!("after ledger {}", ledger_number(&home) + 120_960),
            &format!("{} (weight 1) has signed", address("ben")),
            &format!("{} (weight 1) has not signed", address("ann")),
            "1 is missing of the 2",
        ],
    );
    assert!(!shown.contains("only the proposal's word"), "{shown}");
}

#[test]
fn a_new_id_does_not_save_the_signatures_of_an_edited_file() {
    let home = Home::empty();
    for file in RECORDED {
        home.write("p.json", file);
        remake(&home, |content| content["made_at"] = 1.into());
        mentions(
            &home.fails("proposal show p.json"),
            &["does not fit step 1"],
        );
    }
}

#[test]
fn a_transfer_among_the_steps_is_counted_and_fails_the_sheet() {
    let (home, eve) = (recorded(), address("eve"));
    // The recorded proposal is for an earlier build of the contract.
    let contracts = stored(&home)["content"]["stated"]["contracts"].take();
    let streaming = contracts.as_object().unwrap().keys().next().unwrap();
    mentions(
        &said(
            &home,
            &format!("proposal show p.json --sheet pay.csv --contract streaming={streaming}"),
        ),
        &["agrees with the sheet on 2 people"],
    );
    let transfer = |amount| {
        usdc()
            .transfer(&address("treasury"), &eve, amount)
            .foreseen()
            .unwrap()
    };
    add_step(&home, transfer(500 * USDC));
    add_step(&home, transfer(-500 * USDC));
    let shown = said(&home, "proposal show p.json");
    mentions(
        &shown,
        &[&format!("500.00 USDC to {eve}"), "9,500.00 USDC in all"],
    );
    let error = home.fails("proposal sign p.json --sheet pay.csv --source ann --yes");
    mentions(
        &error,
        &[&format!("step 3: it pays {eve} directly"), "step 4"],
    );
}

#[test]
fn an_unknown_call_is_shown_raw_with_a_warning() {
    let (home, token) = (recorded(), usdc().0);
    let args = vec![
        address("treasury").to_val(),
        "\u{1b}[2J`".to_val(),
        7_i128.to_val(),
    ];
    add_step(
        &home,
        Call::<()>::new(&token, "burn", args).foreseen().unwrap(),
    );
    let shown = said(&home, "proposal show p.json");
    let raw = format!(
        "3. Call burn({}, `\\u{{1b}}[2J\\``, 7) on {token}",
        address("treasury")
    );
    mentions(
        &shown,
        &[
            &raw,
            "warning: step 3 has a call that Payrill does not know",
            "whatever the unknown calls take",
        ],
    );
}

#[test]
fn every_difference_from_a_sheet_is_named() {
    let home = recorded();
    let moved = sheet([("designer", 3_000)]).replace(
        &address("designer").to_string(),
        &address("eve").to_string(),
    );
    for (other, faults) in [
        (
            sheet([("designer", 3_000), ("engineer", 600)]),
            "row 3 (engineer): the amount is 6,000.00 USDC here, but 600.00",
        ),
        (
            sheet([("designer", 3_000)]),
            "engineer: in the proposal, but not in the sheet",
        ),
        (
            sheet([("designer", 3_000), ("engineer", 6_000), ("analyst", 1)]),
            "row 4 (analyst): in the sheet, but not",
        ),
        (moved, "row 2 (designer): the receiver is"),
    ] {
        home.write("other.csv", other);
        mentions(
            &home.fails("proposal show p.json --sheet other.csv"),
            &[faults],
        );
    }
    remake(&home, |content| {
        let steps = content["steps"].as_array_mut().unwrap();
        steps.push(steps[1].clone());
    });
    mentions(
        &home.fails("proposal show p.json --sheet pay.csv"),
        &["paid twice"],
    );
}

#[test]
fn a_token_is_not_taken_for_another() {
    let (home, token) = (recorded(), usdc().0.to_string());
    let tiny = json!({ "contract": { "symbol": "USDC", "decimals": 18 } });
    remake(&home, |content| {
        content["stated"]["tokens"][&token] = tiny.clone()
    });
    mentions(&home.ok("proposal show p.json"), &["9,000.00 USDC in all"]);
    remake(&home, |content| {
        content["stated"]["tokens"][&token] = json!({ "asset": "native" })
    });
    mentions(
        &home.fails("proposal show p.json"),
        &["misstates the token"],
    );

    let (home, other) = (
        recorded(),
        Token(
            stellar_strkey::Contract([9; 32])
                .to_string()
                .parse()
                .unwrap(),
        ),
    );
    add_step(
        &home,
        other
            .transfer(&address("treasury"), &address("eve"), 1)
            .foreseen()
            .unwrap(),
    );
    remake(&home, |content| {
        let tokens = &mut content["stated"]["tokens"];
        let mut sorted = std::collections::BTreeMap::from([(usdc().0, tokens[&token].take())]);
        sorted.insert(other.0.clone(), tiny);
        *tokens = json!(sorted);
    });
    let shown = said(&home, "proposal show p.json");
    mentions(
        &shown,
        &["USDC:CAEQ…", "only the proposal's word", "with 18 decimals"],
    );
}

#[test]
fn what_only_the_file_states_is_labelled_and_then_held_to_the_ledger() {
    let home = treasury();
    home.ok(&format!("salary sync pay.csv --source treasury {BY_TWO}"));
    propose(&home, "salary fund 500 --source treasury");
    remake(&home, |content| {
        let teams = content["stated"]["teams"].as_object_mut().unwrap();
        teams
            .values_mut()
            .for_each(|team| team["period"] = "year".into());
    });
    let signed = said(&home, &format!("proposal sign p.json {BY_TWO}"));
    mentions(
        &signed,
        &["only the proposal's word", "is paid in USDC, by the year"],
    );
    mentions(
        &home.fails(SEND),
        &["does not bear out what its signers were told of the team"],
    );

    let elsewhere = format!(
        "proposal show p.json --contract salary={}",
        home.contract("vault")
    );
    mentions(
        &said(&home, &elsewhere),
        &["although this machine has it at"],
    );
}

#[test]
fn the_payer_authorises_nothing() {
    let home = treasury();
    let before = home.balance("employer");
    for needs_approval in [false, true] {
        propose(&home, RUN);
        let theft = usdc().transfer(&address("employer"), &address("designer"), USDC);
        add_step(&home, theft.foreseen().unwrap());
        remake(&home, |content| {
            content["steps"].as_array_mut().unwrap().remove(0);
            content["steps"][0]["needs_approval"] = needs_approval.into();
            content["stated"]["contracts"] = json!({});
        });
        sign(&home);
        let error = home.fails("proposal send p.json --source employer --yes");
        mentions(
            &error,
            &[&format!("only {} can authorise this", address("employer"))],
        );
    }
    assert_eq!(home.balance("employer"), before);
}

#[test]
fn off_the_local_ledger_the_signers_clock_tells_of_expiry() {
    let home = recorded();
    remake(&home, |content| {
        content["network_passphrase"] = "Elsewhere".into();
        content["stated"]["tokens"] = json!({});
        content["made_at"] = 0.into();
    });
    let expired = "the proposal expired at 1970-01-08";
    let shown = said(&home, "proposal show p.json");
    mentions(
        &shown,
        &[
            expired,
            "only the proposal's word",
            "is Payrill's streaming contract",
        ],
    );
    mentions(
        &home.fails("proposal sign p.json --source ann --yes"),
        &[expired],
    );
}

#[test]
fn opening_a_team_that_exists_does_not_restate_its_period() {
    let home = treasury();
    home.ok(&format!("salary sync pay.csv --source treasury {BY_TWO}"));
    propose(&home, "salary set designer 1 --source treasury");
    let (salary, me) = (Salary(home.contract("salary")), address("treasury"));
    let decoy = salary.open_team(&me, "default", &usdc().0, Period::Year, &[]);
    let raise = Change::Amount("designer".into(), 120_000 * USDC, When::Now);
    let raise = salary.change(&me, team_id(&me, "default").unwrap(), &[raise]);
    add_step(&home, decoy.foreseen().unwrap());
    add_step(&home, raise.foreseen().unwrap());
    edit_steps(&home, |steps| drop(steps.remove(0)));
    mentions(&home.fails("proposal show p.json"), &["on other terms"]);

    remake(&home, |content| content["stated"]["teams"] = json!({}));
    edit_steps(&home, |steps| steps[0]["may_fail"] = true.into());
    mentions(
        &home.fails("proposal show p.json"),
        &["may not be passed over"],
    );

    edit_steps(&home, |steps| steps[0]["may_fail"] = false.into());
    let doubt = format!("is `default` of {me}, and is paid in USDC, by the year");
    mentions(
        &said(&home, &format!("proposal sign p.json {BY_TWO}")),
        &["only the proposal's word", &doubt],
    );
    mentions(&home.fails(SEND), &["on other terms"]);
}

#[test]
fn a_contract_that_is_not_this_machines_is_named_in_full() {
    let home = treasury();
    propose(&home, RUN);
    let other = format!("--contract streaming={}", home.contract("vault"));
    let named = format!(
        "unconfirmed streaming contract {}",
        home.contract("streaming")
    );
    mentions(
        &home.ok(&format!("proposal show p.json {other}")),
        &[&named],
    );
    let error = home.fails(&format!("proposal show p.json --sheet pay.csv {other}"));
    mentions(&error, &["for the streaming contract, although"]);
    sign(&home);
    mentions(
        &home.fails(&format!("proposal send p.json {other}")),
        &[&named, "a stranger's copy"],
    );
}

#[test]
fn the_ledger_tells_when_a_proposal_expires() {
    let home = treasury();
    let expiry = |shown: String| shown.split_once("at about ").unwrap().1[..16].to_owned();
    let honest = expiry(propose(&home, RUN));
    let unsigned = read(&home, "p.json");
    remake(&home, |content| content["made_at"] = 0.into());
    sign(&home);
    assert_eq!(expiry(home.fails("proposal send p.json")), honest);

    home.write("p.json", unsigned);
    remake(&home, |content| {
        content["made_in_ledger"] = content["expiry_ledger"].clone()
    });
    sign(&home);
    mentions(&home.fails(SEND), &["too early an expiry"]);
}

#[test]
fn long_lines_are_folded_and_calls_are_limited() {
    let home = recorded();
    let call = |text: &str| {
        Call::<()>::new(&usdc().0, "burn", vec![text.to_val()])
            .foreseen()
            .unwrap()
    };
    let mut wide = call(&"x ".repeat(30_000));
    add_step(&home, wide.clone());
    let shown = home.ok("proposal show p.json");
    assert!(shown.matches('x').count() >= 30_000 && shown.lines().all(|line| line.len() < 600));
    wide.sub_invocations = vec![call(""); 1_000].try_into().unwrap();
    add_step(&home, wide);
    mentions(
        &home.fails("proposal show p.json"),
        &["at most 1,000 calls in a step"],
    );
}

#[test]
fn the_source_signs_beside_other_keys() {
    for (source, outcome) in [
        ("ann", "enough signatures"),
        ("ben", "a weight of 1"),
        ("treasury", "a weight of 1"),
    ] {
        let words = format!("proposal sign p.json --source {source} --sign-with ben --yes");
        mentions(&recorded().ok(&words), &[outcome]);
    }
}
