//! One person's dated changes, from which their salary up to any moment follows.
//!
//! Steps are only ever added at or after the present, and removed after it.
//! So what a history says of the past never changes.

use ethnum::I256;
use soroban_sdk::Env;

use crate::{
    clock::{Exact, pay},
    rows::{Number, Rows, row},
    types::{Kind, Period, Status, Step},
};

row!(Step: at in 5, kind in 1, amount in 13);

/// In order of time, and then of arrival.
pub struct History(pub Rows<Step>);

/// Where some steps leave a person.
#[derive(Clone, Copy)]
pub struct Standing {
    pub status: Status,
    pub amount: i128,
}

#[derive(Default)]
pub struct Accrued {
    pub salary: Exact,
    /// The fractions of a unit that last days have rounded away.
    pub dust: Exact,
}

impl Standing {
    const NOT_HIRED: Self = Self {
        status: Status::Ended,
        amount: 0,
    };

    fn after(self, step: Step) -> Self {
        let status = match (step.kind, self.status) {
            (Kind::Hire, _) => Status::Working,
            (_, Status::Ended) => return self,
            (Kind::Amount, status) => status,
            (Kind::Leave, _) => Status::OnLeave,
            (Kind::Return, _) => Status::Working,
            (Kind::End, _) => Status::Ended,
        };
        let amount = step.amount.unwrap_or(self.amount);
        Self { status, amount }
    }

    fn rate(self) -> i128 {
        match self.status {
            Status::Working => self.amount,
            _ => 0,
        }
    }
}

impl History {
    /// Like the standing at `now`, but someone who is due to start is `Scheduled`.
    pub fn standing(&self, now: u64) -> Standing {
        let start = self.earliest_change(now);
        let mut standing = self.until(start).fold(Standing::NOT_HIRED, Standing::after);
        if start > now && standing.status != Status::Ended {
            standing.status = Status::Scheduled;
        }
        standing
    }

    /// Now, or a pending start: a change dated before that would be lost on someone not yet hired.
    pub fn earliest_change(&self, now: u64) -> u64 {
        let starts = self.0.iter().filter(|step| step.kind == Kind::Hire);
        starts.map(|step| step.at).fold(now, u64::max)
    }

    /// It walks later steps too, so that a deposit or a date cannot make a simulated call do more.
    pub fn accrued(&self, period: Period, time: u64) -> Accrued {
        let (mut accrued, mut standing, mut since) = (Accrued::default(), Standing::NOT_HIRED, 0);
        for step in self.0.iter() {
            let tick = period.tick(step.at.min(time));
            accrued.salary += pay(standing.rate(), tick - since);
            (standing, since) = (standing.after(step), tick);
            if step.kind == Kind::End && step.at <= time {
                let whole = period.exact(period.floor(accrued.salary));
                accrued.dust += accrued.salary - whole;
                accrued.salary = whole;
            }
        }
        accrued.salary += pay(standing.rate(), period.tick(time) - since);
        accrued
    }

    /// The dust of every last day, pending ones too.
    pub fn dust(&self, period: Period) -> Exact {
        let last = self.0.iter().last();
        self.accrued(period, last.map_or(0, |step| step.at)).dust
    }

    /// Each step's time, and how much it adds to the cost of a period.
    pub fn rate_changes(&self) -> impl Iterator<Item = (u64, i128)> {
        self.0.iter().scan(Standing::NOT_HIRED, |standing, step| {
            let before = core::mem::replace(standing, standing.after(step));
            Some((step.at, standing.rate() - before.rate()))
        })
    }

    pub fn insert(&mut self, env: &Env, new: Step) {
        let later = self.0.iter().filter(|step| step.at > new.at);
        self.0 = Rows::collect(env, self.until(new.at).chain([new]).chain(later));
    }

    /// Removes the pending steps that `is_unwanted`, and returns whether there were any.
    pub fn remove(&mut self, env: &Env, now: u64, is_unwanted: impl Fn(&Step) -> bool) -> bool {
        let before = self.0.len();
        let stays = |step: &Step| step.at <= now || !is_unwanted(step);
        self.0 = Rows::collect(env, self.0.iter().filter(stays));
        self.0.len() < before
    }

    fn until(&self, time: u64) -> impl Iterator<Item = Step> {
        self.0.iter().take_while(move |step| step.at <= time)
    }
}

impl Number for Kind {
    fn widen(self) -> I256 {
        (self as u32).into()
    }

    fn narrow(wide: I256) -> Self {
        [
            Self::Hire,
            Self::Amount,
            Self::Leave,
            Self::Return,
            Self::End,
        ][wide.as_usize()]
    }
}

/// No salary is zero, which leaves that for a step with no amount.
impl Number for Option<i128> {
    fn widen(self) -> I256 {
        self.unwrap_or(0).into()
    }

    fn narrow(wide: I256) -> Self {
        Some(wide.as_i128()).filter(|&amount| amount != 0)
    }
}
