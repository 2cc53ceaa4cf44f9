//! What a team has come to owe, as a function of time: a line that bends on
//! each date when someone's pay changes, and jumps at each credit.
//!
//! Each point holds the running total, so nothing has to be caught up when a
//! date passes, and a backlog of any length is one search.

use core::iter::{from_fn, once};

use payrill_common::require;
use soroban_sdk::{Env, Map};

use crate::{
    clock::{Exact, pay},
    error::Error,
    limits::{MAX_BACKLOG, MAX_POINTS},
    rows::{Rows, row},
};

#[derive(Clone, Copy, Default, PartialEq)]
pub struct Point {
    tick: u64,
    /// The cost of a period from this tick on.
    pub rate: i128,
    pub owed: Exact,
}
row!(Point: tick in 6, rate in 16, owed in 24);

impl Point {
    pub fn advanced_to(self, tick: u64) -> Self {
        let owed = self.owed + pay(self.rate, tick - self.tick);
        Self { tick, owed, ..self }
    }
}

/// What one call adds to a curve.
pub struct Amendment {
    pub now: u64,
    pub credited: Exact,
    /// By how much the rate changes at each tick, from `now` on.
    pub bends: Map<u64, i128>,
    pub most_dates: u32,
    pub only_stops_pay: bool,
}

/// In order of time, from the last point at or before the funded moment.
pub struct Curve(pub Rows<Point>);

impl Curve {
    pub fn flat(env: &Env) -> Self {
        Self(Rows::collect(env, [Point::default()]))
    }

    /// The last point at or before `tick`.
    pub fn point(&self, tick: u64) -> Point {
        self.0.get(self.index(tick))
    }

    /// The curve with the amendment, and without what lies before the `funded` tick.
    ///
    /// It always gains a point at the present, even beside one of the same tick.
    /// So it is no longer than its simulation found it, whichever dates have passed since.
    pub fn amended(&self, env: &Env, funded: u64, amendment: &Amendment) -> Result<Self, Error> {
        let (now, bends) = (amendment.now, &amendment.bends);
        let (first, last) = (self.index(funded), self.index(now));
        let past = self.turns(first + 1, last + 1).map(|(point, _)| point);

        let mut present = self.0.get(last).advanced_to(now);
        present.owed += amendment.credited;
        present.rate += bends.get(now).unwrap_or(0);

        let old = self.turns(last + 1, self.0.len());
        let old = old.map(|(point, bend)| (point.tick, bend));
        let new = bends.iter().filter(|&(tick, bend)| tick > now && bend != 0);
        let mut dates = 0;
        let future = merged(old, new).scan(present, |point, (tick, bend)| {
            *point = point.advanced_to(tick);
            point.rate += bend;
            dates += 1;
            Some(*point)
        });

        let points = once(self.0.get(first)).chain(past).chain([present]);
        let points = Rows::collect(env, points.chain(future));
        if !amendment.only_stops_pay {
            require(dates <= amendment.most_dates, Error::TooManyDates)?;
            require(points.len() <= MAX_BACKLOG, Error::BacklogFull)?;
        }
        require(points.len() <= MAX_POINTS, Error::BacklogFull)?;
        Ok(Self(points))
    }

    /// The points in a range at which the line bends or jumps, each with its bend.
    fn turns(&self, from: u32, to: u32) -> impl Iterator<Item = (Point, i128)> {
        (from..to).filter_map(|index| {
            let (before, point) = (self.0.get(index - 1), self.0.get(index));
            (before.advanced_to(point.tick) != point).then_some((point, point.rate - before.rate))
        })
    }

    /// A binary search that takes as many probes for one point as for the most,
    /// since a call's instructions are fixed before others have had their turn.
    fn index(&self, tick: u64) -> u32 {
        let last = self.0.len() - 1;
        (0..=MAX_POINTS.ilog2()).rev().fold(0, |found, bit| {
            let probe = last.min(found + (1 << bit));
            if self.0.get(probe).tick <= tick {
                probe
            } else {
                found
            }
        })
    }
}

/// Two ordered lists of bends as one, with those at the same tick added up.
fn merged(
    left: impl Iterator<Item = (u64, i128)>,
    right: impl Iterator<Item = (u64, i128)>,
) -> impl Iterator<Item = (u64, i128)> {
    let (mut left, mut right) = (left.peekable(), right.peekable());
    from_fn(move || {
        let heads = [left.peek(), right.peek()].into_iter().flatten();
        let tick = heads.map(|&(tick, _)| tick).min()?;
        let is_due = |&(at, _): &(u64, i128)| at == tick;
        let due = [left.next_if(is_due), right.next_if(is_due)];
        Some((tick, due.into_iter().flatten().map(|(_, bend)| bend).sum()))
    })
}
