//! A team as the manual describes it, worked out afresh for every question.
//!
//! It has no clock, curve or running total: it prorates each person month by
//! month, and keeps what each address earned apart. Fractions are over `UNIT`.

use crate::{calendar::months, fixture::*};

/// Divisible by the seconds in any month, any twelve of them, or a week.
const UNIT: i128 = 12 * 28 * 29 * 30 * 31 * 86_400;

#[derive(Default)]
pub struct Worker {
    pub steps: Vec<Step>,
    pub stretches: Vec<Stretch>,
}

/// Addresses are numbers here.
pub struct Stretch {
    pub named: usize,
    pub receiver: usize,
    pub earned_before: i128,
    pub withdrawn: i128,
}

struct Bonus {
    worker: usize,
    at: u64,
    amount: i128,
}

pub struct Model {
    period: Period,
    pub now: u64,
    pub workers: Vec<Worker>,
    bonuses: Vec<Bonus>,
    pub deposited: i128,
    pub reclaimed: i128,
    /// The fractions that last days rounded away, as of the last reclaim that freed them.
    freed: i128,
    last_end: u64,
}

impl Worker {
    /// Whether they are employed, whether on leave, and their amount, after the first `count` steps.
    fn state(&self, count: usize) -> (bool, bool, i128) {
        let (mut employed, mut away, mut amount) = (false, false, 0);
        for step in &self.steps[..count] {
            match step.kind {
                Kind::Hire => (employed, away, amount) = (true, false, step.amount.unwrap()),
                Kind::Amount if employed => amount = step.amount.unwrap(),
                Kind::Amount => {}
                Kind::Leave => away = true,
                Kind::Return => away = false,
                Kind::End => employed = false,
            }
        }
        (employed, away, amount)
    }

    pub fn pending_start(&self, now: u64) -> Option<u64> {
        let is_start = |step: &&Step| step.kind == Kind::Hire && step.at > now;
        self.steps.iter().find(is_start).map(|step| step.at)
    }

    pub fn status(&self, now: u64) -> (Status, i128) {
        let start = self.pending_start(now);
        let count = self
            .steps
            .partition_point(|step| step.at <= start.unwrap_or(now));
        let (employed, away, amount) = self.state(count);
        let status = match (employed, start, away) {
            (false, ..) => Status::Ended,
            (_, Some(_), _) => Status::Scheduled,
            (.., true) => Status::OnLeave,
            _ => Status::Working,
        };
        (status, amount)
    }
}

impl Model {
    pub fn new(period: Period) -> Self {
        Self {
            period,
            now: GENESIS,
            workers: Vec::new(),
            bonuses: Vec::new(),
            deposited: 0,
            reclaimed: 0,
            freed: 0,
            last_end: 0,
        }
    }

    pub fn add_step(&mut self, worker: usize, kind: Kind, amount: Option<i128>, wanted: u64) {
        let worker = &mut self.workers[worker];
        let at = wanted.max(worker.pending_start(self.now).unwrap_or(self.now));
        worker.steps.push(Step { at, kind, amount });
        worker.steps.sort_by_key(|step| step.at);
        if kind == Kind::End {
            self.last_end = self.last_end.max(at);
        }
    }

    pub fn name(&mut self, worker: usize, named: usize) {
        let earned_before = self.earned(worker);
        let stretches = &mut self.workers[worker].stretches;
        if stretches.last().is_none_or(|last| last.named != named) {
            stretches.push(Stretch {
                named,
                receiver: named,
                earned_before,
                withdrawn: 0,
            });
        }
    }

    pub fn add_bonus(&mut self, worker: usize, amount: i128) {
        self.bonuses.push(Bonus {
            worker,
            at: self.now,
            amount,
        });
    }

    /// The periods from one time to another.
    fn periods(&self, from: u64, to: u64) -> i128 {
        let in_months = || {
            let touched = months().take_while(|&(start, _)| start < to);
            let part = |(start, end): (u64, u64)| {
                let seconds = to.min(end).saturating_sub(from.max(start));
                i128::from(seconds) * UNIT / i128::from(end - start)
            };
            touched.map(part).sum::<i128>()
        };
        match self.period {
            Period::Month => in_months(),
            Period::Year => in_months() / 12,
            Period::Seconds(length) => i128::from(to - from) * UNIT / i128::from(length),
        }
    }

    /// A worker's salary up to a time, and the fractions that their last days rounded away.
    fn salary(&self, worker: &Worker, time: u64) -> (i128, i128) {
        let (mut kept, mut lost) = (0, 0);
        for (index, step) in worker
            .steps
            .iter()
            .enumerate()
            .filter(|(_, step)| step.at <= time)
        {
            if step.kind == Kind::End {
                (kept, lost) = (kept - kept % UNIT, lost + kept % UNIT);
            }
            if let (true, false, amount) = worker.state(index + 1) {
                let until = worker
                    .steps
                    .get(index + 1)
                    .map_or(time, |next| next.at.min(time));
                kept += amount * self.periods(step.at, until);
            }
        }
        (kept, lost)
    }

    /// What is left of the funds after all salaries up to a time and the first `bonuses`.
    fn left(&self, time: u64, bonuses: usize) -> i128 {
        let salaries = self.workers.iter().map(|worker| self.salary(worker, time));
        let bonuses: i128 = self.bonuses[..bonuses]
            .iter()
            .map(|bonus| bonus.amount)
            .sum();
        (self.deposited - self.reclaimed - bonuses) * UNIT + self.freed
            - salaries.map(|(kept, lost)| kept + lost).sum::<i128>()
    }

    /// Whether the funds cover all salaries up to a time.
    pub fn reaches(&self, time: u64) -> bool {
        self.left(time, self.bonuses.partition_point(|bonus| bonus.at < time)) >= 0
    }

    fn bonuses_of(&self, worker: usize) -> impl Iterator<Item = (usize, &Bonus)> {
        let all = self.bonuses.iter().enumerate();
        all.filter(move |(_, bonus)| bonus.worker == worker)
    }

    pub fn earned(&self, worker: usize) -> i128 {
        let bonuses: i128 = self.bonuses_of(worker).map(|(_, bonus)| bonus.amount).sum();
        self.salary(&self.workers[worker], self.now).0 / UNIT + bonuses
    }

    pub fn funded(&self, worker: usize) -> i128 {
        let (mut reached, mut beyond) = (GENESIS, self.now + 1);
        while reached + 1 < beyond {
            let middle = reached.midpoint(beyond);
            *(if self.reaches(middle) {
                &mut reached
            } else {
                &mut beyond
            }) = middle;
        }
        let covered = |(index, bonus): (usize, &Bonus)| {
            (self.left(bonus.at, index) / UNIT).clamp(0, bonus.amount)
        };
        self.salary(&self.workers[worker], reached).0 / UNIT
            + self.bonuses_of(worker).map(covered).sum::<i128>()
    }

    /// Shares a worker's total among their stretches, oldest first.
    pub fn shares(&self, worker: usize, mut total: i128) -> Vec<i128> {
        let mut shares = Vec::new();
        for stretch in self.workers[worker].stretches.iter().rev() {
            shares.insert(0, (total - stretch.earned_before).max(0));
            total -= shares[0];
        }
        shares
    }

    /// Pays a receiver up to `most` from the stretches that `may_pay`, and returns the amount.
    pub fn pay(
        &mut self,
        worker: usize,
        receiver: usize,
        most: i128,
        may_pay: impl Fn(usize) -> bool,
    ) -> i128 {
        let (funded, mut paid) = (self.shares(worker, self.funded(worker)), 0);
        for (index, stretch) in self.workers[worker].stretches.iter_mut().enumerate() {
            if stretch.receiver == receiver && may_pay(index) {
                let part = (funded[index] - stretch.withdrawn).min(most - paid);
                stretch.withdrawn += part;
                paid += part;
            }
        }
        paid
    }

    pub fn arrears(&self) -> i128 {
        (-self.left(self.now, self.bonuses.len()).div_euclid(UNIT)).max(0)
    }

    fn freeable(&self) -> i128 {
        if self.arrears() > 0 || self.now < self.last_end {
            return self.freed;
        }
        self.workers
            .iter()
            .map(|worker| self.salary(worker, self.now).1)
            .sum()
    }

    pub fn reclaimable(&self) -> i128 {
        (self.left(self.now, self.bonuses.len()) - self.freed + self.freeable()).max(0) / UNIT
    }

    pub fn reclaim(&mut self, amount: i128) {
        self.freed = self.freeable();
        self.reclaimed += amount;
    }
}
