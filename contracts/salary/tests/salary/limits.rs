//! At each limit a call is refused by name, and money still moves.

use std::ops::Range;

use soroban_sdk::{Address, Bytes, Symbol, Val};

use crate::{fixture::*, rent::member_key};

impl World {
    /// Raises the team's cost by 10 a day on each of these days, with five days to a new person.
    fn climb(&self, days: Range<u64>) {
        let change = |n: u64| {
            let (id, rung) = (((n - 1) / 5).to_string(), i128::from((n - 1) % 5));
            match rung {
                0 => self.start(&id, &self.manager, 100, At(day(n))),
                _ => self.raise(&id, 100 + 100 * rung, At(day(n))),
            }
        };
        for batch in Vec::from_iter(days.map(change)).chunks(200) {
            self.change(batch);
        }
    }
}

#[test]
fn a_backlog_of_the_greatest_length_is_caught_up_by_one_deposit() {
    let w = World::new();
    w.climb(1..1_001);
    w.assert_refused(w.end("0", At(day(1_001))), Error::TooManyDates);
    w.manage(&[w.leave("0", At(day(2_000)))]);

    w.at(day(1_000));
    w.climb(1_001..1_399);
    w.at(day(1_399));
    w.change(&[w.credit("0", 5, "the last that fits")]);
    w.assert_refused(w.end("0", Now), Error::BacklogFull);

    // Day n costs 10 n.
    w.fund((1..1_300).map(|n| 10 * n).sum());
    assert_eq!(w.status().funded_until, Some(day(1_300)));
    assert_eq!(w.withdraw("0", &w.manager), 10 + 20 + 30 + 40 + 50 * 1_295);
    w.change(&[w.end("0", Now)]);
}

#[test]
fn a_full_history_still_takes_a_last_day() {
    let w = World::new();
    let a = w.hire("a", 1_000);
    w.change(&[w.back("a", Now)]);
    // Copying the last step is quicker than making a thousand calls.
    w.env.as_contract(&w.salary.address, || {
        let (storage, key) = (w.env.storage().persistent(), member_key(&w, "a"));
        let mut stored: (Address, u32, Bytes, Val) = storage.get(&key).unwrap();
        let step = Vec::from_iter(stored.2.slice(stored.2.len() / 2..));
        stored.2.extend_from_slice(&step.repeat(997));
        storage.set(&key, &stored);
    });
    w.change(&[w.raise("a", 2_000, Now)]);
    w.assert_refused(w.leave("a", Now), Error::HistoryFull);
    w.change(&[w.end("a", At(day(10)))]);
    w.assert_refused(w.end("a", Now), Error::HistoryFull);
    w.fund(9_000);
    w.at(day(20));
    assert_eq!(w.withdraw("a", &a), 2_000);
}

#[test]
fn an_id_can_have_32_addresses() {
    let w = World::new();
    w.hire("a", 1_000);
    w.change(&[(); 31].map(|()| w.redirect("a", &w.address())));
    w.assert_refused(w.redirect("a", &w.address()), Error::HistoryFull);
}

#[test]
fn a_hundred_credits_can_wait_and_a_deposit_makes_room() {
    let w = World::new();
    w.hire("a", 1_000);
    for batch in [0..50, 50..100] {
        w.change(&Vec::from_iter(
            batch.map(|n| w.credit("a", 10, &n.to_string())),
        ));
    }
    w.fund(9);
    w.assert_refused(w.credit("a", 10, "more"), Error::BacklogFull);
    w.fund(1);
    w.change(&[w.credit("a", 10, "more")]);
    assert_eq!(w.owed("a"), (10, 1_000));
}

#[test]
fn an_employer_can_have_a_thousand_teams() {
    let w = World::new();
    w.env.as_contract(&w.salary.address, || {
        let key = (Symbol::new(&w.env, "Teams"), &w.employer);
        let teams = soroban_sdk::Vec::from_array(&w.env, [0_u64; 999]);
        w.env.storage().persistent().set(&key, &teams);
    });
    let open = |name| {
        w.salary.try_open_team(
            &w.employer,
            &w.text(name),
            &w.asset.address,
            &TEN_DAYS,
            &w.no_changes(),
        )
    };
    assert!(open("last").is_ok());
    assert_error(open("one more"), Error::TooManyTeams);
}
