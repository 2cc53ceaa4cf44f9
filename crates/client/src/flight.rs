//! The transactions signed for one sequence number, and what counts as proof of their fate.

use serde::{Deserialize, Serialize};

use crate::Result;
use crate::backoff::Backoff;
use crate::pool::Pool;
use crate::rpc::{Status, decode};
use crate::xdr::{AccountId, TransactionResult};

/// A transaction that is not applied within this many ledgers never will be.
pub(crate) const LIFETIME_LEDGERS: u32 = 12;
/// The extension of a flight's note.
pub(crate) const NOTE_EXTENSION: &str = "sent";

/// A node that takes in a ledger while it answers can say NOT_FOUND and name that very ledger. It
/// can do so only once, so this many such replies, over some nine seconds, are not all of that kind.
const DENIALS: u32 = 10;
/// Fewer do if every send was refused, as only a gateway that sent one twice could have applied it.
const DENIALS_IF_NEVER_HELD: u32 = 4;

/// A transaction that succeeded.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Receipt<T> {
    /// What the call returned.
    pub value: T,
    /// The transaction's hash, in hex.
    pub hash: String,
    pub ledger: u32,
    /// The network fee that was charged, in stroops.
    pub fee: i64,
}

impl<T> Receipt<T> {
    pub(crate) fn with<U>(self, value: U) -> Receipt<U> {
        Receipt {
            value,
            hash: self.hash,
            ledger: self.ledger,
            fee: self.fee,
        }
    }
}

pub(crate) enum Fate {
    /// The receipt's value is the transaction's meta, still encoded.
    Applied(Receipt<String>),
    Failed(Box<TransactionResult>),
    /// Their last ledger closed with the sequence number unspent.
    Expired,
    /// Another transaction took the sequence number.
    Displaced,
}

/// What became of an interrupted client's flight, for a client that goes on to make the same call.
pub(crate) enum Legacy {
    Applied { hash: String },
    Undecided(Flight),
}

#[derive(Deserialize, Serialize)]
pub(crate) struct Flight {
    /// A digest of who does what, which a repeat of the call shares.
    pub purpose: String,
    pub source: AccountId,
    pub sequence: i64,
    /// The newest ledger after which the sequence number was seen unspent.
    pub unspent_at: u32,
    /// The first ledger in which none of them is valid.
    pub expiry: u32,
    pub hashes: Vec<String>,
    /// The ledger at which an earlier client waited for the next in vain.
    pub stood_still_at: Option<u32>,
    /// Whether the network may have taken one of them.
    #[serde(skip)]
    pub may_be_held: bool,
    /// Once the sequence number is seen spent, how often the nodes have denied that these did it.
    #[serde(skip)]
    pub denials: Option<u32>,
}

impl Flight {
    /// The pauses between calls of [`Self::fate`].
    pub(crate) fn pace() -> Backoff {
        Backoff::millis(50, 2_000)
    }

    pub(crate) fn latest_hash(&self) -> String {
        self.hashes.last().cloned().unwrap_or_default()
    }

    pub(crate) fn is_over_after(&self, ledger: u32) -> bool {
        ledger.saturating_add(1) >= self.expiry
    }

    /// The fate, if it is certain by now.
    pub(crate) fn fate(&mut self, pool: &Pool) -> Result<Option<Fate>> {
        // Unlike history, an account is read at exactly the ledger that the reply names.
        let (account, read_at) = pool.account(&self.source)?;
        if account.is_some_and(|account| account.seq_num.0 < self.sequence) {
            self.unspent_at = read_at;
            return Ok(self.is_over_after(read_at).then_some(Fate::Expired));
        }
        // Whoever answers from here on has reached the ledger that spent it, but may not go back to it.
        let oldest = match self.look_up(pool)? {
            Ok(fate) => return Ok(Some(fate)),
            Err(oldest) => oldest,
        };
        let (counts, needed) = match self.may_be_held {
            true => (oldest <= self.unspent_at.saturating_add(1), DENIALS),
            false => (true, DENIALS_IF_NEVER_HELD),
        };
        let denials = self.denials.get_or_insert(0);
        *denials += u32::from(counts);
        Ok((*denials >= needed).then_some(Fate::Displaced))
    }

    /// The fate of whichever is in a ledger, or else the oldest ledger searched for all of them.
    pub(crate) fn look_up(&self, pool: &Pool) -> Result<Result<Fate, u32>> {
        let mut oldest = 0;
        for hash in self.hashes.iter().rev() {
            match pool.status(hash)? {
                Status::NotFound { oldest_ledger, .. } => oldest = oldest.max(oldest_ledger),
                Status::Failed { result_xdr, .. } => {
                    return Ok(Ok(Fate::Failed(decode(&result_xdr)?)));
                }
                Status::Success {
                    ledger,
                    result_xdr,
                    result_meta_xdr,
                    ..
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
        Ok(Err(oldest))
    }
}
