//! Simulation fixes a transaction's keys and how many bytes it may write and
//! announce. None of them may depend on who else gets in first.

use std::collections::BTreeSet;

use payrill_testkit::asset::classic_account;
use soroban_sdk::{
    Address,
    xdr::{LedgerEntry, LedgerKey, Limits, ScVal, WriteXdr},
};

use crate::fixture::*;

#[derive(Debug, PartialEq)]
struct Needs {
    written: BTreeSet<LedgerKey>,
    entries_read: u32,
    write_bytes: u32,
    event_bytes: u32,
}

fn entries(w: &World) -> BTreeSet<LedgerEntry> {
    let stored = w.env.to_ledger_snapshot().ledger_entries;
    let lasting = stored.into_iter().filter(|(key, _)| !is_nonce(key));
    lasting.map(|(_, (entry, _))| *entry).collect()
}

fn is_nonce(key: &LedgerKey) -> bool {
    matches!(key, LedgerKey::ContractData(data) if matches!(data.key, ScVal::LedgerKeyNonce(_)))
}

fn needs<T>(w: &World, call: impl FnOnce() -> T) -> Needs {
    let before = entries(w);
    call();
    let used = w.env.cost_estimate().resources();
    let after = entries(w);
    let written = after.difference(&before).map(LedgerEntry::to_key);
    Needs {
        written: written.collect(),
        entries_read: used.memory_read_entries + used.disk_read_entries,
        write_bytes: used.write_bytes,
        event_bytes: used.contract_events_size_bytes,
    }
}

/// Asserts that a call needs the same whether or not a rival's call came first.
fn assert_unaffected(scenario: impl Fn(&World, Option<&Address>) -> Needs) {
    let [alone, second] = [false, true].map(|contested| {
        let w = World::new();
        let rival = classic_account(&w.env);
        w.asset.trust(&rival, i64::MAX);
        w.asset.mint(&rival, FUNDS);
        scenario(&w, contested.then_some(&rival))
    });
    assert!(!alone.written.is_empty());
    assert_eq!(alone, second);
}

#[test]
fn creating_does_not_depend_on_other_creators() {
    assert_unaffected(|w, rival| {
        if let Some(rival) = rival {
            w.vault.create_campaign(rival, &w.terms());
        }
        needs(w, || w.open(plain))
    });
}

#[test]
fn a_first_pledge_does_not_depend_on_other_contributors() {
    assert_unaffected(|w, rival| {
        let id = w.open(bonus(10));
        let backer = w.asset.holder(FUNDS);
        if let Some(rival) = rival {
            w.vault.contribute(&id, rival, &TARGET);
        }
        needs(w, || w.vault.contribute(&id, &backer, &TARGET))
    });
}

#[test]
fn a_repeat_pledge_does_not_depend_on_a_newcomer() {
    assert_unaffected(|w, rival| {
        let id = w.open(plain);
        let backer = w.backer(id, 1);
        if let Some(rival) = rival {
            w.vault.contribute(&id, rival, &1);
        }
        needs(w, || w.vault.contribute(&id, &backer, &1))
    });
}

#[test]
fn a_vote_does_not_depend_on_whether_it_decides() {
    assert_unaffected(|w, rival| {
        let id = w.open(milestones(&[(DEADLINE, 10_000)]));
        let (voter, other) = (w.backer(id, 500), w.backer(id, 500));
        w.at(DEADLINE);
        if rival.is_some() {
            w.vault.vote_to_stop(&id, &other);
        }
        needs(w, || w.vault.vote_to_stop(&id, &voter))
    });
}

#[test]
fn a_refund_does_not_depend_on_other_refunds() {
    assert_unaffected(|w, rival| {
        let id = w.open(bonus(10));
        let (backer, other) = (w.backer(id, 100), w.backer(id, 200));
        w.at(DEADLINE);
        if rival.is_some() {
            w.vault.refund(&id, &other);
        }
        needs(w, || w.vault.refund(&id, &backer))
    });
}

#[test]
fn a_share_that_rounds_to_nothing_needs_as_much_as_one_that_does_not() {
    let w = World::new();
    let id = w.open(|terms| {
        milestones(&[(DEADLINE, 5_000), (DEADLINE + 1, 5_000)])(terms);
        terms.target = 2;
    });
    let backers = [w.backer(id, 1), w.backer(id, 1)];
    w.at(DEADLINE);
    w.vault.claim(&id);
    w.at(DEADLINE + 1 + WINDOW);

    let [nothing, unit] = [0, 1].map(|index| {
        let refund = || assert_eq!(w.vault.refund(&id, &backers[index]), index as i128);
        let used = needs(&w, refund);
        (used.entries_read, used.write_bytes, used.event_bytes)
    });
    assert_eq!(nothing, unit);
}

#[test]
fn a_contributor_frozen_since_the_simulation_does_not_enlarge_a_batch() {
    let [simulated, applied] = [false, true].map(|frozen| {
        let w = World::new();
        let id = w.open(plain);
        let (first, second) = (w.backer(id, 100), w.backer(id, 200));
        w.at(DEADLINE);
        if frozen {
            w.asset.freeze(&second);
        }
        w.vault.refund_batch(&id, &w.list(&[&first, &second]));
        let size = |entry: &LedgerEntry| entry.data.to_xdr(Limits::none()).unwrap().len();
        entries(&w).iter().map(size).sum::<usize>()
    });
    assert_eq!(simulated, applied);
}
