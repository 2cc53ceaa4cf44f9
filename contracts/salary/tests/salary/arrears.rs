use crate::fixture::*;

#[test]
fn when_funds_run_out_everyone_is_funded_to_the_same_moment() {
    for order in [[0, 1], [1, 0]] {
        let w = World::new();
        let people = [
            ("a", w.hire("a", 1_000), 500),
            ("b", w.hire("b", 3_000), 1_500),
        ];
        w.fund(2_000);
        w.at(day(20));
        let team = w.status();
        assert_eq!(
            (team.balance, team.cost, team.arrears),
            (2_000, 4_000, 6_000)
        );
        assert_eq!((team.funded_until, team.reclaimable), (Some(day(5)), 0));
        for (id, receiver, share) in order.map(|index| &people[index]) {
            assert_eq!(w.withdraw(id, receiver), *share);
            assert_eq!(w.owed(id), (0, 3 * share));
        }
        assert_eq!(w.held(), 0);
    }
}

#[test]
fn a_raise_in_arrears_leaves_the_arrears_at_the_old_rate() {
    let w = World::new();
    w.hire("a", 1_000);
    for (time, amount) in [(10, 2_000), (20, 500), (30, 4_000)] {
        w.at(day(time));
        w.change(&[w.raise("a", amount, Now)]);
    }
    w.at(day(40));
    assert_eq!(w.owed("a"), (0, 7_500));
    w.fund(2_000);
    assert_eq!(
        (w.owed("a"), w.status().funded_until),
        ((2_000, 5_500), Some(day(15)))
    );
    w.fund(5_500);
    assert_eq!(
        (w.owed("a"), w.status().funded_until),
        ((7_500, 0), Some(day(40)))
    );
}

#[test]
fn a_hire_in_arrears_waits_behind_what_was_earned_before() {
    let w = World::new();
    w.hire("a", 1_000);
    w.fund(500);
    w.at(day(10));
    w.hire("b", 9_000);
    w.at(day(20));
    assert_eq!((w.owed("a"), w.owed("b")), ((500, 1_500), (0, 9_000)));
    w.fund(500);
    assert_eq!((w.owed("a"), w.owed("b")), ((1_000, 1_000), (0, 9_000)));
    w.fund(1_000);
    assert_eq!((w.owed("a"), w.owed("b")), ((1_100, 900), (900, 8_100)));
}

#[test]
fn a_leaver_in_arrears_is_paid_by_the_next_deposit() {
    let w = World::new();
    let (a, _) = (w.hire("a", 1_000), w.hire("b", 1_000));
    w.at(day(10));
    w.manage(&[w.end("a", Now), w.leave("b", At(day(15)))]);
    w.at(day(30));
    assert_eq!((w.owed("a"), w.status().arrears), ((0, 1_000), 2_500));
    w.fund(2_200);
    assert_eq!(w.push(&[("a", &a)]), [1_000]);
    assert_eq!(
        (w.owed("b"), w.status().funded_until),
        ((1_200, 300), Some(day(12)))
    );
}

#[test]
fn the_dry_date_counts_pending_changes_by_employer_and_manager() {
    let w = World::new();
    w.hire("a", 1_000);
    w.fund(4_000);
    w.change(&[w.start("b", &w.address(), 2_000, At(day(10)))]);
    assert_eq!(w.status().funded_until, Some(day(20)));
    w.manage(&[w.leave("a", At(day(10)))]);
    assert_eq!(w.status().funded_until, Some(day(25)));
    w.change(&[w.cancel("a", Kind::Leave, day(10))]);
    w.at(day(60));
    assert_eq!((w.owed("a"), w.owed("b")), ((2_000, 4_000), (2_000, 8_000)));
}
