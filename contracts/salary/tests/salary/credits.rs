use crate::fixture::*;

#[test]
fn a_credit_is_payable_at_once_from_the_teams_balance() {
    let w = World::new();
    let a = w.hire("a", 1_000);
    w.fund(1_000);
    w.change(&[w.credit("a", 300, "june")]);
    let (id, reference) = (w.text("a"), w.text("june"));
    w.assert_events(&[&Credited {
        team: w.team,
        receiver: a.clone(),
        id,
        amount: 300,
        reference,
    }]);
    assert_eq!(
        (w.status().reclaimable, w.status().funded_until),
        (700, Some(day(7)))
    );
    assert_eq!((w.withdraw("a", &a), w.person("a").credited), (300, 300));
}

#[test]
fn a_reference_works_once_for_each_person_even_years_later() {
    let w = World::new();
    w.hire("a", 1);
    w.hire("b", 1);
    w.change(&[
        w.credit("a", 300, "june"),
        w.credit("b", 300, "june"),
        w.end("a", Now),
    ]);
    w.at(day(800));
    w.assert_refused(w.credit("a", 5, "june"), Error::CreditRepeated);
    w.change(&[w.credit("a", 5, "july")]);
    assert_eq!(w.person("a").earned, 305);
}

#[test]
fn a_credit_takes_its_turn_among_the_arrears() {
    let w = World::new();
    w.hire("a", 1_000);
    w.hire("b", 1_000);
    w.at(day(10));
    w.change(&[w.credit("b", 500, "first"), w.credit("a", 200, "second")]);
    w.at(day(20));
    for (deposit, a, b, funded_until) in [
        (1_000, 500, 500, 5),
        (1_000, 1_000, 1_000, 10),
        (400, 1_000, 1_400, 10),
        (150, 1_050, 1_500, 10),
        (350, 1_300, 1_600, 11),
    ] {
        w.fund(deposit);
        assert_eq!((w.owed("a").0, w.owed("b").0), (a, b));
        assert_eq!(w.status().funded_until, Some(day(funded_until)));
    }
}

#[test]
fn a_credit_too_large_to_fund_takes_nothing_that_was_funded_even_in_that_second() {
    let w = World::new();
    let (a, b) = (w.hire("a", 1_000), w.hire("b", 1_000));
    w.fund(2_500);
    w.at(day(10));
    w.change(&[w.credit("a", 300, "small")]);
    w.change(&[w.credit("b", 9_000, "large")]);
    w.change(&[w.credit("b", 1, "another")]);
    assert_eq!((w.withdraw("b", &b), w.withdraw("a", &a)), (1_200, 1_300));
    assert_eq!((w.held(), w.status().arrears), (0, 8_801));
}
