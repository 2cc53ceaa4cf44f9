//! Time and money on a scale where a salary is a constant rate.
//!
//! Every period is the same number of ticks. Pay is kept as an amount a period
//! times ticks, so it is exact, and is divided only when it is shown or moved.
//! A February second is 377,580 / 28 ticks and a March second 377,580 / 31, so
//! either month is 377,580 × 86,400.

use ethnum::I256;

use crate::{limits::DAY, types::Period};

/// An amount times the ticks in a period.
pub type Exact = I256;

/// The least common multiple of 28, 29, 30 and 31.
const MONTH_LENGTHS: u64 = 377_580;
const MONTH: u64 = MONTH_LENGTHS * DAY;

/// What an amount a period comes to over some ticks.
pub fn pay(amount: i128, ticks: u64) -> Exact {
    I256::from(amount) * I256::from(ticks)
}

impl Period {
    pub(crate) fn tick(self, time: u64) -> u64 {
        match self {
            Self::Month | Self::Year => calendar_tick(time),
            Self::Seconds(_) => time,
        }
    }

    pub(crate) fn exact(self, amount: i128) -> Exact {
        pay(amount, self.ticks())
    }

    /// In whole units, and from 0 to `i128::MAX`.
    pub(crate) fn floor(self, exact: Exact) -> i128 {
        let units = exact.max(I256::ZERO) / I256::from(self.ticks());
        units.try_into().unwrap_or(i128::MAX)
    }

    pub(crate) fn ceil(self, exact: Exact) -> i128 {
        self.floor(exact + I256::from(self.ticks() - 1))
    }

    fn ticks(self) -> u64 {
        match self {
            Self::Month => MONTH,
            Self::Year => 12 * MONTH,
            Self::Seconds(seconds) => seconds,
        }
    }
}

/// Ticks since the start of 1970.
fn calendar_tick(time: u64) -> u64 {
    let day = time / DAY;
    // Four hundred years are 4,800 months and 146,097 days. No month
    // starts far from its average place, so the guess is within one.
    let guess = day * 4_800 / 146_097;
    let month = guess + u64::from(first_day(guess + 1) <= day) - u64::from(first_day(guess) > day);
    let (start, end) = (first_day(month), first_day(month + 1));
    month * MONTH + (time - start * DAY) * (MONTH_LENGTHS / (end - start))
}

/// The day on which a month starts, both counted from the start of 1970.
fn first_day(month: u64) -> u64 {
    // Counted from March of the year 0, a leap day is the last of its year,
    // and every five months from March on are 153 days.
    const MONTHS_TO_1970: u64 = 23_638;
    const DAYS_TO_1970: u64 = 719_468;
    let (year, month) = ((month + MONTHS_TO_1970) / 12, (month + MONTHS_TO_1970) % 12);
    let leap_days = year / 4 - year / 100 + year / 400;
    365 * year + leap_days + (153 * month + 2) / 5 - DAYS_TO_1970
}
