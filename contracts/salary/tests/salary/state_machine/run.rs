use std::cell::Cell;

use payrill_testkit::property::seeded;
use proptest::{collection::vec, prelude::*};

use super::{
    actions::{Action, Pair, action},
    invariants::Seen,
};
use crate::fixture::*;

#[test]
fn random_histories_match_the_model_and_keep_the_invariants() {
    let periods = prop_oneof![3 => Just(Period::Month), 1 => Just(Period::Year), 1 => Just(Period::Seconds(7 * DAY))];
    let (dry, solvent) = (Cell::new(0), Cell::new(0));
    proptest!(seeded(16), |(period in periods, actions in vec(action(), 30..50))| {
        let mut pair = Pair::new(period);
        let mut before = Seen::of(&pair);
        for action in &actions {
            pair.act(action);
            let seen = Seen::of(&pair);
            seen.check(&pair, &before);
            dry.update(|count| count + u32::from(seen.is_dry_with_changes_pending()));
            solvent.update(|count| count + u32::from(seen.team.reclaimable > 0));
            before = seen;
        }
        winding_up_leaves_nothing(pair);
    });
    assert!(
        dry.get() > 50 && solvent.get() > 50,
        "the histories are lopsided: {dry:?}, {solvent:?}"
    );
}

/// Invariant 7.
fn winding_up_leaves_nothing(mut pair: Pair) {
    let everyone = 0..pair.model.workers.len();
    for who in everyone.clone() {
        pair.act(&Action::Step {
            who,
            kind: Kind::End,
            wait: 0,
            by_manager: true,
        });
    }
    for action in [
        Action::Wait(40 * DAY),
        Action::FundArrears,
        Action::Reclaim { halve: false },
    ] {
        pair.act(&action);
    }
    for who in everyone {
        for claim in 0..pair.model.workers[who].stretches.len() {
            pair.act(&Action::Push { who, claim });
        }
    }
    assert_eq!((pair.w.held(), pair.w.status().arrears), (0, 0));
}
