//! What a whole team has earned by any moment, and how far its funds reach.

use soroban_sdk::contracttype;

use crate::{clock::Exact, curve::Curve, types::Period};

/// Who makes a change. Each has a curve of their own, so that neither can
/// enlarge an entry that the other's transaction is about to write.
#[contracttype]
#[derive(Clone, Copy, Eq, PartialEq)]
pub enum Role {
    Employer = 0,
    Manager = 1,
}

/// The sum of the curves. It knows no time before the funded moment.
pub struct Wages {
    pub period: Period,
    pub curves: [Curve; 2],
}

impl Wages {
    pub fn cost(&self, time: u64) -> i128 {
        let tick = self.period.tick(time);
        self.curves.iter().map(|curve| curve.point(tick).rate).sum()
    }

    /// Salaries and credits, from the team's first day.
    pub fn owed(&self, time: u64) -> Exact {
        let tick = self.period.tick(time);
        self.sum(tick, tick)
    }

    /// The last second up to which `funds` cover every salary, given that they
    /// do up to `from`. The search ends 2^32 seconds on, which is 136 years.
    pub fn funded_until(&self, funds: Exact, from: u64) -> u64 {
        (0..32).rev().fold(from, |found, bit| {
            let probe = found + (1 << bit);
            if self.owed_before_credits(probe) <= funds {
                probe
            } else {
                found
            }
        })
    }

    /// Without the credits of that very second, which come after the salaries up to it.
    fn owed_before_credits(&self, time: u64) -> Exact {
        let tick = self.period.tick(time);
        self.sum(tick - 1, tick)
    }

    /// What is owed at `tick`, by the points up to `known`.
    fn sum(&self, known: u64, tick: u64) -> Exact {
        let points = self.curves.iter().map(|curve| curve.point(known));
        points.map(|point| point.advanced_to(tick).owed).sum()
    }
}
