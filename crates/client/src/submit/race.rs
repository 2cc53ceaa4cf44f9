//! Offering a transaction, at a rising bid, until its fate is certain.

use std::hash::{BuildHasher, RandomState};
use std::time::{Duration, Instant};

use sha2::{Digest, Sha256};

use crate::backoff::Backoff;
use crate::flight::{Fate, Flight, LIFETIME_LEDGERS, Legacy, NOTE_EXTENSION};
use crate::notes::Note;
use crate::refusal::describe;
use crate::rpc::{Sent, bytes, decode, encode};
use crate::xdr::{
    LedgerBounds, OperationBody, Preconditions, PreconditionsV2, SequenceNumber, TimeBounds,
    TimePoint, Transaction, TransactionEnvelope, TransactionExt, TransactionResult,
    TransactionResultResult, TransactionV1Envelope,
};
use crate::{Client, Error, Result, Signer};

/// About one ledger. A pending transaction is offered again after this, in case it was dropped.
const RESEND_AFTER: Duration = Duration::from_secs(6);
/// The network charges the going rate, not the bid, so a bold step costs little.
const BID_FACTOR: u32 = 10;
const BUSY_REPLIES_PER_RAISE: u32 = 5;
/// In Unix seconds, years before any Stellar ledger.
const LONG_AGO: u64 = 1_000_000_000;

pub(super) struct Race<'a> {
    client: &'a Client,
    signer: &'a Signer,
    transaction: Transaction,
    flight: Flight,
    /// The flight on disk, in case this process is killed.
    note: Option<Note>,
    deadline: Instant,
    bid: u32,
    /// The latest envelope.
    envelope: String,
    busy_replies: u32,
}

impl<'a> Race<'a> {
    pub(super) fn start(
        client: &'a Client,
        signer: &'a Signer,
        mut transaction: Transaction,
        order: Option<&str>,
        deadline: Instant,
    ) -> Result<Self> {
        if Instant::now() >= deadline {
            return Err(Error::TimedOut);
        }
        let bid = client.bids.opening(&client.pool, &transaction);
        let flight = plan_flight(client, signer, &transaction, order)?;
        // Two clients that make the same call at once would otherwise sign the same transaction,
        // and each report it as its own. A contract call takes no memo, so a bound tells them apart.
        let nonce = RandomState::new().hash_one(()) % LONG_AGO;
        transaction.seq_num = SequenceNumber(flight.sequence);
        transaction.cond = Preconditions::V2(PreconditionsV2 {
            time_bounds: Some(TimeBounds {
                min_time: TimePoint(nonce),
                max_time: TimePoint(0),
            }),
            // Ledger bounds, unlike time bounds, do not depend on this machine's clock.
            ledger_bounds: Some(LedgerBounds {
                min_ledger: 0,
                max_ledger: flight.expiry,
            }),
            ..PreconditionsV2::default()
        });
        let folder = client.options().notes.as_deref();
        let mut race = Self {
            client,
            signer,
            transaction,
            flight,
            note: folder
                .and_then(|folder| Note::open(folder, &format!("{nonce}.{NOTE_EXTENSION}"))),
            deadline,
            bid,
            envelope: String::new(),
            busy_replies: 0,
        };
        race.sign()?;
        Ok(race)
    }

    pub(super) fn run(mut self) -> Result<Fate> {
        let fate = self.follow();
        if let Err(cause) = &fate
            && self.flight.may_be_held
        {
            return Err(Error::Unconfirmed {
                hash: self.flight.latest_hash(),
                cause: cause.to_string(),
            });
        }
        if let Some(note) = self.note.take() {
            note.remove();
        }
        let options = self.client.options();
        match fate? {
            Fate::Expired if self.flight.may_be_held && !self.raise_bid(0) => {
                let cap = options.max_inclusion_fee;
                Err(Error::FeeAboveCap { cap })
            }
            Fate::Displaced => {
                options.tell("the sequence number was stale; signing again");
                Ok(Fate::Displaced)
            }
            Fate::Applied(receipt) => {
                self.client.memory().last_applied = Some(receipt.hash.clone());
                Ok(Fate::Applied(receipt))
            }
            fate => Ok(fate),
        }
    }

    fn follow(&mut self) -> Result<Fate> {
        let (pool, mut pace) = (&self.client.pool, Flight::pace());
        loop {
            let mut refusal = None;
            // Once the sequence number is spent, all that is left is to learn by what.
            if self.flight.denials.is_none() {
                match pool.send(&self.envelope, &mut self.flight.may_be_held)? {
                    Sent::Pending | Sent::Duplicate => {
                        self.flight.may_be_held = true;
                        if let Some(fate) = self.await_ledger()? {
                            return Ok(fate);
                        }
                    }
                    Sent::TryAgainLater => self.note_busy()?,
                    Sent::Error { result } => refusal = self.answer(&decode(&result)?)?,
                }
            }
            let was_unspent = self.flight.denials.is_none();
            if let Some(fate) = self.flight.fate(pool)? {
                return Ok(fate);
            }
            if was_unspent && self.flight.denials.is_some() {
                (refusal, pace) = (None, Flight::pace());
            }
            // A refusal of this envelope says nothing of one that the network already holds.
            let is_late = Instant::now() >= self.deadline;
            match refusal {
                Some(error) if is_late || !self.flight.may_be_held => return Err(error),
                _ if is_late => return Err(Error::TimedOut),
                _ => pace.wait(),
            }
        }
    }

    fn note_busy(&mut self) -> Result<()> {
        self.client
            .options()
            .tell("the network is busy; trying again");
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
                let cap = self.client.options().max_inclusion_fee;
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
        let cap = self.client.options().max_inclusion_fee;
        let bid = self.bid.saturating_mul(BID_FACTOR).max(at_least).min(cap);
        if bid <= self.bid {
            return false;
        }
        self.client
            .options()
            .tell(&format!("raising the inclusion fee to {bid} stroops"));
        self.client.bids.raise_to(bid);
        self.bid = bid;
        true
    }

    fn sign(&mut self) -> Result<()> {
        let fee = self
            .resource_fee()
            .saturating_add(i64::from(self.bid) * self.operations());
        self.transaction.fee = fee.try_into().map_err(|_| Error::TooLarge)?;
        let hash = self.transaction.hash(self.client.network_id())?;
        let signatures = match self.transaction.operations.first().map(|first| &first.body) {
            Some(OperationBody::RestoreFootprint(_)) => self.signer.sign_lightly(&hash)?,
            _ => self.signer.sign(&hash)?,
        };
        self.envelope = encode(&TransactionEnvelope::Tx(TransactionV1Envelope {
            tx: self.transaction.clone(),
            signatures,
        }))?;
        self.flight.hashes.push(hex::encode(hash));
        if let Some(note) = &mut self.note {
            note.write(&self.flight);
        }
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
            if let Ok(fate) = self.flight.look_up(&self.client.pool)? {
                return Ok(Some(fate));
            }
            if self.flight.is_over_after(self.client.newest_ledger()) || Instant::now() >= until {
                return Ok(None);
            }
            backoff.wait();
        }
    }
}

/// A flight for the account's next sequence number, unless this repeats an interrupted one.
fn plan_flight(
    client: &Client,
    signer: &Signer,
    transaction: &Transaction,
    order: Option<&str>,
) -> Result<Flight> {
    let source = signer.account_id();
    let (account, ledger) = client.pool.account(&source)?;
    let account = account.ok_or_else(|| Error::NoAccount(signer.address()))?;
    let sequence = account.seq_num.0.saturating_add(1);
    let expiry = ledger.saturating_add(LIFETIME_LEDGERS);
    // A repeat has other nonces and signatures in its entries.
    let mut operations = transaction.operations.clone();
    for operation in operations.iter_mut() {
        if let OperationBody::InvokeHostFunction(call) = &mut operation.body {
            call.auth = Default::default();
        }
    }
    let purpose = Sha256::new()
        .chain_update(bytes(&source)?)
        .chain_update(order.map_or(bytes(&operations)?, Vec::from));
    let purpose = hex::encode(purpose.finalize());
    Ok(match client.take_legacy(&purpose) {
        Some(Legacy::Applied { hash }) => return Err(Error::AlreadyApplied { hash }),
        // Sharing its sequence number, only one of the two can be applied.
        Some(Legacy::Undecided(flight)) if flight.sequence <= sequence => Flight {
            expiry,
            denials: None,
            ..flight
        },
        _ => Flight {
            purpose,
            source,
            sequence,
            unspent_at: ledger,
            expiry,
            hashes: Vec::new(),
            stood_still_at: None,
            may_be_held: false,
            denials: None,
        },
    })
}
