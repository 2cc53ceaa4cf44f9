//! What a stream should do, worked out another way than the contract's: one
//! second at a time, with an account for each person and a queue of unfunded pay.

use std::collections::VecDeque;

/// Those who can be receivers. The last of them is also the sender.
pub const PEOPLE: usize = 4;
pub const SENDER: usize = PEOPLE - 1;

#[derive(Clone, Debug)]
pub struct Plan {
    pub amount: i128,
    pub buffer: i128,
    pub starts_in: u64,
    pub duration: u64,
    pub tick: u64,
    pub cliff_bps: u32,
    pub cliff_after: u64,
    pub receiver: usize,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Phase {
    Running,
    Paused,
    Cancelled,
}

/// One spell as the receiver.
#[derive(Clone, Copy)]
struct Spell {
    person: usize,
    funded: i128,
    unfunded: i128,
}

pub struct Model {
    pub plan: Plan,
    pub phase: Phase,
    wait: u64,
    /// Seconds worked, or `None` until the first moment of running at or after the start.
    worked: Option<u64>,
    /// Oldest first; the last is the present receiver's.
    spells: VecDeque<Spell>,
    /// Deposited and not yet earned.
    pub reserve: i128,
    pub earned: i128,
    pub deposited: i128,
    pub paid: i128,
    pub refunded: i128,
}

impl Model {
    pub fn new(plan: Plan) -> Self {
        let mut model = Self {
            phase: Phase::Running,
            wait: plan.starts_in,
            worked: None,
            spells: [Spell {
                person: plan.receiver,
                funded: 0,
                unfunded: 0,
            }]
            .into(),
            reserve: 0,
            earned: 0,
            deposited: 0,
            paid: 0,
            refunded: 0,
            plan,
        };
        model.deposit(if model.plan.buffer == 0 {
            model.plan.amount
        } else {
            model.plan.buffer
        });
        model
    }

    pub fn receiver(&self) -> usize {
        self.spells.back().unwrap().person
    }

    pub fn has_ended(&self) -> bool {
        self.phase == Phase::Cancelled || self.worked >= Some(self.plan.duration)
    }

    pub fn is_earning(&self, person: usize) -> bool {
        person == self.receiver() && self.phase == Phase::Running && !self.has_ended()
    }

    pub fn pass_a_second(&mut self) {
        self.wait = self.wait.saturating_sub(1);
        if self.phase == Phase::Running {
            self.worked = self.worked.map(|seconds| seconds + 1);
        }
        self.accrue();
    }

    pub fn enter(&mut self, phase: Phase) {
        self.phase = phase;
        self.accrue();
    }

    pub fn deposit(&mut self, amount: i128) {
        self.deposited += amount;
        self.reserve += amount;
        self.accrue();
    }

    fn accrue(&mut self) {
        if self.phase == Phase::Running && self.wait == 0 {
            self.worked.get_or_insert(0);
        }
        let earned = self
            .worked
            .map_or(0, |seconds| self.plan.earned_after(seconds));
        self.spells.back_mut().unwrap().unfunded += earned - self.earned;
        self.earned = earned;
        for spell in &mut self.spells {
            let covered = spell.unfunded.min(self.reserve);
            self.reserve -= covered;
            spell.unfunded -= covered;
            spell.funded += covered;
        }
    }

    pub fn arrears(&self) -> i128 {
        self.spells.iter().map(|spell| spell.unfunded).sum()
    }

    pub fn payable_to(&self, person: usize) -> i128 {
        self.spells
            .iter()
            .filter(|spell| spell.person == person)
            .map(|spell| spell.funded)
            .sum()
    }

    pub fn held(&self) -> i128 {
        self.reserve
            + (0..PEOPLE)
                .map(|person| self.payable_to(person))
                .sum::<i128>()
    }

    /// The most that the sender can still put in.
    pub fn room(&self) -> i128 {
        if self.phase == Phase::Cancelled {
            self.arrears()
        } else {
            self.plan.amount - self.deposited
        }
    }

    pub fn triggered_top_up(&self) -> i128 {
        if self.phase == Phase::Cancelled {
            return 0;
        }
        (self.arrears() + self.plan.buffer - self.reserve).clamp(0, self.room())
    }

    pub fn pay(&mut self, person: usize, mut amount: i128) {
        self.paid += amount;
        for spell in self
            .spells
            .iter_mut()
            .filter(|spell| spell.person == person)
        {
            let taken = spell.funded.min(amount);
            spell.funded -= taken;
            amount -= taken;
        }
    }

    pub fn refund(&mut self) -> i128 {
        self.refunded += self.reserve;
        std::mem::take(&mut self.reserve)
    }

    pub fn replace_receiver(&mut self, person: usize) {
        self.spells.push_back(Spell {
            person,
            funded: 0,
            unfunded: 0,
        });
    }

    pub fn move_receiver(&mut self, person: usize) {
        let mover = self.receiver();
        for spell in self.spells.iter_mut().filter(|spell| spell.person == mover) {
            spell.person = person;
        }
    }
}

impl Plan {
    fn earned_after(&self, seconds: u64) -> i128 {
        if seconds < self.cliff_after {
            return 0;
        }
        let counted = if seconds >= self.duration {
            self.duration
        } else {
            seconds / self.tick * self.tick
        };
        let at_start = self.amount * i128::from(self.cliff_bps) / 10_000;
        at_start + (self.amount - at_start) * i128::from(counted) / i128::from(self.duration)
    }
}
