//! The transactions that wait for the next ledger, when ledgers close by themselves.

use std::{
    mem,
    sync::{Mutex, MutexGuard, PoisonError},
    time::Instant,
};

use stellar_xdr::InnerTransactionResultResult as Code;

use crate::{
    Clock, Error, Ledger,
    draft::Draft,
    network::MAX_OPERATIONS_PER_LEDGER,
    transaction::{self, Submission, Verdict},
};

/// For how many ledgers stellar-core turns away a transaction that it has applied.
const BAN_LEDGERS: u32 = 10;
/// How many times the bid of a waiting transaction a fee bump must offer to replace it.
const REPLACEMENT_FACTOR: i128 = 10;

pub struct Queue(Mutex<State>);

struct State {
    /// In the order they came, and one for each account at most.
    waiting: Vec<Submission>,
    started: Instant,
    /// How much of the time since then the ledger has been given.
    seconds_given: u64,
    /// Why the last ledger could not close.
    failure: Option<String>,
}

impl Queue {
    pub fn new() -> Self {
        Self(Mutex::new(State {
            waiting: Vec::new(),
            started: Instant::now(),
            seconds_given: 0,
            failure: None,
        }))
    }

    /// Answers as stellar-core's queue does, and says as of which ledger.
    pub fn offer(
        &self,
        ledger: &Ledger,
        submission: Submission,
    ) -> Result<(Verdict, Clock), Error> {
        let waiting = &mut self.lock().waiting;
        let snapshot = ledger.store.read()?;
        let latest = snapshot.clock();
        let is_banned = snapshot.transaction(submission.hash.0)?;
        let is_banned =
            is_banned.is_some_and(|record| latest.sequence - record.ledger < BAN_LEDGERS);
        let rival = waiting
            .iter()
            .position(|other| other.source() == submission.source());
        let objection = match rival {
            _ if is_banned => Some(Verdict::TryAgainLater),
            Some(index) => objection(&waiting[index], &submission)?,
            None => (waiting.len() >= MAX_OPERATIONS_PER_LEDGER as usize)
                .then_some(Verdict::TryAgainLater),
        };
        if let Some(verdict) = objection {
            return Ok((verdict, latest));
        }
        if let Some(refusal) =
            transaction::refusal(&ledger.engine, &Draft::after(&snapshot)?, &submission)?
        {
            return Ok((refusal, latest));
        }
        match rival {
            Some(index) => waiting[index] = submission,
            None => waiting.push(submission),
        }
        Ok((Verdict::Queued, latest))
    }

    /// Closes a ledger with what waits, later than the last by the time that has passed.
    pub fn close(&self, ledger: &Ledger) -> Result<Clock, Error> {
        let mut state = self.lock();
        let closed = state.close(ledger);
        state.failure = closed.as_ref().err().map(Error::to_string);
        closed
    }

    pub fn failure(&self) -> Option<String> {
        self.lock().failure.clone()
    }

    fn lock(&self) -> MutexGuard<'_, State> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl State {
    fn close(&mut self, ledger: &Ledger) -> Result<Clock, Error> {
        let writer = ledger.store.write()?;
        let seconds = self.started.elapsed().as_secs();
        let clock = writer
            .snapshot
            .clock()
            .next_after(seconds - self.seconds_given)?;
        transaction::close(&ledger.engine, writer, clock, &mem::take(&mut self.waiting))?;
        self.seconds_given = seconds;
        Ok(clock)
    }
}

/// Why `new` cannot take the place of its account's waiting transaction.
fn objection(waiting: &Submission, new: &Submission) -> Result<Option<Verdict>, Error> {
    let refuse = |code, fee| {
        Ok(Some(Verdict::Refused(
            transaction::plain_result(&code, fee)?,
            Vec::new(),
        )))
    };
    if new.hash == waiting.hash || new.hash == waiting.inner_hash {
        return Ok(Some(Verdict::Duplicate));
    }
    let (sequence, taken) = (new.inner.tx.seq_num.0, waiting.inner.tx.seq_num.0);
    if sequence < taken {
        return refuse(Code::TxBadSeq, new.fee_up_front());
    }
    if sequence > taken || !new.is_fee_bump() {
        return Ok(Some(Verdict::TryAgainLater));
    }
    // Bids are compared per operation, to which the least fees are in proportion.
    let (least, rivals_least) = (new.minimum_inclusion_fee(), waiting.minimum_inclusion_fee());
    let needed = REPLACEMENT_FACTOR * waiting.bid() * i128::from(least);
    let needed = needed
        .unsigned_abs()
        .div_ceil(rivals_least.unsigned_abs().into());
    let needed = i64::try_from(needed).unwrap_or(i64::MAX);
    if new.bid() < i128::from(needed) {
        return refuse(
            Code::TxInsufficientFee,
            needed.saturating_add(new.resource_fee()),
        );
    }
    Ok(None)
}
