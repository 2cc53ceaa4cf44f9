//! `--sheet`, against proposals that do more or less than the sheet says.

use payrill_client::salary::{Change, Kind, Period, Salary, When, team_id};
use payrill_client::xdr::SorobanAuthorizedInvocation;

use super::crafting::*;
use super::scenes::*;
use crate::fixture::{Home, USDC, address, usdc};
use crate::mentions;

const CHECK: &str = "proposal show p.json --sheet pay.csv";

/// Each call, added to the proposal alone, fails the check for its reason.
#[track_caller]
fn each_fails(
    home: &Home,
    calls: Vec<(payrill_client::Result<SorobanAuthorizedInvocation>, &str)>,
) {
    let honest = read(home, "p.json");
    for (call, fault) in calls {
        add_step(home, call.unwrap());
        mentions(&home.fails(CHECK), &[fault]);
        home.write("p.json", &honest);
    }
}

#[test]
fn a_run_moves_money_only_to_pay_its_streams() {
    let (home, me) = (treasury(), address("treasury"));
    let streaming = home.contract("streaming");
    propose(&home, RUN);
    mentions(
        &said(&home, CHECK),
        &["2 people in the run `june`, paid in USDC."],
    );
    mentions(
        &home.fails(&format!("{CHECK} --token native")),
        &["the token: USDC"],
    );
    each_fails(
        &home,
        vec![
            (
                usdc().transfer(&me, &streaming, USDC).foreseen(),
                "step 2: it does something that a sheet does not",
            ),
            (
                usdc().approve(&me, &streaming, USDC, 9).foreseen(),
                "an allowance that is not for this run",
            ),
        ],
    );

    propose(&home, &format!("{RUN} --auto-topup --buffer 1000"));
    mentions(
        &said(&home, CHECK),
        &["It also lets the streaming contract"],
    );
    let stranger = usdc().approve(&me, &address("eve"), USDC, 9);
    each_fails(
        &home,
        vec![(stranger.foreseen(), "an allowance that is not for this run")],
    );

    let salary = Salary(home.contract("salary"));
    remake(&home, |content| {
        let mut contracts = std::collections::BTreeMap::from([(streaming, "streaming")]);
        contracts.insert(salary.0.clone(), "salary");
        content["stated"]["contracts"] = serde_json::json!(contracts);
    });
    let hire = Change::Hire(
        "designer".into(),
        address("designer"),
        3_000 * USDC,
        When::Now,
    );
    let team = salary.open_team(&me, "default", &usdc().0, Period::Month, &[hire]);
    each_fails(
        &home,
        vec![(team.foreseen(), "this is a second: the team `default`")],
    );
}

#[test]
fn a_sync_changes_one_team_as_the_rows_say() {
    let (home, me, to) = (treasury(), address("treasury"), address("designer"));
    let day = |days: u64| (home.ledger().clock().unwrap().time / 86_400 + days) * 86_400;
    let (start, end) = (day(10), day(90));
    let date = payrill_engine::time::rfc3339;
    home.write(
        "pay.csv",
        format!(
            "id,receiver,amount,start,end\ndesigner,{to},3000,{},{}\n",
            date(start),
            date(end)
        ),
    );
    propose(&home, "salary sync pay.csv --source treasury");
    mentions(
        &said(&home, CHECK),
        &["in the team `default`, paid in USDC a month."],
    );

    let (salary, team) = (
        Salary(home.contract("salary")),
        team_id(&me, "default").unwrap(),
    );
    let id = || "designer".to_owned();
    let change = |change| salary.change(&me, team, &[change]).foreseen();
    let hire = || Change::Hire(id(), to.clone(), 3_000 * USDC, When::Now);
    let second = salary.open_team(&me, "other", &usdc().0, Period::Month, &[hire()]);
    let not_a_sheets = "step 2: it does something that a sheet does not";
    each_fails(
        &home,
        vec![
            (salary.fund(&me, team, USDC).foreseen(), not_a_sheets),
            (salary.set_runway(team, 86_400).foreseen(), not_a_sheets),
            (second.foreseen(), "this is a second: the team `other`"),
            (change(hire()), "the start is when sent here"),
            (
                change(Change::End(id(), When::Now)),
                "the end is when sent here",
            ),
            (
                change(Change::Cancel(id(), Kind::End, end)),
                "their pay ends in the sheet, but not here",
            ),
            (
                change(Change::Cancel(id(), Kind::Hire, start)),
                "their start is called off here",
            ),
            (
                change(Change::Cancel(id(), Kind::Amount, start)),
                "a sheet does not ask for this",
            ),
        ],
    );
}

#[test]
fn salaries_are_for_a_month_unless_the_signer_says_otherwise() {
    let home = treasury();
    propose(&home, "salary sync pay.csv --per 1d --source treasury");
    mentions(&home.fails(CHECK), &["are paid every 1d", "--per"]);
    mentions(
        &said(&home, &format!("{CHECK} --per 1d")),
        &["paid in USDC every 1d."],
    );
}

#[test]
fn the_verdict_names_a_contract_that_this_machine_cannot_confirm() {
    let (home, token) = (recorded(), usdc().0.to_string());
    remake(&home, |content| {
        content["network_passphrase"] = "Elsewhere".into();
        content["stated"]["tokens"][&token] =
            serde_json::json!({ "contract": { "symbol": "USDC", "decimals": 7 } });
    });
    mentions(&home.fails(CHECK), &["--token"]);
    let verdict = said(&home, &format!("{CHECK} --token {token}"));
    mentions(
        &verdict,
        &[
            "agrees with the sheet",
            "This machine cannot confirm that C",
        ],
    );
}
