//! Sending a call so that it is applied once or not at all.
//!
//! Every transaction signed for a call shares one sequence number, so the
//! network can apply only one of them. The call is simulated and signed afresh
//! only when the ledger shows that none of those did, or ever will, succeed.

mod interrupted;
mod race;
mod relay;

use std::time::Instant;

use crate::flight::{Fate, Receipt};
use crate::refusal::{describe, may_be_stale};
use crate::rpc::decode;
use crate::simulate::transaction;
use crate::xdr::{
    ExtensionPoint, OperationBody, RestoreFootprintOp, ScVal, SorobanTransactionData, Transaction,
    TransactionMeta,
};
use crate::{Call, Client, Error, FromVal, Prepared, Result, Signer};
use race::Race;

/// Each failure on the ledger costs a fee, so they are not retried for long.
const MAX_FAILURES: u32 = 3;
const MAX_RESTORES: u32 = 3;

impl Client {
    /// Simulates, signs, sends and confirms a call, restoring any archived entry it needs.
    ///
    /// After any error but [`Error::Unconfirmed`] and [`Error::Reply`], the call has had no effect.
    pub fn send<T: FromVal>(&self, signer: &Signer, call: Call<T>) -> Result<Receipt<T>> {
        self.submit(signer, self.prepare(&signer.address(), call)?)
    }

    /// As [`Client::send`], for a call that the signer has already prepared.
    pub fn submit<T: FromVal>(
        &self,
        signer: &Signer,
        mut prepared: Prepared<T>,
    ) -> Result<Receipt<T>> {
        let deadline = Instant::now() + self.options().patience;
        let (mut failures, mut restores, order) = (0, 0, prepared.call.order.clone());
        loop {
            if prepared.share > 1.0 {
                return Err(Error::TooLarge);
            }
            match prepared.restore {
                Some(_) if restores == MAX_RESTORES => {
                    return Err(Error::Refused("its entries stay archived".into()));
                }
                Some(data) => {
                    restores += 1;
                    self.restore(signer, data)?;
                }
                None => match Race::start(
                    self,
                    signer,
                    prepared.transaction,
                    order.as_deref(),
                    deadline,
                )?
                .run()?
                {
                    Fate::Applied(receipt) => {
                        let value = T::from_val(&return_value(&receipt.value)?)?;
                        return Ok(receipt.with(value));
                    }
                    Fate::Failed(result) => {
                        failures += 1;
                        if failures == MAX_FAILURES || !may_be_stale(&result) {
                            return Err(Error::Failed(describe(&result)));
                        }
                        self.options()
                            .tell("the ledger changed under the call; simulating it again");
                    }
                    Fate::Expired | Fate::Displaced => {}
                },
            }
            prepared = self.prepare(&signer.address(), prepared.call)?;
        }
    }

    /// Sends up to 100 classic operations in one transaction, with the same care as a call.
    pub fn send_classic(
        &self,
        signer: &Signer,
        operations: Vec<OperationBody>,
    ) -> Result<Receipt<()>> {
        self.send_as_built(
            signer,
            &transaction(&signer.account_id(), operations, None)?,
        )
    }

    fn restore(&self, signer: &Signer, data: SorobanTransactionData) -> Result<()> {
        self.options().tell("restoring archived entries");
        let operation = OperationBody::RestoreFootprint(RestoreFootprintOp {
            ext: ExtensionPoint::V0,
        });
        let restoration = transaction(&signer.account_id(), vec![operation], Some(data))?;
        self.send_as_built(signer, &restoration).map(drop)
    }

    fn send_as_built(&self, signer: &Signer, transaction: &Transaction) -> Result<Receipt<()>> {
        let deadline = Instant::now() + self.options().patience;
        loop {
            match Race::start(self, signer, transaction.clone(), None, deadline)?.run()? {
                Fate::Applied(receipt) => return Ok(receipt.with(())),
                Fate::Failed(result) => return Err(Error::Failed(describe(&result))),
                Fate::Expired | Fate::Displaced => {}
            }
        }
    }
}

fn return_value(meta: &str) -> Result<ScVal> {
    match decode(meta)? {
        TransactionMeta::V3(meta) => meta.soroban_meta.map(|soroban| soroban.return_value),
        TransactionMeta::V4(meta) => meta.soroban_meta.and_then(|soroban| soroban.return_value),
        _ => None,
    }
    .ok_or(Error::Reply("an applied call has no return value".into()))
}
