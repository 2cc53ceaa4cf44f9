//! The transactions signed for one sequence number, followed until their fate is certain.

use std::sync::atomic::Ordering;
use std::time::{Duration, Instant};

use crate::http::Backoff;
use crate::refusal::describe;
use crate::rpc::{Sent, Status, decode, encode};
use crate::xdr::{
    LedgerBounds, Preconditions, PreconditionsV2, SequenceNumber, Transaction, TransactionEnvelope,
    TransactionExt, TransactionResult, TransactionResultResult, TransactionV1Envelope,
};
use crate::{Client, Error, Receipt, Result, Signer};

/// A transaction that is not applied within this many ledgers never will be.
const LIFETIME_LEDGERS: u32 = 12;
/// About one ledger. A pending transaction is offered again after this, in case it was dropped.
const RESEND_AFTER: Duration = Duration::from_secs(6);
/// The network charges the going rate, not the bid, so a bold step costs little.
const BID_FACTOR: u32 = 10;
const BUSY_REPLIES_PER_RAISE: u32 = 5;

pub(super) enum Fate {
    /// The receipt's value is the transaction's meta, still encoded.
    Applied(Receipt<String>),
    Failed(Box<TransactionResult>),
    /// None was applied and none can be: they expired, or another took the sequence number.
    Void,
}

pub(super) struct Race<'a> {
    client: &'a Client,
    signer: &'a Signer,
    transaction: Transaction,
    /// The first ledger in which none of them is valid.
    expiry: u32,
    deadline: Instant,
    bid: u32,
    /// The latest envelope, and the hash of every one so far.
    envelope: String,
    hashes: Vec<String>,
    /// Whether the network may hold one of them.
    in_flight: bool,
    busy_replies: u32,
}

impl<'a> Race<'a> {
    pub(super) fn start(
        client: &'a Client,
        signer: &'a Signer,
        mut transaction: Transaction,
        deadline: Instant,
    ) -> Result<Self> {
        if Instant::now() >= deadline {
            return Err(Error::TimedOut);
        }
        let (account, ledger) = client.account_as_of(&signer.account_id())?;
        let account = account.ok_or_else(|| Error::NoAccount(signer.address()))?;
        // Ledger bounds, unlike time bounds, do not depend on this machine's clock.
        let expiry = ledger.saturating_add(LIFETIME_LEDGERS);
        transaction.seq_num = SequenceNumber(account.seq_num.0.saturating_add(1));
        transaction.cond = Preconditions::V2(PreconditionsV2 {
            ledger_bounds: Some(LedgerBounds {
                min_ledger: 0,
                max_ledger: expiry,
            }),
            ..PreconditionsV2::default()
        });
        let mut race = Self {
            client,
            signer,
            transaction,
            expiry,
            deadline,
            bid: client.bid.load(Ordering::Relaxed),
            envelope: String::new(),
            hashes: Vec::new(),
            in_flight: false,
            busy_replies: 0,
        };
        race.sign()?;
        Ok(race)
    }

    pub(super) fn run(mut self) -> Result<Fate> {
        self.follow().map_err(|error| match self.hashes.pop() {
            Some(hash) if self.in_flight => Error::Unconfirmed {
                hash,
                cause: error.to_string(),
            },
            _ => error,
        })
    }

    fn follow(&mut self) -> Result<Fate> {
        let mut backoff = Backoff::millis(50, 3_000);
        loop {
            let mut refusal = None;
            match self.client.http.send(&self.envelope, &mut self.in_flight)? {
                Sent::Pending | Sent::Duplicate => {
                    self.in_flight = true;
                    if let Some(fate) = self.await_ledger()? {
                        return Ok(fate);
                    }
                }
                Sent::TryAgainLater => self.note_busy()?,
                Sent::Error { result } => refusal = self.answer(&decode(&result)?)?,
            }
            if let Some(fate) = self.settle()? {
                return Ok(fate);
            }
            // A refusal of this envelope says nothing of one that the network already holds.
            let is_late = Instant::now() >= self.deadline;
            match refusal {
                Some(error) if is_late || !self.in_flight => return Err(error),
                _ if is_late => {
                    return Err(Error::TimedOut);
                }
                _ => backoff.wait(),
            }
        }
    }

    fn note_busy(&mut self) -> Result<()> {
        (self.client.options.on_retry)("the network is busy; trying again");
        self.busy_replies += 1;
        if self.busy_replies.is_multiple_of(BUSY_REPLIES_PER_RAISE) {
            self.outbid(0)?;
        }
        Ok(())
    }

    /// Reacts to a rejection. Returns the error, if trying again cannot help.
    fn answer(&mut self, rejection: &TransactionResult) -> Result<Option<Error>> {
        Ok(match rejection.result {
            TransactionResultResult::TxBadSeq | TransactionResultResult::TxTooLate => None,
            TransactionResultResult::TxInsufficientFee => {
                // Here the fee "charged" is the one that would have been enough.
                let asked =
                    rejection.fee_charged.saturating_sub(self.resource_fee()) / self.operations();
                let asked = u32::try_from(asked.max(0)).unwrap_or(u32::MAX);
                let cap = self.client.options.max_inclusion_fee;
                (!self.outbid(asked)?).then_some(Error::FeeAboveCap { cap })
            }
            _ => Some(Error::Refused(describe(rejection))),
        })
    }

    /// Raises the bid and signs again. False if the bid is at its cap.
    fn outbid(&mut self, at_least: u32) -> Result<bool> {
        let raised = self.raise_bid(at_least);
        if raised {
            self.sign()?;
        }
        Ok(raised)
    }

    fn raise_bid(&mut self, at_least: u32) -> bool {
        let cap = self.client.options.max_inclusion_fee;
        let bid = self.bid.saturating_mul(BID_FACTOR).max(at_least).min(cap);
        if bid <= self.bid {
            return false;
        }
        (self.client.options.on_retry)(&format!("raising the inclusion fee to {bid} stroops"));
        self.client.bid.fetch_max(bid, Ordering::Relaxed);
        self.bid = bid;
        true
    }

    fn sign(&mut self) -> Result<()> {
        let fee = self
            .resource_fee()
            .saturating_add(i64::from(self.bid) * self.operations());
        self.transaction.fee = fee.try_into().map_err(|_| Error::TooLarge)?;
        let hash = self.transaction.hash(self.client.network_id())?;
        self.envelope = encode(&TransactionEnvelope::Tx(TransactionV1Envelope {
            tx: self.transaction.clone(),
            signatures: vec![self.signer.sign(&hash)?].try_into()?,
        }))?;
        self.hashes.push(hex::encode(hash));
        Ok(())
    }

    fn resource_fee(&self) -> i64 {
        match &self.transaction.ext {
            TransactionExt::V0 => 0,
            TransactionExt::V1(data) => data.resource_fee,
        }
    }

    fn operations(&self) -> i64 {
        self.transaction.operations.len().max(1) as i64
    }

    fn await_ledger(&self) -> Result<Option<Fate>> {
        let until = self.deadline.min(Instant::now() + RESEND_AFTER);
        let mut backoff = Backoff::millis(10, 1_000);
        loop {
            match self.look_up()? {
                Ok(fate) => return Ok(Some(fate)),
                Err(ledger) if ledger >= self.expiry || Instant::now() >= until => return Ok(None),
                Err(_) => backoff.wait(),
            }
        }
    }

    /// The fate of whichever is in a ledger, or else the ledger up to which none is.
    fn look_up(&self) -> Result<Result<Fate, u32>> {
        let mut absent_until = u32::MAX;
        for hash in self.hashes.iter().rev() {
            match self.client.http.status(hash)? {
                Status::NotFound { latest_ledger } => {
                    absent_until = absent_until.min(latest_ledger)
                }
                Status::Failed { result_xdr } => return Ok(Ok(Fate::Failed(decode(&result_xdr)?))),
                Status::Success {
                    ledger,
                    result_xdr,
                    result_meta_xdr,
                } => {
                    return Ok(Ok(Fate::Applied(Receipt {
                        value: result_meta_xdr,
                        hash: hash.clone(),
                        ledger,
                        fee: decode::<TransactionResult>(&result_xdr)?.fee_charged,
                    })));
                }
            }
        }
        Ok(Err(absent_until))
    }

    /// The fate, if it is certain by now.
    fn settle(&mut self) -> Result<Option<Fate>> {
        let (account, read_at) = self.client.account_as_of(&self.signer.account_id())?;
        let is_spent = account.is_some_and(|account| account.seq_num >= self.transaction.seq_num);
        let absent_until = match self.look_up()? {
            Ok(fate) => return Ok(Some(fate)),
            Err(ledger) => ledger,
        };
        // A server's history can lag behind its accounts. Until it has caught
        // up, the sequence number may have been spent by one of these.
        if is_spent && absent_until >= read_at {
            (self.client.options.on_retry)("the sequence number was stale; signing again");
            return Ok(Some(Fate::Void));
        }
        if absent_until >= self.expiry {
            if self.in_flight && !self.raise_bid(0) {
                self.in_flight = false;
                let cap = self.client.options.max_inclusion_fee;
                return Err(Error::FeeAboveCap { cap });
            }
            return Ok(Some(Fate::Void));
        }
        Ok(None)
    }
}
