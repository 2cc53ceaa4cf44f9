//! A transaction may use only what its simulation, a few seconds earlier, used.

use soroban_sdk::Address;

use crate::fixture::*;

/// When calls are simulated. A second later dates fall due, and a team funded with 3,000 runs dry.
const SIMULATED: u64 = GENESIS + 10 * DAY - 1;

struct Scene {
    w: World,
    a: Address,
    b: Address,
}

type Act = fn(&Scene);

impl Scene {
    fn funded_with(funds: i128) -> Self {
        let w = World::new();
        let (a, b) = (w.address(), w.address());
        w.change(&[
            w.start("a", &a, 1_000, Now),
            w.start("b", &b, 1_000, Now),
            w.start("c", &b, 1_000, Now),
            w.raise("a", 2_000, At(day(10))),
            w.end("b", At(day(10))),
        ]);
        w.set_payout(&a, &[(&w.address(), 100)], true);
        w.salary.set_runway(&w.team, &(100 * DAY));
        w.allow(FUNDS);
        w.fund(funds);
        w.at(SIMULATED);
        // So that a simulated "now" falls on a second that already has a change.
        w.change(&[w.raise("c", 1_001, Now)]);
        Self { w, a, b }
    }

    /// Entries read and written, bytes written, event bytes, rent and instructions.
    fn meter(&self, call: Act) -> [i64; 6] {
        call(self);
        let used = self.w.env.cost_estimate().resources();
        [
            (used.memory_read_entries + used.disk_read_entries).into(),
            used.write_entries.into(),
            used.write_bytes.into(),
            used.contract_events_size_bytes.into(),
            used.persistent_rent_ledger_bytes,
            used.instructions,
        ]
    }
}

/// Runs each call alone, and again after `meanwhile` and ten seconds, on a team that
/// is long dry, one that runs dry in those seconds and one that is well funded.
#[track_caller]
fn assert_unaffected(calls: &[Act], meanwhile: Act) {
    for (index, &call) in calls.iter().enumerate() {
        for funds in [1, 3_000, 9_000] {
            let mut allowed = Scene::funded_with(funds).meter(call);
            // The margin that Stellar RPC adds to a simulation.
            allowed[5] += (allowed[5] / 25).max(50_000);
            let scene = Scene::funded_with(funds);
            scene.w.at(SIMULATED + 5);
            meanwhile(&scene);
            scene.w.at(SIMULATED + 10);
            let used = scene.meter(call);
            let fits = used.iter().zip(allowed).all(|(&used, most)| used <= most);
            assert!(
                fits,
                "call {index} with {funds} used {used:?} of {allowed:?}"
            );
        }
    }
}

const WITHDRAW: Act = |s| _ = s.w.withdraw("a", &s.a);
const PUSH: Act = |s| _ = s.w.push_as_of(&[("a", &s.a), ("b", &s.b)], At(SIMULATED));
const MOVE: Act = |s| s.w.move_pay("a", &s.a, &s.w.address());
const FUND: Act = |s| s.w.fund(5_000);
const TOP_UP: Act = |s| _ = s.w.salary.top_up(&s.w.team, &None);
const RECLAIM: Act = |s| _ = s.w.reclaim();
const EMPLOY: Act = |Scene { w, .. }| {
    w.change(&[
        w.start("d", &w.address(), 1_000, At(day(10))),
        w.raise("a", 3_000, Now),
        w.credit("d", 70, "signing"),
        w.redirect("b", &w.address()),
        w.end("d", At(day(50))),
    ]);
};
const MANAGE: Act = |Scene { w, .. }| w.manage(&[w.leave("c", Now), w.back("c", At(day(20)))]);

#[test]
fn dates_that_fall_due_and_a_team_that_runs_dry_fail_no_call() {
    assert_unaffected(
        &[WITHDRAW, PUSH, MOVE, FUND, TOP_UP, RECLAIM, EMPLOY, MANAGE],
        |_| {},
    );
}

#[test]
fn the_employers_changes_and_settings_fail_nobodys_call() {
    assert_unaffected(&[WITHDRAW, PUSH, MOVE, FUND, TOP_UP, MANAGE], |s| {
        EMPLOY(s);
        let dated = |n: u64| s.w.raise("d", n.into(), At(day(n)));
        s.w.change(&Vec::from_iter((30..40).map(dated)));
        s.w.salary.set_runway(&s.w.team, &DAY);
    });
}

#[test]
fn a_credit_fails_no_payment_to_its_person() {
    assert_unaffected(&[WITHDRAW, PUSH], |Scene { w, .. }| {
        w.change(&[w.credit("a", 70, "june")])
    });
}

#[test]
fn the_managers_changes_fail_nobodys_call() {
    assert_unaffected(&[WITHDRAW, PUSH, FUND, TOP_UP, RECLAIM, EMPLOY], MANAGE);
}

#[test]
fn deposits_and_payments_fail_nobodys_call() {
    assert_unaffected(&[WITHDRAW, PUSH, TOP_UP, RECLAIM, EMPLOY, MANAGE], |s| {
        TOP_UP(s);
        PUSH(s);
    });
}

#[test]
fn a_receivers_move_or_new_splits_fail_no_push() {
    assert_unaffected(&[PUSH, EMPLOY], |s| {
        MOVE(s);
        s.w.set_payout(&s.b, &[(&s.w.address(), 100), (&s.w.address(), 100)], true);
    });
}

#[test]
fn a_push_skips_only_payouts_that_were_set_after_its_time() {
    let Scene { w, a, .. } = Scene::funded_with(9_000);
    w.set_payout(&a, &[], true);
    assert_eq!(w.push_as_of(&[("a", &a)], At(SIMULATED - 1)), [0]);
    assert_eq!(w.push_as_of(&[("a", &a)], At(SIMULATED)), [999]);
    w.at(day(11));
    assert_eq!(w.push_as_of(&[("a", &a)], At(day(11))), [201]);
}
