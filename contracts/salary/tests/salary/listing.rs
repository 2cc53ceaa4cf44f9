use payrill_testkit::asset::classic_account;
use soroban_sdk::vec;

use crate::fixture::*;

#[test]
fn an_employers_teams_are_listed_from_their_address() {
    let w = World::new();
    let (employer, name, token) = (
        w.employer.clone(),
        w.text("night shift"),
        w.asset.address.clone(),
    );
    let id = w
        .salary
        .open_team(&employer, &name, &token, &Period::Month, &w.no_changes());
    w.assert_events(&[&TeamOpened {
        team: id,
        employer: employer.clone(),
        name: name.clone(),
        token: token.clone(),
        period: Period::Month,
    }]);
    let rival = w
        .salary
        .open_team(&w.manager, &name, &token, &Period::Month, &w.no_changes());

    assert_eq!(w.salary.get_teams(&employer), vec![&w.env, w.team, id]);
    assert_eq!(w.salary.get_teams(&w.manager), vec![&w.env, rival]);
    let empty = Team {
        id,
        employer,
        name,
        token,
        period: Period::Month,
        manager: None,
        runway: 0,
        people: 0,
        balance: 0,
        cost: 0,
        arrears: 0,
        reclaimable: 0,
        funded_until: None,
    };
    assert_eq!(w.salary.get_team(&id), empty);
    assert_eq!(w.salary.version(), w.text(env!("CARGO_PKG_VERSION")));
}

#[test]
fn a_team_opens_with_its_first_hires_or_not_at_all() {
    let w = World::new();
    let open = |amount| {
        let hires = vec![&w.env, w.start("a", &w.manager, amount, Now)];
        w.salary.try_open_team(
            &w.employer,
            &w.text("new"),
            &w.asset.address,
            &TEN_DAYS,
            &hires,
        )
    };
    assert_error(open(0), Error::InvalidAmount);
    let team = w.salary.get_team(&open(1_000).unwrap().unwrap());
    assert_eq!(
        (team.people, team.cost, team.funded_until),
        (1, 1_000, Some(GENESIS))
    );
}

#[test]
fn a_bad_team_is_refused_by_name() {
    let w = World::new();
    let token = &w.asset.address;
    let open = |name: &str, token, seconds| {
        w.salary.try_open_team(
            &w.employer,
            &w.text(name),
            token,
            &Period::Seconds(seconds),
            &w.no_changes(),
        )
    };
    assert_error(open("default", token, DAY), Error::TeamExists);
    assert_error(open("", token, DAY), Error::InvalidName);
    assert_error(open("a", token, HOUR - 1), Error::InvalidPeriod);
    assert_error(open("a", token, 366 * DAY + 1), Error::InvalidPeriod);
    let account = classic_account(&w.env);
    for not_a_token in [&account, &w.manager, &w.salary.address] {
        assert_error(open("a", not_a_token, DAY), Error::InvalidToken);
    }
    assert!(open("a", token, 366 * DAY).is_ok());
}

#[test]
fn people_are_paged_in_order_of_hire_and_keep_their_own_tallies() {
    let w = World::new();
    let (receiver, ids) = (
        w.address(),
        Vec::from_iter((0..260).map(|id| id.to_string())),
    );
    for batch in ids.chunks(130) {
        w.change(&Vec::from_iter(
            batch.iter().map(|id| w.start(id, &receiver, 1_000, Now)),
        ));
    }
    w.fund(260_000);
    w.at(day(10));
    for place in [1, 31, 32, 256] {
        w.try_withdraw(&ids[place], &receiver, Some(place as i128))
            .unwrap();
    }

    let page = |from, limit| w.salary.get_people(&w.team, &from, &limit);
    let listed = page(0, 35).into_iter().chain(page(254, 100));
    let listed = Vec::from_iter(listed.map(|person| (person.id, person.withdrawn)));
    let expected = (0..35).chain(254..260).map(|place| {
        let withdrawn = if [1, 31, 32, 256].contains(&place) {
            place
        } else {
            0
        };
        (w.text(&ids[place]), withdrawn as i128)
    });
    assert_eq!(listed, Vec::from_iter(expected));
    assert_eq!((w.status().people, page(u32::MAX, 100).len()), (260, 0));
    for limit in [0, 101] {
        assert_error(
            w.salary.try_get_people(&w.team, &0, &limit),
            Error::InvalidBatch,
        );
    }
}

#[test]
fn a_team_funded_for_over_a_century_never_runs_dry() {
    let w = World::new();
    w.hire("a", 1_000);
    w.fund(36_600 * 100);
    assert_eq!(w.status().funded_until, Some(day(36_600)));
    w.fund(1);
    assert_eq!(w.status().funded_until, None);
}
