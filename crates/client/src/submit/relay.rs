//! Paying for a transaction that others have signed, and that can therefore not be changed.

use std::time::Instant;

use crate::flight::{Fate, Flight, Receipt};
use crate::refusal::describe;
use crate::rpc::{Sent, Status, decode, encode};
use crate::xdr::{
    FeeBumpTransaction, FeeBumpTransactionEnvelope, FeeBumpTransactionExt,
    FeeBumpTransactionInnerTx, SorobanTransactionData, TransactionEnvelope, TransactionExt,
    TransactionResult, TransactionResultResult, TransactionV1Envelope,
};
use crate::{Client, Error, Prepared, Result, Signer};

impl Client {
    /// A call's resources with room to spare, for a transaction that is signed days before it
    /// is sent.
    pub fn padded_resources<T>(&self, prepared: &Prepared<T>) -> Result<SorobanTransactionData> {
        match (&prepared.transaction.ext, &prepared.restore) {
            (TransactionExt::V1(data), None) => Ok(self.limits()?.pad(data.clone())),
            _ => Err(Error::Simulation(
                "an entry that it needs is archived".into(),
            )),
        }
    }

    /// Whether a transaction succeeded, if it is in the server's history.
    pub fn has_succeeded(&self, hash: &[u8; 32]) -> Result<Option<bool>> {
        Ok(match self.pool.status(&hex::encode(hash))? {
            Status::Success { .. } => Some(true),
            Status::Failed { .. } => Some(false),
            Status::NotFound { .. } => None,
        })
    }

    /// Sends a signed contract call inside a fee bump that `payer` pays, and confirms it.
    pub fn relay(&self, payer: &Signer, signed: TransactionV1Envelope) -> Result<Receipt<()>> {
        let mut flight = Flight {
            purpose: String::new(),
            source: signed.tx.source_account.clone().account_id(),
            sequence: signed.tx.seq_num.0,
            unspent_at: self.newest_ledger(),
            expiry: u32::MAX,
            hashes: vec![hex::encode(signed.tx.hash(self.network_id())?)],
            stood_still_at: None,
            may_be_held: false,
            denials: None,
        };
        let envelope = encode(&self.fee_bump(payer, signed)?)?;
        match self.offer(&envelope, &mut flight) {
            Ok(Fate::Applied(receipt)) => {
                self.memory().last_applied = Some(receipt.hash.clone());
                Ok(receipt.with(()))
            }
            Ok(Fate::Failed(result)) => Err(Error::Failed(describe(&unwrapped(*result)?))),
            Ok(Fate::Expired | Fate::Displaced) => Err(Error::Refused(
                "another transaction has taken its sequence number".into(),
            )),
            Err(cause) if flight.may_be_held => Err(Error::Unconfirmed {
                hash: flight.latest_hash(),
                cause: cause.to_string(),
            }),
            Err(cause) => Err(cause),
        }
    }

    /// The most that [`Client::relay`] can cost for a transaction with this resource fee.
    pub fn relay_fee(&self, resource_fee: i64) -> i64 {
        // The bump counts as a second operation.
        resource_fee.saturating_add(2 * i64::from(self.options().max_inclusion_fee))
    }

    /// It bids the cap at once. The network charges only the going rate.
    fn fee_bump(
        &self,
        payer: &Signer,
        signed: TransactionV1Envelope,
    ) -> Result<TransactionEnvelope> {
        let resource_fee = match &signed.tx.ext {
            TransactionExt::V0 => 0,
            TransactionExt::V1(data) => data.resource_fee,
        };
        let tx = FeeBumpTransaction {
            fee_source: payer.account_id().into(),
            fee: self.relay_fee(resource_fee),
            inner_tx: FeeBumpTransactionInnerTx::Tx(signed),
            ext: FeeBumpTransactionExt::V0,
        };
        let signatures = payer.sign_lightly(&tx.hash(self.network_id())?)?;
        Ok(TransactionEnvelope::TxFeeBump(FeeBumpTransactionEnvelope {
            tx,
            signatures,
        }))
    }

    fn offer(&self, envelope: &str, flight: &mut Flight) -> Result<Fate> {
        let (deadline, mut pace) = (Instant::now() + self.options().patience, Flight::pace());
        loop {
            let mut refusal = None;
            match self.pool.send(envelope, &mut flight.may_be_held)? {
                Sent::Pending | Sent::Duplicate => flight.may_be_held = true,
                Sent::TryAgainLater => {}
                Sent::Error { result } => refusal = Some(describe(&unwrapped(decode(&result)?)?)),
            }
            if let Some(fate) = flight.fate(&self.pool)? {
                return Ok(fate);
            }
            // A refusal says nothing of a copy that the network holds, or has applied.
            if let Some(why) = refusal.filter(|_| !flight.may_be_held && flight.denials.is_none()) {
                return Err(Error::Refused(why));
            }
            if Instant::now() >= deadline {
                return Err(Error::TimedOut);
            }
            pace.wait();
        }
    }
}

/// The result of the transaction inside a fee bump, which has the same layout.
fn unwrapped(result: TransactionResult) -> Result<TransactionResult> {
    match &result.result {
        TransactionResultResult::TxFeeBumpInnerFailed(inner) => decode(&encode(&inner.result)?),
        _ => Ok(result),
    }
}
