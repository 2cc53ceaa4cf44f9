//! Changing one person.

use super::*;
use crate::mentions;

#[test]
fn a_raise_leave_and_a_last_day_take_effect_on_their_dates_with_nobody_acting() {
    let office = Office::funded();
    let day = |day| office.day(day);
    for words in [
        format!("set designer 6200 --from {}", day("01-11")),
        format!(
            "leave engineer --from {} --until {}",
            day("01-06"),
            day("01-16")
        ),
        format!("end designer --last-day {}", day("01-20")),
    ] {
        office.ok(&format!("salary {words} --yes"));
        mentions(
            &office.idle(&format!("salary {words} --yes")),
            &["Nothing needed changing"],
        );
    }
    mentions(
        &office.ok("salary status"),
        &[
            "designer: 6,200.00 from",
            "engineer: on leave from",
            "engineer: returns",
        ],
    );
    office.go_to("02-01");
    assert_eq!(office.column("earned"), ["3000", "4200"]);
    assert_eq!(office.column("status"), ["ended", "working"]);
}

#[test]
fn a_pending_change_can_be_withdrawn() {
    let office = Office::funded();
    let from = format!("--from {}", office.day("01-11"));
    for (make, withdraw) in [
        ("set designer 9", "set designer"),
        ("leave designer", "leave designer"),
        ("end engineer", "end engineer"),
    ] {
        office.ok(&format!("salary {make} {from} --yes"));
        office.ok(&format!("salary {withdraw} --cancel --yes"));
        mentions(
            &office.fails(&format!("salary {withdraw} --cancel --yes")),
            &["no such pending"],
        );
    }
    office.go_to("02-01");
    assert_eq!(office.column("earned"), ["3100", "6200"]);
}

#[test]
fn a_bonus_is_paid_once_unless_it_has_another_reference() {
    let office = Office::funded();
    office.ok("salary bonus designer 500 --yes");
    mentions(
        &office.fails("salary bonus designer 500 --yes"),
        &[
            "already been credited with 500.00 USDC today",
            "--reference",
        ],
    );
    office.ok("salary bonus designer 500 --reference launch --yes");
    assert_eq!(office.column("withdrawable"), ["1000", "0"]);
}

#[test]
fn one_person_is_hired_and_hired_again_without_a_sheet() {
    let office = Office::funded();
    office.ok("salary set analyst 310 --receiver analyst --yes");
    office.go_to("01-11");
    mentions(
        &office.ok("salary end analyst --yes"),
        &["has left, and is owed 100.00 USDC"],
    );
    mentions(
        &office.fails("salary set analyst 620 --yes"),
        &["has left", "--receiver"],
    );
    office.go_to("01-22");
    office.ok("salary set analyst 620 --receiver analyst --yes");
    office.go_to("02-01");
    assert_eq!(office.column("earned")[0], "300");
}

#[test]
fn a_manager_sets_leave_and_last_days_and_nothing_else() {
    let office = Office::funded();
    let manager = "--source support --employer employer --yes";
    let refused = "Only the team's employer can do this";
    mentions(
        &office.fails(&format!("salary leave designer {manager}")),
        &[refused],
    );
    office.ok("salary manager support --yes");
    for words in ["leave designer", "return designer", "end engineer"] {
        office.ok(&format!("salary {words} {manager}"));
    }
    assert_eq!(office.column("status"), ["working", "ended"]);
    for words in [
        "set designer 9999",
        "set designer --receiver support",
        "set support 1 --receiver support",
        "bonus designer 1",
    ] {
        mentions(
            &office.fails(&format!("salary {words} {manager}")),
            &[refused],
        );
    }
    for words in ["reclaim", "runway 1d", "manager --clear"] {
        mentions(
            &office.fails(&format!("salary {words} {manager}")),
            &["only the employer"],
        );
    }
}

#[test]
fn bad_input_is_named_and_moves_nothing() {
    let office = Office::funded();
    office.go_to("01-11");
    let before = office.ledger().clock().unwrap().sequence;
    for (words, cause) in [
        ("set desinger 5".into(), "nobody with the id `desinger`"),
        ("set designer 0".into(), "must be above zero"),
        ("set designer five".into(), "not an amount of USDC"),
        (
            format!("set designer 5 --from {}", office.day("01-01")),
            "salary bonus",
        ),
        (
            format!("set designer --receiver {}", office.contract("vault")),
            "would be lost",
        ),
        (
            format!("leave designer --until {}", office.day("01-02")),
            "must end after it starts",
        ),
        ("end designer --from 2099-01-01".into(), "ten years"),
        ("status --team sales".into(), "no team named `sales`"),
        ("fund 0".into(), "above zero"),
        (
            "fund 5 --source analyst --employer employer".into(),
            "the balance is too small",
        ),
        ("fund 5 --token native".into(), "pays in USDC"),
        ("reclaim 97000.01".into(), "only 97,000.00 USDC"),
    ] {
        mentions(&office.fails(&format!("salary {words} --yes")), &[cause]);
    }
    assert_eq!(office.ledger().clock().unwrap().sequence, before);
}

#[test]
fn a_report_is_csv_that_runs_nothing() {
    let office = Office::empty();
    office.write(
        "team.csv",
        format!("id,receiver,amount\n\"=1+1\",{},3100", address("designer")),
    );
    office.ok(SYNC);
    office.go_to("01-02");
    let report = office.ok("salary report");
    let rows = Vec::from_iter(
        csv::Reader::from_reader(report.as_bytes())
            .into_records()
            .map(Result::unwrap),
    );
    assert_eq!(
        [&rows[0][0], &rows[0][4], &rows[0][7]],
        ["'=1+1", "100", "100"]
    );
}

#[test]
fn leave_is_extended_cut_short_and_withdrawn_with_its_return() {
    let office = Office::funded();
    let leave = |who: &str, from, until| {
        office.ok(&format!(
            "salary leave {who} --from {} --until {} --yes",
            office.day(from),
            office.day(until)
        ))
    };
    leave("designer", "01-02", "01-05");
    leave("designer", "01-02", "01-22");
    office.ok(&format!(
        "salary return designer --from {} --yes",
        office.day("01-12")
    ));
    leave("engineer", "01-20", "01-25");
    office.ok("salary leave engineer --cancel --yes");
    office.ok(&format!(
        "salary leave engineer --from {} --yes",
        office.day("01-11")
    ));
    office.go_to("02-01");
    assert_eq!(office.column("earned"), ["2100", "2000"]);
}
