//! A forfeit is what a twin stream, paid by the second and with no cliff date, would have earned more.

use payrill_client::streaming::{Forfeit, Payee, Terms};

use crate::rig::*;

const SALARY: i128 = 50_000_000_007;

/// Starts in a day, and pays a tenth up front and the rest over 100 days in ticks of 30.
/// Cancels after the `spells`, which are in turn running and paused.
#[track_caller]
fn forfeit(cliff_day: u64, spells: &[u64]) -> Forfeit {
    let rig = Rig::new(CURRENT);
    let (contract, sender) = (&rig.contract, address(SENDER));
    let start_time = rig.now() + DAY;
    let ids = [("ticks", 30 * DAY, cliff_day), ("twin", 1, 0)].map(|(id, tick, cliff_day)| {
        let terms = Terms {
            start_now: false,
            start_time,
            duration: 100 * DAY,
            accrual_frequency: tick,
            cliff_percentage: 1_000,
            cliff_time: start_time + cliff_day * DAY,
            ..rig.terms()
        };
        let payee = Payee {
            amount: SALARY,
            ..payee(1, id)
        };
        rig.create(terms, vec![payee])[0]
    });
    let mut before_the_last_spell = rig.get(&ids[0]);
    for (place, seconds) in spells.iter().enumerate() {
        if place % 2 == 1 {
            rig.send(SENDER, contract.pause_all_streams(&sender, &ids));
        } else if place > 0 {
            rig.send(SENDER, contract.resume_all_streams(&sender, &ids));
        }
        before_the_last_spell = rig.get(&ids[0]);
        rig.wait(*seconds);
    }
    let foretold = rig.get(&ids[0]).forfeit_at(rig.now());
    if spells.len() % 2 == 1 {
        assert_eq!(before_the_last_spell.forfeit_at(rig.now()), foretold);
    } else {
        let a_little_late = rig.get(&ids[0]).forfeit_at(rig.now() + 10);
        assert!(a_little_late.amount >= foretold.amount);
    }

    rig.send(SENDER, contract.cancel_all_streams(&sender, &ids));
    let [ticks, twin] = ids.map(|id| rig.get(&id));
    assert_eq!(foretold.amount, twin.earned - ticks.earned);
    assert_eq!(ticks.forfeit_at(rig.now()), Forfeit::default());
    foretold
}

#[test]
fn a_cancel_one_second_before_a_tick_forfeits_the_whole_tick() {
    let expected = Forfeit {
        seconds: 30 * DAY - 1,
        amount: 13_499_994_793,
    };
    assert_eq!(forfeit(0, &[31 * DAY - 1]), expected);
    assert_eq!(forfeit(0, &[31 * DAY - 1, 7 * DAY]), expected);
}

#[test]
fn a_cancel_before_the_cliff_date_forfeits_everything_so_far() {
    let lost = forfeit(70, &[66 * DAY]);
    assert_eq!(lost.seconds, 65 * DAY);
    assert_eq!(lost.amount, 34_250_000_004);
}

#[test]
fn pauses_are_not_time_served() {
    assert_eq!(forfeit(0, &[21 * DAY, 9 * DAY, 12 * DAY]).seconds, 2 * DAY);
}

#[test]
fn nothing_is_forfeited_before_the_start_on_a_tick_or_at_the_end() {
    for spells in [&[60][..], &[60, 5 * DAY], &[61 * DAY], &[101 * DAY]] {
        assert_eq!(forfeit(0, spells), Forfeit::default());
    }
}
