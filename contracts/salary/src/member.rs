//! One person's record: what they earn, how much of it is funded, and for whom.

use payrill_common::require;
use soroban_sdk::{Address, Env, Vec, contracttype};

use crate::{
    books::Books,
    clock::Exact,
    error::Error,
    history::History,
    limits::MAX_WAITING_CREDITS,
    rows::{Rows, row},
    types::Period,
};

pub struct Member {
    pub history: History,
    /// One for each address that the employer has named, oldest first.
    pub seats: Vec<Seat>,
    pub credited: i128,
    /// The credits that the funds had not covered when the last was given.
    pub waiting: Rows<Credit>,
}

/// A stretch of a person's running total of pay, which ends where the next seat's starts.
/// It is fixed in amounts, so nothing the employer does later can move it.
#[contracttype]
#[derive(Clone)]
pub struct Seat {
    pub named: Address,
    /// Its place in the team's tallies of what was withdrawn.
    pub number: u32,
    pub start: i128,
}

#[derive(Clone, Copy)]
pub struct Credit {
    pub amount: i128,
    /// All that the team owed once it was given. Funds reach it in that order.
    pub place: Exact,
}
row!(Credit: amount in 13, place in 24);

impl Credit {
    fn unfunded(&self, period: Period, funds: Exact) -> i128 {
        period.ceil(self.place - funds).min(self.amount)
    }
}

impl Member {
    pub fn new(env: &Env) -> Self {
        Self {
            history: History(Rows::collect(env, [])),
            seats: Vec::new(env),
            credited: 0,
            waiting: Rows::collect(env, []),
        }
    }

    pub fn earned(&self, period: Period, time: u64) -> i128 {
        period.floor(self.history.accrued(period, time).salary) + self.credited
    }

    /// The part of what is earned that the team has had the funds for.
    pub fn funded(&self, period: Period, books: &Books, now: u64) -> i128 {
        let unfunded = |credit: Credit| credit.unfunded(period, books.funds);
        let unfunded: i128 = self.waiting.iter().map(unfunded).sum();
        self.earned(period, books.funded_moment(now)) - unfunded
    }

    /// How much of a running `total` falls to the seat at `index`.
    pub fn share(&self, index: u32, total: i128) -> i128 {
        let start = self.seats.get_unchecked(index).start;
        let end = self
            .seats
            .get(index + 1)
            .map_or(i128::MAX, |next| next.start);
        total.clamp(start, end) - start
    }

    pub fn credit(&mut self, period: Period, funds: Exact, new: Credit) -> Result<(), Error> {
        let is_waiting = |credit: &Credit| credit.unfunded(period, funds) > 0;
        let waiting = self.waiting.iter().filter(is_waiting).chain([new]);
        self.waiting = Rows::collect(self.seats.env(), waiting);
        self.credited += new.amount;
        require(
            self.waiting.len() <= MAX_WAITING_CREDITS,
            Error::BacklogFull,
        )
    }
}
