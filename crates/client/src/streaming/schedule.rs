//! How an amount is earned over time, pauses aside, as the contract works it out.

use super::interface::Terms;

pub const WHOLE_BPS: u32 = 10_000;

pub struct Schedule<'a> {
    terms: &'a Terms,
    amount: i128,
}

impl Terms {
    /// What a stream of this amount has earned by `time` if it is never paused.
    /// The terms must be ones that the contract takes.
    pub fn earned_by(&self, amount: i128, time: u64) -> i128 {
        Schedule::new(self, amount).earned_floor(time)
    }
}

impl<'a> Schedule<'a> {
    pub fn new(terms: &'a Terms, amount: i128) -> Self {
        Self { terms, amount }
    }

    pub fn end(&self) -> u64 {
        self.terms.start_time + self.terms.duration
    }

    pub fn earned_floor(&self, time: u64) -> i128 {
        self.seconds_counted(time)
            .map_or(0, |seconds| self.worth_floor(seconds))
    }

    /// The seconds that have earned pay by `time`, or `None` before the start and the cliff date.
    pub fn seconds_counted(&self, time: u64) -> Option<u64> {
        let terms = self.terms;
        let elapsed = time.checked_sub(terms.start_time)?;
        let counted = if elapsed < terms.duration {
            elapsed - elapsed % terms.accrual_frequency
        } else {
            terms.duration
        };
        (time >= terms.cliff_time).then_some(counted)
    }

    /// The pay for the first `seconds`, with the share that is released at the start.
    pub fn worth_floor(&self, seconds: u64) -> i128 {
        let bps = self.terms.cliff_percentage;
        let at_start = share_floor(self.amount, bps.into(), WHOLE_BPS.into());
        at_start + share_floor(self.amount - at_start, seconds, self.terms.duration)
    }

    /// The first time at which more than `funds` is earned, or else the end.
    pub fn runs_dry_at(&self, funds: i128) -> u64 {
        if funds == self.amount {
            return self.end();
        }
        let (mut earliest, mut latest) = (self.terms.start_time, self.end());
        while earliest < latest {
            let middle = earliest.midpoint(latest);
            if self.earned_floor(middle) > funds {
                latest = middle;
            } else {
                earliest = middle + 1;
            }
        }
        latest
    }
}

/// `amount * part / whole` for `part <= whole`, in two steps so that nothing overflows.
fn share_floor(amount: i128, part: u64, whole: u64) -> i128 {
    let (part, whole) = (i128::from(part), i128::from(whole));
    amount / whole * part + amount % whole * part / whole
}
