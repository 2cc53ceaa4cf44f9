//! One stream as it stands now: who has earned what, and who may be paid.

use payrill_common::token::Holding;
use soroban_sdk::{Address, BytesN, Env, Vec, unwrap::UnwrapOptimized};

use crate::{
    clock::Mode,
    error::Error,
    ids,
    limits::MAX_DELAY,
    record::{BatchRecord, StreamRecord},
    schedule::Schedule,
    storage,
    types::Status,
};

pub struct State<'a> {
    pub env: &'a Env,
    pub id: BytesN<32>,
    pub record: StreamRecord,
    pub batch: BatchRecord,
    pub schedule: Schedule,
    pub now: u64,
    /// By all receivers, past and present, as the stream was loaded.
    pub earned: i128,
}

impl<'a> State<'a> {
    /// Loads a stream and hands it to `action`, which saves it if it changes it.
    pub fn with<T>(
        env: &'a Env,
        id: BytesN<32>,
        action: &mut dyn FnMut(&mut Self) -> Result<T, Error>,
    ) -> Result<T, Error> {
        Self::load(env, id)
            .as_mut()
            .map_or(Err(Error::NotFound), action)
    }

    fn load(env: &'a Env, id: BytesN<32>) -> Option<Self> {
        let record = storage::stream(env, &id)?;
        let batch = storage::batch(env, record.batch).unwrap_optimized();
        let schedule = Schedule::of(&batch.terms);
        let now = env.ledger().timestamp();
        let earned = schedule.earned_floor(record.books.amount, record.clock.reading(now));
        Some(Self {
            env,
            id,
            record,
            batch,
            schedule,
            now,
            earned,
        })
    }

    pub fn save(&self) {
        storage::set_stream(self.env, &self.id, &self.record);
        // A last withdrawal should not buy rent that nobody needs.
        if !self.has_ended() {
            storage::keep_stream_alive(self.env, &self.id);
            storage::share_batch_rent(self.env, self.record.batch, self.batch.roster.end());
        }
    }

    /// Renews every entry that reading, listing or paying the stream needs.
    pub fn renew(&self) {
        let (env, sender, terms) = (self.env, &self.batch.sender, &self.batch.terms);
        let run = ids::run(env, sender, &terms.payroll_run_id);
        storage::renew_stream(env, &self.id, self.record.batch, &run);
        storage::renew_split(env, &self.record.receiver, &terms.token);
        for former in self.record.former_receivers.iter() {
            storage::renew_split(env, &former.receiver, &terms.token);
        }
    }

    pub fn holding(&self) -> Holding<'a> {
        Holding::of(self.env, &self.batch.terms.token)
    }

    pub fn status(&self) -> Status {
        let reading = self.record.clock.reading(self.now);
        match self.record.clock.mode {
            Mode::Cancelled => Status::Cancelled,
            Mode::Paused => Status::Paused,
            Mode::Running if reading < self.schedule.start => Status::Scheduled,
            Mode::Running if reading < self.schedule.end() => Status::Streaming,
            Mode::Running => Status::Completed,
        }
    }

    pub fn is_cancelled(&self) -> bool {
        self.record.clock.mode == Mode::Cancelled
    }

    pub fn has_ended(&self) -> bool {
        matches!(self.status(), Status::Cancelled | Status::Completed)
    }

    pub fn is_earning(&self, person: &Address) -> bool {
        self.record.receiver == *person
            && matches!(self.status(), Status::Scheduled | Status::Streaming)
    }

    pub fn refundable(&self) -> i128 {
        if self.is_cancelled() {
            self.record.books.unearned(self.earned)
        } else {
            0
        }
    }

    /// What the present receiver has earned and not been paid, arrears included.
    pub fn owed_to_receiver(&self) -> i128 {
        let to_others: i128 = self
            .record
            .former_receivers
            .iter()
            .map(|former| former.owed)
            .sum();
        self.earned - self.record.books.paid - to_others
    }

    /// Whether `person` is the receiver, or a former one who is still owed.
    pub fn pays(&self, person: &Address) -> bool {
        let mut formers = self.record.former_receivers.iter();
        self.record.receiver == *person || formers.any(|former| former.receiver == *person)
    }

    /// What `person` can be paid now. Funds cover pay in the order in which it was earned.
    pub fn payable_to(&self, person: &Address) -> i128 {
        let mut funds = self.record.books.payable(self.earned);
        let mut payable = 0;
        for former in self.record.former_receivers.iter() {
            let covered = former.owed.min(funds);
            funds -= covered;
            if former.receiver == *person {
                payable += covered;
            }
        }
        if self.record.receiver == *person {
            payable + funds
        } else {
            payable
        }
    }

    pub fn withdrawable(&self) -> i128 {
        self.payable_to(&self.record.receiver)
    }

    /// Whether `person` has nothing to take now, but may have by the time that a
    /// transaction lands. Meanwhile a tick can pass, and a resume or a top-up land.
    pub fn needs_rehearsal(&self, person: &Address) -> bool {
        self.payable_to(person) == 0 && self.most_earned_soon() > self.record.books.paid
    }

    fn most_earned_soon(&self) -> i128 {
        if self.is_cancelled() {
            return self.earned;
        }
        let idle = self.record.clock.idle_by(self.now, self.schedule.start);
        self.schedule
            .earned_floor(self.record.books.amount, self.now + MAX_DELAY - idle)
    }

    /// Moves what `from` is owed for earlier spells as receiver to their new address.
    pub fn readdress_claims(&mut self, from: &Address, to: &Address) {
        let mut claims = Vec::new(self.env);
        for mut former in self.record.former_receivers.iter() {
            if former.receiver == *from {
                former.receiver = to.clone();
            }
            claims.push_back(former);
        }
        self.record.former_receivers = claims;
    }

    /// Books a payment to `person` against their oldest claims first.
    pub fn book_payment(&mut self, person: &Address, amount: i128) {
        self.record.books.paid += amount;
        let mut unassigned = amount;
        let mut still_owed = Vec::new(self.env);
        for mut former in self.record.former_receivers.iter() {
            if former.receiver == *person {
                let settled = former.owed.min(unassigned);
                former.owed -= settled;
                unassigned -= settled;
            }
            if former.owed > 0 {
                still_owed.push_back(former);
            }
        }
        self.record.former_receivers = still_owed;
    }
}
