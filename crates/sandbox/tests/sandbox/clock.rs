use std::time::{Duration, SystemTime};

use payrill_sandbox::Error;
use stellar_xdr::*;

use crate::support::*;

fn wall_time() -> u64 {
    SystemTime::UNIX_EPOCH.elapsed().unwrap().as_secs()
}

fn between(node: &Node, user: &Key, earliest: u64, latest: u64) -> Outcome {
    let mut tx = node.transaction(user, &[nothing()]);
    tx.cond = Preconditions::Time(TimeBounds {
        min_time: TimePoint(earliest),
        max_time: TimePoint(latest),
    });
    node.submit(&tx, user)
}

#[test]
fn a_new_ledger_starts_at_the_present() {
    let before = wall_time();
    let clock = Node::start().ledger.clock().unwrap();
    assert_eq!(clock.sequence, 1);
    assert!((before..=wall_time()).contains(&clock.time));
}

#[test]
fn only_an_advance_moves_the_time_that_contracts_see() {
    let probe = Probe::deploy();
    let start = probe.ledger.clock().unwrap();
    let now = || probe.run(&probe.call("now", &[])).succeeded().returned();
    assert_eq!(now(), ScVal::U64(start.time));

    probe.advance(10 * DAY);
    assert_eq!(now(), ScVal::U64(start.time + 10 * DAY));
    assert_eq!(probe.sequence(), start.sequence + 172_800 + 2);
}

#[test]
fn an_advance_closes_a_ledger_for_every_five_seconds_begun() {
    let node = Node::start();
    for (seconds, ledgers) in [(0, 0), (1, 1), (5, 1), (6, 2)] {
        let before = node.ledger.clock().unwrap();
        let after = node.ledger.advance(Duration::from_secs(seconds)).unwrap();
        assert_eq!(
            (after.time - before.time, after.sequence - before.sequence),
            (seconds, ledgers)
        );
        assert_eq!(node.ledger.clock().unwrap(), after);
    }
}

#[test]
fn the_clock_stops_short_of_what_clients_cannot_read() {
    let node = Node::start();
    let start = node.ledger.clock().unwrap();
    let left = u64::from(u32::MAX) - start.time;
    for too_far in [Duration::from_secs(left + 1), Duration::MAX] {
        assert!(matches!(
            node.ledger.advance(too_far),
            Err(Error::EndOfTime)
        ));
    }
    assert_eq!(node.ledger.clock().unwrap(), start);

    node.advance(left);
    node.classic(&node.fund("user"), nothing()).succeeded();
}

#[test]
fn time_bounds_hold_to_the_second_on_the_ledgers_clock() {
    let node = Node::start();
    let user = node.fund("user");
    node.advance(10 * DAY);
    let now = node.ledger.clock().unwrap().time;

    between(&node, &user, now + 1, 0).refused("TxTooEarly");
    between(&node, &user, now - DAY, now - 1).refused("TxTooLate");
    between(&node, &user, now, now).succeeded();
}

#[test]
fn bounds_taken_from_the_wall_clock_still_work_after_an_advance() {
    let node = Node::start();
    let user = node.fund("user");
    node.advance(10 * DAY);

    between(&node, &user, 0, wall_time() + 300).succeeded();
    between(&node, &user, 0, wall_time() - 1).refused("TxTooLate");
}

#[test]
fn ledger_bounds_include_their_start_and_exclude_their_end() {
    let node = Node::start();
    let user = node.fund("user");
    let next = node.sequence() + 1;
    let within = |min_ledger, max_ledger| {
        let tx = node.transaction(&user, &[nothing()]);
        node.submit(
            &with_conditions(tx, |set| {
                set.ledger_bounds = Some(LedgerBounds {
                    min_ledger,
                    max_ledger,
                })
            }),
            &user,
        )
    };
    within(next + 1, 0).refused("TxTooEarly");
    within(0, next).refused("TxTooLate");
    within(next, next + 1).succeeded();
}

#[test]
fn a_transaction_can_wait_on_its_accounts_previous_one() {
    let node = Node::start();
    let user = node.fund("user");
    node.classic(&user, nothing()).succeeded();
    node.advance(50);
    let after = |seconds, ledgers| {
        let tx = with_conditions(node.transaction(&user, &[nothing()]), |set| {
            (set.min_seq_age.0, set.min_seq_ledger_gap) = (seconds, ledgers);
        });
        node.submit(&tx, &user)
    };
    after(51, 0).refused("TxBadMinSeqAgeOrGap");
    after(0, 12).refused("TxBadMinSeqAgeOrGap");
    after(50, 11).succeeded();
}
