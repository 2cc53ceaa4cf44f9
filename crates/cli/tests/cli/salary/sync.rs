//! Keeping a team in step with a sheet.

use std::sync::atomic::{AtomicUsize, Ordering};

use super::*;
use crate::fixture::failure;
use crate::mentions;
use crate::proxy::{Proxy, Reply};

#[test]
fn a_month_pays_exactly_its_amount_however_long_it_is() {
    let office = Office::funded();
    for (day, earned) in [("02-01", ["3100", "6200"]), ("03-01", ["6200", "12400"])] {
        office.go_to(day);
        assert_eq!(office.column("earned"), earned);
    }
    let status = office.json("salary status");
    assert_eq!([&status["balance"], &status["cost"]], ["100000", "9300"]);
    mentions(
        &office.idle(SYNC),
        &["changes nothing in the team `default`. Nothing was sent"],
    );
}

#[test]
fn it_shows_hires_raises_leavers_and_addresses_with_the_cost_and_then_asks() {
    let office = Office::funded();
    office.go_to("01-11");
    let (old, new) = (address("designer"), address("support"));
    office.write(
        "team.csv",
        format!(
            "id,receiver,amount\ndesigner,{new},6200\nanalyst,{},310",
            address("analyst")
        ),
    );
    mentions(
        &office.fails(SYNC),
        &[
            "would end the salary of 1 person",
            "engineer",
            "--allow-leavers",
        ],
    );
    mentions(
        &office.fails("salary sync team.csv --allow-leavers"),
        &[
            &format!("raised, was 3,100.00, was paid to {old}"),
            "1 hire, 1 raise, 1 leaver, 1 changed address",
            "Cost before   9,300.00 USDC a month",
            "Cost after    6,510.00 USDC a month",
            "Make these changes?",
        ],
    );
    assert_eq!(office.column("amount"), ["3100", "6200"]);

    office.ok(&format!("{SYNC} --allow-leavers"));
    office.go_to("01-21");
    assert_eq!(office.column("earned"), ["100", "3000", "2000"]);
    assert_eq!(office.column("status"), ["working", "working", "ended"]);
    let formers = &office.json("salary status --id designer")["lines"][0]["former_receivers"];
    assert_eq!(
        *formers,
        serde_json::json!([{ "receiver": old, "owed": "1000" }])
    );
    office.idle(SYNC);
}

#[test]
fn changes_from_a_later_date_wait_for_it_and_are_not_sent_again() {
    let office = Office::funded();
    office.sheet(&[("designer", "4000"), ("analyst", "500")]);
    let later = format!("{SYNC} --allow-leavers --from {}", office.day("02-01"));
    office.ok(&later);
    office.idle(&later);
    mentions(
        &office.idle(SYNC),
        &["does not undo these", "designer: 4,000.00 from"],
    );
    assert_eq!(office.column("status"), ["scheduled", "working", "working"]);

    office.go_to("03-01");
    assert_eq!(office.column("earned"), ["500", "7100", "6200"]);
    office.idle(&later);
}

#[test]
fn starts_and_last_days_are_honoured_and_can_be_moved() {
    let office = Office::funded();
    let dated = |amount: &str, start: &str, end: &str| {
        let cell = |day: &str| {
            if day.is_empty() {
                String::new()
            } else {
                office.day(day)
            }
        };
        format!("{amount},{},{}", cell(start), cell(end))
    };
    let sync = |designer: &str, analyst: &str, flags: &str| {
        office.sheet(&[
            ("designer", designer),
            ("engineer", "6200,2019-03-01"),
            ("analyst", analyst),
            ("support", "9,2019-03-01,2020-03-01"),
        ]);
        office.command(&format!("{SYNC} {flags}")).output().unwrap()
    };
    success(sync("3100", &dated("310", "01-11", "01-20"), ""));
    success(sync("3100", &dated("310", "01-16", "01-20"), ""));
    office.ok(&format!(
        "salary leave analyst --from {} --yes",
        office.day("01-19")
    ));
    mentions(
        &failure(sync("3100", &dated("310", "01-17", "01-20"), "")),
        &["other changes are pending"],
    );
    mentions(
        &failure(sync(&dated("3100", "05-01", ""), "1", "")),
        &["employed already"],
    );
    let analyst = dated("310", "01-16", "01-20");
    mentions(
        &failure(sync(&dated("3100", "", "01-10"), &analyst, "")),
        &["--allow-leavers"],
    );
    success(sync(
        &dated("3100", "", "01-10"),
        &analyst,
        "--allow-leavers",
    ));
    success(sync(&dated("3100", "", "01-15"), &analyst, ""));
    office.idle(SYNC);

    office.go_to("02-01");
    assert_eq!(office.column("id"), ["analyst", "designer", "engineer"]);
    assert_eq!(office.column("earned"), ["30", "1500", "6200"]);
    office.idle(SYNC);
}

#[test]
fn a_yearly_amount_is_a_twelfth_each_month_and_other_periods_have_their_length() {
    let office = Office::empty();
    office.sheet(&[("designer", "50000")]);
    office.ok(&format!("{SYNC} --per year"));
    office.ok(&format!("{SYNC} --per 2w --team crew"));
    office.go_to("01-29");
    assert_eq!(
        office.json("salary status --team crew")["lines"][0]["earned"],
        "100000"
    );
    office.go_to("04-01");
    assert_eq!(office.column("earned"), ["12500"]);
    office.idle(&format!("{SYNC} --per year"));
    mentions(&office.fails(SYNC), &["are paid a year", "--per"]);
    mentions(
        &office.ok("salary list"),
        &["default", "a year", "crew", "every 14d"],
    );
}

#[test]
fn a_sheet_that_does_not_fit_the_team_is_refused_by_its_cause() {
    let office = Office::staffed();
    let (to, contract) = (address("designer"), office.contract("salary"));
    let both = format!("designer,{to},3100\nengineer,{},6200", address("engineer"));
    let before = office.ledger().clock().unwrap().sequence;
    for (sheet, flags, cause) in [
        (
            format!("id,receiver,annual salary\n{both}"),
            "",
            "--per says",
        ),
        (
            format!("id,receiver,amount\n{both}"),
            "--per year",
            "a twelfth of this amount is not exact",
        ),
        (
            format!("id,receiver,amount\n{both}"),
            "--per week",
            "is paid a month, not a week",
        ),
        (
            format!("id,receiver,amount\n{both}"),
            "--per 1mo",
            "a period is month, year, week",
        ),
        (
            format!("id,receiver,amount\n{both}"),
            "--token native",
            "pays in USDC, not XLM",
        ),
        (
            format!("id,receiver,amount\n{both}\nlost,{contract},5"),
            "",
            "row 4 (lost): its receiver is the token or the salary contract",
        ),
        (
            format!("id,receiver,amount\n{both}"),
            "--from 2099-01-01",
            "more than ten years ahead",
        ),
        (
            format!("id,receiver,amount\n{}", both.replace(",6200", ",0")),
            "",
            "their row is paid nothing",
        ),
    ] {
        office.write("team.csv", sheet);
        mentions(&office.fails(&format!("{SYNC} {flags}")), &[cause]);
    }
    assert_eq!(office.ledger().clock().unwrap().sequence, before);
}

#[test]
fn an_old_sheet_undoes_neither_a_move_nor_leave_nor_a_last_day() {
    let office = Office::funded();
    office.ok("stream transfer --source designer --to analyst --yes");
    office.ok("salary leave engineer --yes");
    office.ok(&format!(
        "salary end engineer --last-day {} --yes",
        office.day("03-31")
    ));
    mentions(
        &office.idle(SYNC),
        &[
            &format!("designer: has moved their pay to {}", address("analyst")),
            "engineer: is on unpaid leave; ends",
        ],
    );
}

#[test]
fn a_sync_that_is_cut_off_is_finished_by_the_next() {
    let office = Office::empty();
    let names = Vec::from_iter((0..250).map(|number| format!("p{number}")));
    office.sheet(&Vec::from_iter(names.iter().map(|name| (&**name, "10"))));
    let sends = AtomicUsize::new(0);
    let proxy = Proxy::start(&office, move |request| {
        match sends.fetch_add(
            usize::from(request.method == "sendTransaction"),
            Ordering::SeqCst,
        ) {
            1.. if request.method == "sendTransaction" => Reply::Http("403 Forbidden"),
            _ => request.pass(),
        }
    });
    let cut_off = failure(proxy.command(&office, SYNC).output().unwrap());
    mentions(
        &cut_off,
        &["Transactions  2", "of 250 people (repeating it is safe)"],
    );
    mentions(&office.ok(SYNC), &["in 1 transaction"]);
    assert_eq!(office.json("salary list")["teams"][0]["cost"], "2500");
}

#[test]
fn an_unchanged_sheet_keeps_an_earlier_last_day_a_start_and_a_second_move() {
    let office = Office::funded();
    let (until, from) = (
        format!("3100,,{}", office.day("12-31")),
        format!("310,{}", office.day("03-01")),
    );
    office.sheet(&[
        ("designer", &until),
        ("engineer", "6200"),
        ("analyst", &from),
    ]);
    office.ok(&format!("{SYNC} --allow-leavers"));
    office.ok(&format!(
        "salary end designer --last-day {} --yes",
        office.day("03-15")
    ));
    mentions(
        &office.idle(&format!("{SYNC} --from {}", office.day("04-01"))),
        &["designer: ends"],
    );

    office.ok("stream transfer --source engineer --to support --yes");
    let sheet = std::fs::read_to_string(office.path().join("team.csv")).unwrap();
    office.write(
        "team.csv",
        sheet.replace(
            &address("engineer").to_string(),
            &address("support").to_string(),
        ),
    );
    mentions(&office.ok(SYNC), &["1 confirmed move"]);
    office.ok("stream transfer --source support --to keeper --yes");
    office.idle(SYNC);
}

#[test]
fn a_removed_row_with_a_last_day_is_pointed_out_and_can_be_ended_sooner() {
    let office = Office::funded();
    office.ok(&format!(
        "salary end engineer --last-day {} --yes",
        office.day("12-31")
    ));
    office.sheet(&[("designer", "3100")]);
    mentions(
        &office.idle(&format!("{SYNC} --allow-leavers")),
        &["engineer: paid until", "--from DATE"],
    );
    office.ok(&format!(
        "{SYNC} --allow-leavers --from {}",
        office.day("01-01")
    ));
    assert_eq!(office.column("status"), ["working", "ended"]);
}

#[test]
fn a_rehire_is_pointed_out_with_the_address_that_will_really_be_paid() {
    let office = Office::funded();
    office.go_to("01-11");
    office.ok("stream transfer --source engineer --to support --yes");
    office.ok("salary end engineer --yes");
    mentions(
        &office.fails("salary set engineer 1 --receiver engineer --yes"),
        &["moved their pay from that address"],
    );
    mentions(
        &office.idle(&format!("{SYNC} --dry-run")),
        &[&format!("engineer  {}", address("support")), "had left"],
    );
}
