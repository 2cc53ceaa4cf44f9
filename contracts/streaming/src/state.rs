//! One stream as it stands now: who has earned what, and who may be paid.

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
            storage::keep_stream_alive(self.env, &self.id, self.record.batch);
        }
    }

    pub fn renew(&self) {
        let run = ids::run(
            self.env,
            &self.batch.sender,
            &self.batch.terms.payroll_run_id,
        );
        storage::renew_stream(self.env, &self.id, self.record.batch, &run);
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

    /// Whether more becomes payable while a transaction may still be on its way.
    pub fn falls_due_soon(&self) -> bool {
        let (books, clock) = (&self.record.books, &self.record.clock);
        let earned_then = self
            .schedule
            .earned_floor(books.amount, clock.reading(self.now + MAX_DELAY));
        books.payable(earned_then) > books.payable(self.earned)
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
