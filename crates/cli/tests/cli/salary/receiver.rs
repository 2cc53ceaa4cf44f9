//! Salaries in `payrill stream`.

use super::*;
use crate::fixture::{USDC, failure};
use crate::mentions;
use crate::proxy::{Proxy, Request};

#[test]
fn one_command_shows_and_withdraws_a_salary_and_a_stream() {
    let office = Office::funded();
    office.ok("payroll run team.csv --run bonus --duration 31d --yes");
    mentions(
        &office.idle("stream withdraw --source designer"),
        &["nothing to withdraw from the run `bonus` and the team `default`"],
    );
    office.go_to("01-11");
    mentions(
        &office.ok("stream show --source designer"),
        &["3,100.00 USDC a month", "designer in `bonus`"],
    );
    let shown = office.json("stream show --source designer");
    assert_eq!(
        [
            &shown["salaries"][0]["withdrawable"],
            &shown["streams"][0]["withdrawable"]
        ],
        ["1000", "1000"]
    );

    mentions(
        &office.fails("stream withdraw --amount 1 --source designer"),
        &["--run or --team"],
    );
    office.ok("stream withdraw --amount 250 --team default --source designer");
    mentions(
        &office.ok("stream withdraw --source designer"),
        &["750.00 USDC from designer in the team `default`"],
    );
    assert_eq!(office.balance("designer"), 2_000 * USDC);
    mentions(
        &office.fails("stream cancel --team default --source designer"),
        &["only the employer or the manager"],
    );
}

#[test]
fn a_new_machine_finds_a_new_salary_unaided_and_a_year_old_one_by_its_employer() {
    let office = Office::empty();
    office.ok("account create startup --usdc 200000");
    office.sheet(&[("designer", "3100"), ("engineer", "6200")]);
    office.ok(&format!("{SYNC} --source startup --team makers"));
    office.ok("salary fund 200000 --source startup --team makers --yes");
    let proxy = Proxy::start(&office, Request::pass);
    let from = |machine: &Home, words: &str| proxy.command(machine, words).output().unwrap();
    let (early, late) = (Home::empty(), Home::empty());
    success(from(&early, "stream show --source designer"));

    office.advance_to(date(office.year + 1, 1, 1));
    success(from(&early, "stream withdraw --source designer"));
    mentions(
        &failure(from(&late, "stream withdraw --source engineer")),
        &["employer with --sender"],
    );
    success(from(
        &late,
        &format!(
            "stream withdraw --source engineer --sender {}",
            address("startup")
        ),
    ));
    success(from(&late, "stream show --source engineer"));
    assert_eq!(
        [office.balance("designer"), office.balance("engineer")],
        [37_200 * USDC, 74_400 * USDC]
    );
}

#[test]
fn a_salary_is_split_among_several_addresses() {
    let office = Office::funded();
    let split = "stream split --source designer";
    mentions(
        &office.ok(&format!("{split} --to analyst --share 20")),
        &["20% of each USDC payout"],
    );
    mentions(
        &office.says(&format!(
            "{split} --to analyst --share 20 --to support --share 5"
        )),
        &[
            "5% of each USDC salary payout",
            "20% of each USDC stream payout",
            "takes the first",
        ],
    );
    mentions(
        &office.fails(&format!(
            "{split} --to analyst --share 60 --to support --share 41"
        )),
        &["more than 100%"],
    );
    mentions(
        &office.fails(&format!("{split} --to analyst --to support --share 4")),
        &["one --share for each"],
    );
    office.go_to("01-11");
    office.ok("stream withdraw --source designer");
    assert_eq!(
        ["designer", "analyst", "support"].map(|name| office.balance(name) / USDC),
        [750, 200, 50]
    );
    assert_eq!(
        office.ok(&format!("{split} --clear")),
        "USDC payouts are not split.\n"
    );
}

#[test]
fn a_move_takes_earned_pay_along_and_an_employers_change_of_address_does_not() {
    let office = Office::funded();
    office.go_to("01-11");
    office.ok("stream transfer --to analyst --source designer --yes");
    office.ok("salary set engineer --receiver support --yes");
    office.go_to("01-21");
    for name in ["analyst", "engineer", "support"] {
        office.ok(&format!("stream withdraw --source {name}"));
        assert_eq!(office.balance(name), 2_000 * USDC);
    }
}
