//! How an amount is earned over time, pauses aside.

use crate::{
    shares::{bps_floor, share_floor},
    types::Terms,
};

#[derive(Clone, Copy)]
pub struct Schedule {
    pub start: u64,
    duration: u64,
    tick: u64,
    cliff_time: u64,
    cliff_bps: u32,
}

impl Schedule {
    pub fn of(terms: &Terms) -> Self {
        Self {
            start: terms.start_time,
            duration: terms.duration,
            tick: terms.accrual_frequency,
            cliff_time: terms.cliff_time,
            cliff_bps: terms.cliff_percentage,
        }
    }

    pub fn end(&self) -> u64 {
        self.start + self.duration
    }

    /// How many times pay accrues. The last tick may be short.
    pub fn ticks(&self) -> u64 {
        self.duration.div_ceil(self.tick)
    }

    /// The total earned by `time`. Being cumulative, its rounding never adds up.
    pub fn earned_floor(&self, amount: i128, time: u64) -> i128 {
        if time < self.start.max(self.cliff_time) {
            return 0;
        }
        if time >= self.end() {
            return amount;
        }
        let elapsed = time - self.start;
        let whole_ticks = elapsed - elapsed % self.tick;
        let at_start = bps_floor(amount, self.cliff_bps);
        at_start + share_floor(amount - at_start, whole_ticks, self.duration)
    }

    /// The first time at which more than `funds` is earned, or else the end.
    pub fn runs_dry_at(&self, amount: i128, funds: i128) -> u64 {
        if funds == amount {
            return self.end();
        }
        let (mut earliest, mut latest) = (self.start, self.end());
        while earliest < latest {
            let middle = earliest.midpoint(latest);
            if self.earned_floor(amount, middle) > funds {
                latest = middle;
            } else {
                earliest = middle + 1;
            }
        }
        latest
    }
}
