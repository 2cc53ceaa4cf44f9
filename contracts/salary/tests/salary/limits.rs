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

    /// The code and a full curve are together more than one transaction can restore.
    fn sleep_until(&self, time: u64) {
        self.at(time);
        self.salary.bump_contract_ttl();
    }

    /// Quicker than making so many calls.
    fn repeat_last_step(&self, id: &str, times: usize) {
        const STEP_BYTES: u32 = 19;
        self.env.as_contract(&self.salary.address, || {
            let (storage, key) = (self.env.storage().persistent(), member_key(self, id));
            let mut stored: (Address, u32, Bytes, Val) = storage.get(&key).unwrap();
            let step = Vec::from_iter(stored.2.slice(stored.2.len() - STEP_BYTES..));
            stored.2.extend_from_slice(&step.repeat(times));
            storage.set(&key, &stored);
        });
    }
}

#[test]
fn a_backlog_of_the_greatest_length_is_caught_up_by_one_deposit() {
    let w = World::new();
    w.climb(1..1_001);
    w.assert_refused(w.end("0", At(day(1_001))), Error::TooManyDates);

    w.sleep_until(day(1_000));
    w.climb(1_001..1_300);
    w.sleep_until(day(1_300));
    w.change(&[w.credit("0", 5, "the last that fits")]);
    let raise = w.raise("0", 5, Now);
    assert_error(
        w.try_change(&w.employer, &[w.end("1", Now), raise.clone()]),
        Error::BacklogFull,
    );
    w.change(&[w.end("1", Now)]);

    // Day n costs 10 n.
    w.fund((1..1_200).map(|n| 10 * n).sum());
    assert_eq!(w.status().funded_until, Some(day(1_200)));
    assert_eq!(w.withdraw("0", &w.manager), 10 + 20 + 30 + 40 + 50 * 1_195);
    w.change(&[raise]);
}

#[test]
fn a_managers_dates_are_few_and_near_and_leave_the_employer_free() {
    let w = World::new();
    let ids = Vec::from_iter((0..100).map(|id| id.to_string()));
    w.change(&Vec::from_iter(
        ids.iter().map(|id| w.start(id, &w.manager, 1_000, Now)),
    ));
    let absence = |n: u64| {
        let id = &ids[n as usize / 2 % 100];
        if n.is_multiple_of(2) {
            w.leave(id, At(day(333 + n)))
        } else {
            w.back(id, At(day(333 + n)))
        }
    };
    for batch in [0..200, 200..400] {
        w.manage(&Vec::from_iter(batch.map(absence)));
    }
    let end = |time| w.try_change(&w.manager, &[w.end("0", At(time))]);
    assert_error(end(day(1)), Error::TooManyDates);
    assert_error(end(day(732) + 1), Error::TooFarAhead);

    w.change(&Vec::from_iter(
        ids.iter().map(|id| w.raise(id, 2_000, At(day(1)))),
    ));
    w.change(&Vec::from_iter(ids.iter().map(|id| w.end(id, Now))));
    assert_eq!(w.status().funded_until, None);
}

#[test]
fn dates_that_are_withdrawn_give_their_room_back() {
    let w = World::new();
    w.hire("a", 1_000);
    let bytes_of = |change: Change| {
        w.change(&[change]);
        w.env.cost_estimate().resources().write_bytes
    };
    let plain = bytes_of(w.redirect("a", &w.person("a").named));
    assert!(bytes_of(w.end("a", At(day(5)))) > plain);
    bytes_of(w.cancel("a", Kind::End, day(5)));
    assert_eq!(bytes_of(w.redirect("a", &w.person("a").named)), plain);
}

#[test]
fn a_manager_cannot_fill_a_history_and_a_full_one_still_takes_a_last_day() {
    let w = World::new();
    let a = w.hire("a", 1_000);
    w.change(&[w.back("a", Now)]);
    w.repeat_last_step("a", 897);
    w.manage(&[w.back("a", Now)]);
    assert_error(
        w.try_change(&w.manager, &[w.back("a", Now)]),
        Error::HistoryFull,
    );

    w.repeat_last_step("a", 99);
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
