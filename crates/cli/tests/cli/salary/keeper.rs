//! Salaries in `payrill keeper`.

use payrill_client::instance_key;
use payrill_client::salary::{Salary, team_id};

use super::*;
use crate::fixture::USDC;
use crate::mentions;
use crate::proxy::{Proxy, Request};

#[test]
fn it_funds_the_runway_and_no_further_and_pays_those_who_allow_it() {
    let office = Office::staffed();
    office.ok("salary runway 10d --yes");
    office.ok("stream automatic on --source designer");
    office.go_to("01-11");
    mentions(
        &office.ok("keeper --once"),
        &["1 team: 1 topped up, 1 person paid"],
    );
    assert_eq!(
        office.json("salary status")["funded_until"],
        office.day("01-21T00:00:00Z")
    );
    assert_eq!(
        [office.balance("designer"), office.balance("engineer")],
        [1_000 * USDC, 0]
    );
    mentions(
        &office.idle("keeper --once"),
        &["0 topped up, 0 people paid"],
    );
}

#[test]
fn it_says_when_the_allowance_runs_short() {
    let office = Office::staffed();
    office.ok("salary runway 10d --allowance 1000 --yes");
    mentions(
        &office.says("keeper --once"),
        &["allowance or balance is 2,000.00 USDC short"],
    );
    office.ok("salary runway 0s");
    mentions(&office.idle("keeper --once"), &["0 skipped"]);
}

#[test]
fn it_pays_leavers_and_one_who_cannot_receive_blocks_nobody() {
    let office = Office::empty();
    office.sheet(&[("absent", "3100"), ("designer", "3100")]);
    office.ok(SYNC);
    office.ok("salary fund 2000 --yes");
    office.go_to("01-11");
    office.sheet(&[("engineer", "1")]);
    office.ok(&format!("{SYNC} --allow-leavers"));
    mentions(
        &office.says("keeper --once"),
        &["1 person paid", "could not pay 1 person", "absent"],
    );
    assert_eq!(office.balance("designer"), 1_000 * USDC);
    office.idle("keeper --once");
}

#[test]
fn elsewhere_it_tends_a_team_once_that_is_named_and_keeps_it_from_being_archived() {
    let office = Office::funded();
    let (proxy, elsewhere) = (Proxy::start(&office, Request::pass), Home::empty());
    let round = |flags: &str| {
        success(
            proxy
                .command(&elsewhere, &format!("keeper --once {flags}"))
                .output()
                .unwrap(),
        )
    };
    assert!(!round("").contains("team"));
    mentions(
        &round("--team default --sender employer"),
        &["1 team", "0 extended, 0 skipped"],
    );
    office.advance("100d");
    mentions(&round(""), &["1 extended"]);
    office.advance("100d");

    let ((_server, client), contract) = (office.serve(), Salary(office.contract("salary")));
    let team = team_id(&address("employer"), "default").unwrap();
    let keys = [
        instance_key(&contract.0),
        contract.team_key(team),
        contract.person_key(team, "designer"),
    ];
    assert!(!client.ledgers_to_live(&keys).unwrap().contains(&0));
}

#[test]
fn an_employer_who_is_short_of_xlm_gives_what_they_can_spend() {
    let office = Office::empty();
    office.sheet(&[("designer", "31000")]);
    office.ok(&format!("{SYNC} --token native"));
    office.ok("salary runway 20d --yes");
    mentions(&office.says("keeper --once"), &["1 topped up", "XLM short"]);
    assert!(
        office.json("salary status")["balance"]
            .as_str()
            .unwrap()
            .starts_with("999")
    );
}
