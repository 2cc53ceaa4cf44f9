//! Random histories of three campaigns in two tokens, checked against the
//! invariants in docs/vault.md after every step and then wound up.

mod invariants;
mod steps;

use std::collections::BTreeSet;

use payrill_testkit::property::seeded;
use payrill_vault::{Campaign, State};
use proptest::test_runner::TestRunner;

use steps::Machine;

#[test]
fn every_history_keeps_the_invariants_and_all_money_can_leave() {
    let reached = std::cell::RefCell::new(BTreeSet::new());
    let outcome = TestRunner::new(seeded(16)).run(&steps::history(), |(plans, steps)| {
        let mut machine = Machine::new(&plans);
        let mut before = machine.campaigns();
        for step in &steps {
            machine.apply(step);
            let after = machine.campaigns();
            invariants::check_step(&machine, &before, &after);
            reached.borrow_mut().extend(after.iter().map(situation));
            before = after;
        }
        invariants::all_money_can_leave(&mut machine);
        Ok(())
    });
    outcome.unwrap();
    assert_eq!(reached.borrow().len(), 9, "only reached {reached:?}");
}

fn situation(campaign: &Campaign) -> String {
    match campaign.state {
        State::Cancelled if campaign.claimed > 0 => "Cancelled after a claim".into(),
        state => format!("{state:?}"),
    }
}
