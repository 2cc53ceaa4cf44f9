//! What follows from a stream's figures.

use super::interface::{Status, Stream};
use super::schedule::Schedule;

/// Time that a receiver has served without earning yet, and what it is worth.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Forfeit {
    pub seconds: u64,
    pub amount: i128,
}

impl Stream {
    /// What the sender can still add: the rest of the amount, or a cancelled stream's arrears.
    pub fn unfunded(&self) -> i128 {
        match self.status {
            Status::Cancelled => self.arrears,
            _ => self.payee.amount - self.deposited,
        }
    }

    /// What would clear its arrears and refill its buffer.
    pub fn shortfall(&self) -> i128 {
        let ahead = self
            .payee
            .initial_buffer_amount
            .min(self.payee.amount - self.earned);
        (self.earned + ahead - self.deposited).clamp(0, self.unfunded().max(0))
    }

    pub fn has_ended(&self) -> bool {
        matches!(self.status, Status::Cancelled | Status::Completed)
    }

    /// Whether it has ended with nothing owed to anyone.
    pub fn is_settled(&self) -> bool {
        self.has_ended() && self.withdrawn == self.earned && self.refundable == 0
    }

    /// What the receiver loses if the stream is cancelled, or they are replaced, at `time`:
    /// the time since the last tick, or all of it before the cliff date.
    ///
    /// A paused stream's dates move with the clock, so give it the time at which it was read.
    pub fn forfeit_at(&self, time: u64) -> Forfeit {
        let schedule = Schedule::new(&self.terms, self.payee.amount);
        let idle = self.end_time.saturating_sub(schedule.end());
        let mut reading = time.saturating_sub(idle);
        if self.status == Status::Paused {
            // A `time` that is a little late must not carry it past a tick.
            reading = reading.min(schedule.runs_dry_at(self.earned).saturating_sub(1));
        }
        let served = reading.saturating_sub(self.terms.start_time);
        if self.has_ended() || served == 0 || reading >= schedule.end() {
            return Forfeit::default();
        }
        Forfeit {
            seconds: served - schedule.seconds_counted(reading).unwrap_or(0),
            amount: schedule.worth_floor(served) - schedule.earned_floor(reading),
        }
    }
}
