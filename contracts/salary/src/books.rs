//! A team's terms, and its money.

use soroban_sdk::{Address, String, contracttype};

use crate::{clock::Exact, rows::row, types::Period, wages::Wages};

#[contracttype]
#[derive(Clone)]
pub struct Terms {
    pub employer: Address,
    pub name: String,
    pub token: Address,
    pub period: Period,
    pub manager: Option<Address>,
    pub runway: u64,
}

#[derive(Clone, Copy, Default)]
pub struct Books {
    /// The tokens held.
    pub balance: i128,
    /// All deposits and freed dust less all reclaims, to set against all that was ever earned.
    pub funds: Exact,
    /// Whoever changes the funds or the wages works this out, so a withdrawal need not.
    pub funded_until: u64,
    /// The part of the wages that last days have rounded away, or will.
    pub dust: Exact,
    /// The latest last day ever set. From then on no dust can be wanted back.
    pub last_end: u64,
    pub people: u32,
    pub seats: u32,
}
row!(Books: balance in 16, funds in 24, funded_until in 5, dust in 12, last_end in 5, people in 4, seats in 4);

impl Books {
    /// The moment up to which everyone can be paid. It never moves back.
    pub fn funded_moment(&self, now: u64) -> u64 {
        self.funded_until.min(now)
    }

    pub fn refresh(&mut self, wages: &Wages, now: u64) {
        self.funded_until = wages.funded_until(self.funds, self.funded_moment(now));
    }

    /// The deposit that would fund everyone until `time`, which is not past.
    pub fn shortfall(&self, wages: &Wages, time: u64) -> i128 {
        wages.period.ceil(wages.owed(time) - self.funds)
    }

    /// Adds the dust to the funds, once no last day is pending and there are no arrears.
    pub fn with_dust_freed(mut self, wages: &Wages, now: u64) -> Self {
        if self.last_end <= now && wages.owed(now) <= self.funds {
            self.funds += core::mem::take(&mut self.dust);
        }
        self
    }

    pub fn unearned(&self, wages: &Wages, now: u64) -> i128 {
        wages.period.floor(self.funds - wages.owed(now))
    }

    /// Books tokens that have left. No team can spend another's, whatever else is wrong.
    pub fn spend(&mut self, amount: i128) {
        assert!(amount <= self.balance, "more than the team holds");
        self.balance -= amount;
    }
}
