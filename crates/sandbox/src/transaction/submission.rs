use stellar_xdr::{
    AccountId, FeeBumpTransactionEnvelope, FeeBumpTransactionInnerTx, Hash, InnerTransactionResult,
    InnerTransactionResultExt, InnerTransactionResultPair, InnerTransactionResultResult as Code,
    Operation, SorobanTransactionData, TransactionEnvelope, TransactionExt, TransactionResult,
    TransactionResultExt, TransactionResultResult, TransactionV1Envelope,
};

use crate::{
    Error, codec,
    network::{self, BASE_FEE},
    soroban,
};

/// An envelope, with what is worked out from it.
pub struct Submission {
    pub hash: Hash,
    pub inner_hash: Hash,
    /// The transaction itself, taken out of its fee bump if it has one.
    pub inner: TransactionV1Envelope,
    pub(super) fee_bump: Option<FeeBumpTransactionEnvelope>,
}

impl Submission {
    pub fn new(envelope: TransactionEnvelope) -> Result<Self, Error> {
        let hash = Hash(envelope.hash(network::id())?);
        let (inner, fee_bump) = match envelope {
            TransactionEnvelope::TxV0(old) => (
                TransactionV1Envelope {
                    tx: old.tx.into(),
                    signatures: old.signatures,
                },
                None,
            ),
            TransactionEnvelope::Tx(inner) => (inner, None),
            TransactionEnvelope::TxFeeBump(bump) => {
                let FeeBumpTransactionInnerTx::Tx(inner) = bump.tx.inner_tx.clone();
                (inner, Some(bump))
            }
        };
        let inner_hash = Hash(inner.hash(network::id())?);
        Ok(Self {
            hash,
            inner_hash,
            inner,
            fee_bump,
        })
    }

    pub fn is_fee_bump(&self) -> bool {
        self.fee_bump.is_some()
    }

    /// What it offers for its place in a ledger.
    pub fn bid(&self) -> i128 {
        let fee = match &self.fee_bump {
            Some(bump) => bump.tx.fee,
            None => self.inner.tx.fee.into(),
        };
        i128::from(fee) - i128::from(self.resource_fee())
    }

    pub fn operations(&self) -> &[Operation] {
        &self.inner.tx.operations
    }

    pub fn source_of(&self, operation: &Operation) -> AccountId {
        let source = operation.source_account.as_ref();
        source
            .unwrap_or(&self.inner.tx.source_account)
            .clone()
            .account_id()
    }

    pub fn soroban_data(&self) -> Option<&SorobanTransactionData> {
        match &self.inner.tx.ext {
            TransactionExt::V0 => None,
            TransactionExt::V1(data) => Some(data),
        }
    }

    pub fn source(&self) -> AccountId {
        self.inner.tx.source_account.clone().account_id()
    }

    pub(super) fn fee_source(&self) -> AccountId {
        match &self.fee_bump {
            Some(bump) => bump.tx.fee_source.clone().account_id(),
            None => self.source(),
        }
    }

    pub(super) fn is_soroban(&self) -> bool {
        self.operations()
            .iter()
            .any(|operation| soroban::is_soroban(&operation.body))
    }

    pub fn resource_fee(&self) -> i64 {
        self.soroban_data().map_or(0, |data| data.resource_fee)
    }

    /// A fee bump counts as one more operation.
    pub fn minimum_inclusion_fee(&self) -> i64 {
        let operations = codec::count(self.operations().len()) + u32::from(self.fee_bump.is_some());
        i64::from(BASE_FEE * operations.max(1))
    }

    /// With nothing to outbid, a transaction pays the least that it could have offered.
    pub fn fee_up_front(&self) -> i64 {
        self.resource_fee()
            .saturating_add(self.minimum_inclusion_fee())
    }

    pub(super) fn envelope(&self) -> TransactionEnvelope {
        match &self.fee_bump {
            Some(bump) => TransactionEnvelope::TxFeeBump(bump.clone()),
            None => TransactionEnvelope::Tx(self.inner.clone()),
        }
    }

    /// The inner transaction's result, wrapped in the fee bump's if there is one.
    pub(super) fn result(&self, code: Code, fee_charged: i64) -> Result<TransactionResult, Error> {
        if self.fee_bump.is_none() {
            return plain_result(&code, fee_charged);
        }
        let wrap = match code {
            Code::TxSuccess(_) => TransactionResultResult::TxFeeBumpInnerSuccess,
            _ => TransactionResultResult::TxFeeBumpInnerFailed,
        };
        let result = wrap(InnerTransactionResultPair {
            transaction_hash: self.inner_hash.clone(),
            result: InnerTransactionResult {
                fee_charged: fee_charged.saturating_sub(BASE_FEE.into()),
                result: code,
                ext: InnerTransactionResultExt::V0,
            },
        });
        Ok(TransactionResult {
            fee_charged,
            result,
            ext: TransactionResultExt::V0,
        })
    }
}

pub fn plain_result(code: &Code, fee_charged: i64) -> Result<TransactionResult, Error> {
    // Every inner result is also an outer one, with the same encoding.
    let result = codec::decode(&codec::encode(code)?)?;
    Ok(TransactionResult {
        fee_charged,
        result,
        ext: TransactionResultExt::V0,
    })
}
