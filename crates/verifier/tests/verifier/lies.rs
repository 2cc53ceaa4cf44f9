//! What one node can be caught at on its own.

use payrill_verifier::Error;
use serde_json::{Value, json};

use crate::fixture::*;
use crate::stand_in::StandIn;

type Lie = fn(&mut Value);

fn entries(reply: &mut Value) -> &mut Vec<Value> {
    reply["entries"].as_array_mut().unwrap()
}

fn first(reply: &mut Value) -> &mut Value {
    &mut reply["entries"][0]
}

fn from_the_future(n: u32) -> Value {
    let mut entry = entry(n);
    entry.last_modified_ledger_seq = NEWEST + 1;
    base64(&entry).into()
}

#[track_caller]
fn assert_caught(outcome: Result<impl std::fmt::Debug, Error>, phrase: &str) {
    assert!(matches!(
        assert_refused(outcome, phrase),
        Error::Inconsistent(_)
    ));
}

#[test]
fn swapped_missing_extra_and_stale_entries_are_caught() {
    let lies: [(Lie, _); 6] = [
        (|reply| entries(reply).swap(0, 1), "another key's entry"),
        (
            |reply| first(reply)["entry"] = base64(&entry(20)).into(),
            "another key's entry",
        ),
        (
            |reply| drop(entries(reply).pop()),
            "1 where 2 were asked for",
        ),
        (
            |reply| *reply = json!({ "ledgerSeq": NEWEST }),
            "0 where 2 were asked for",
        ),
        (
            |reply| entries(reply).push(json!({ "state": "not-found" })),
            "3 where 2 were asked for",
        ),
        (
            |reply| reply["ledgerSeq"] = (NEWEST - 1).into(),
            "ledger 999 when asked for ledger 1000",
        ),
    ];
    for (lie, phrase) in lies {
        assert_caught(
            StandIn::lying(lie)
                .node()
                .entries(&keys([10, 11]), Some(NEWEST)),
            phrase,
        );
    }
}

#[test]
fn a_state_must_fit_its_entry_and_its_ttl() {
    let lies: [(_, Lie, _); 12] = [
        (
            LIVE,
            |reply| first(reply)["state"] = "proven".into(),
            "unknown state \"proven\"",
        ),
        (
            LIVE,
            |reply| first(reply)["state"] = "archived".into(),
            "TTL has not run out",
        ),
        (
            LAST_CHANCE,
            |reply| first(reply)["state"] = "archived".into(),
            "TTL has not run out",
        ),
        (
            LIVE,
            |reply| first(reply)["state"] = "not-found".into(),
            "both present and not found",
        ),
        (
            LIVE,
            |reply| first(reply)["entry"] = Value::Null,
            "without its entry",
        ),
        (
            LIVE,
            |reply| first(reply)["entry"] = from_the_future(LIVE),
            "modified after",
        ),
        (
            LIVE,
            |reply| first(reply)["liveUntilLedgerSeq"] = Value::Null,
            "without a TTL",
        ),
        (
            LIVE,
            |reply| first(reply)["liveUntilLedgerSeq"] = (NEWEST - 1).into(),
            "TTL has run out",
        ),
        (
            ARCHIVED,
            |reply| first(reply)["state"] = "live".into(),
            "TTL has run out",
        ),
        (
            TEMPORARY,
            |reply| first(reply)["state"] = "archived".into(),
            "never archived",
        ),
        (
            CLASSIC,
            |reply| first(reply)["liveUntilLedgerSeq"] = 5_000.into(),
            "that has none",
        ),
        (
            ABSENT,
            |reply| first(reply)["liveUntilLedgerSeq"] = 5_000.into(),
            "TTL on an entry that is not found",
        ),
    ];
    for (n, lie, phrase) in lies {
        assert_caught(StandIn::lying(lie).node().entries(&keys([n]), None), phrase);
    }
}

#[test]
fn a_raw_reply_may_hold_only_what_was_asked_for() {
    let lies: [(Lie, _); 3] = [
        (
            |reply| first(reply)["entry"] = base64(&entry(20)).into(),
            "not asked for",
        ),
        (
            |reply| reply["entries"][1] = first(reply).clone(),
            "not asked for",
        ),
        (
            |reply| first(reply)["entry"] = from_the_future(10),
            "modified after",
        ),
    ];
    for (lie, phrase) in lies {
        assert_caught(
            StandIn::lying(lie)
                .node()
                .raw_entries(&keys([10, 11]), None),
            phrase,
        );
    }
}

#[test]
fn on_core_22_an_entry_and_its_ttl_come_together() {
    let lies: [(Lie, _); 2] = [
        (
            |reply| drop(entries(reply).remove(0)),
            "TTL on an entry that is not found",
        ),
        (|reply| drop(entries(reply).remove(1)), "without its TTL"),
    ];
    for (lie, phrase) in lies {
        let core = StandIn::with(|core| (core.version, core.lie) = (22, lie));
        assert_caught(core.node().entries(&keys([LIVE]), None), phrase);
    }
}
