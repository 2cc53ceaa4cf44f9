//! All that a proposal holds but its signatures, and the bytes that get signed.

use payrill_client::xdr::{
    HostFunction, InvokeContractArgs, InvokeHostFunctionOp, LedgerBounds, Operation, OperationBody,
    Preconditions, PreconditionsV2, SequenceNumber, SorobanAuthorizationEntry,
    SorobanAuthorizedFunction, SorobanAuthorizedInvocation, SorobanCredentials,
    SorobanTransactionData, TimeBounds, TimePoint, Transaction, TransactionExt,
};
use payrill_client::{Address, Approval, Call, Quorum};
use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};

use super::encoding::{base64, decimal};
use super::stated::Stated;
use crate::error::Result;
use crate::time::SECONDS_PER_LEDGER;

/// An envelope bids the least that the network takes. A fee bump raises it.
const BID: i64 = 100;
/// In Unix seconds, years before any Stellar ledger.
const LONG_AGO: u64 = 1_000_000_000;

/// What the keys sign. A proposal has one route only, since the ledger could not keep the two
/// from paying it once each.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Route {
    /// Authorisation entries, which outlive other transactions and a fresh simulation.
    Entries,
    /// Whole transactions, which any Stellar tool can sign.
    Envelopes,
}

#[derive(Clone, Debug, PartialEq, Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
pub struct Content {
    pub network_passphrase: String,
    pub account: Address,
    pub made_in_ledger: u32,
    pub made_at: u64,
    /// The last ledger in which it can be sent.
    pub expiry_ledger: u32,
    /// Tells apart two proposals of the same calls.
    pub salt: String,
    /// The first envelope's sequence number. It is text, which no JSON tool rounds.
    #[serde(default, with = "decimal", skip_serializing_if = "Option::is_none")]
    pub first_sequence: Option<i64>,
    pub signers: Quorum,
    pub stated: Stated,
    pub steps: Vec<Step>,
}

/// One transaction.
#[derive(Clone, Debug, PartialEq, Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
pub struct Step {
    /// The call, and what it does in the account's name.
    #[serde(with = "base64")]
    pub call: SorobanAuthorizedInvocation,
    pub needs_approval: bool,
    /// Whether later steps go ahead if this one is refused.
    pub may_fail: bool,
    /// An envelope's resources.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub resources: Option<Resources>,
}

#[derive(Clone, Debug, PartialEq, Deserialize, Serialize)]
pub struct Resources(#[serde(with = "base64")] pub SorobanTransactionData);

/// The SHA-256 of a proposal's content.
pub type Id = [u8; 32];

impl Content {
    pub fn id(&self) -> Result<Id> {
        let bytes = serde_json::to_vec(self);
        let bytes = bytes.map_err(|cause| error!(Invalid("it cannot be written: {cause}")))?;
        Ok(Sha256::digest(bytes).into())
    }

    pub fn route(&self) -> Route {
        self.first_sequence
            .map_or(Route::Entries, |_| Route::Envelopes)
    }

    /// When it expires, by its own word for when it was made.
    pub fn likely_expiry(&self) -> u64 {
        self.expiry_from(self.made_in_ledger, self.made_at)
    }

    /// When it expires, if ledgers keep their usual pace after the one that closed at `time`.
    pub fn expiry_from(&self, ledger: u32, time: u64) -> u64 {
        let ledgers = self.expiry_ledger.saturating_sub(ledger);
        time.saturating_add(u64::from(ledgers) * SECONDS_PER_LEDGER)
    }

    /// What is signed for a step, unless anyone may send it unsigned.
    pub fn hash(&self, id: &Id, step: usize) -> Result<Option<[u8; 32]>> {
        let passphrase = &self.network_passphrase;
        Ok(match self.route() {
            Route::Envelopes => {
                let hash = self
                    .transaction(id, step)?
                    .hash(Sha256::digest(passphrase).into());
                Some(hash.map_err(payrill_client::Error::from)?)
            }
            Route::Entries if self.steps[step].needs_approval => {
                Some(self.approval(id, step).hash(passphrase, &self.signers)?)
            }
            Route::Entries => None,
        })
    }

    pub fn approval(&self, id: &Id, step: usize) -> Approval<'_> {
        Approval {
            account: &self.account,
            invocation: &self.steps[step].call,
            nonce: nonce(id, step),
            expiry: self.expiry_ledger,
        }
    }

    /// A step's envelope is built from its call, so it can hold nothing that is not shown.
    pub fn transaction(&self, id: &Id, index: usize) -> Result<Transaction> {
        let step = &self.steps[index];
        let unsound = || error!(Invalid("step {} makes no valid envelope", index + 1));
        let (Address::Account(account), Some(first), Some(Resources(resources))) =
            (&self.account, self.first_sequence, &step.resources)
        else {
            return Err(unsound());
        };
        let approval = step.needs_approval.then(|| SorobanAuthorizationEntry {
            credentials: SorobanCredentials::SourceAccount,
            root_invocation: step.call.clone(),
        });
        let operation = Operation {
            source_account: None,
            body: OperationBody::InvokeHostFunction(InvokeHostFunctionOp {
                host_function: HostFunction::InvokeContract(step.function()?.clone()),
                auth: Vec::from_iter(approval).try_into().map_err(|_| unsound())?,
            }),
        };
        let fee = resources.resource_fee.saturating_add(BID);
        Ok(Transaction {
            source_account: account.clone().into(),
            fee: fee.try_into().map_err(|_| unsound())?,
            seq_num: SequenceNumber(first.checked_add(index as i64).ok_or_else(unsound)?),
            cond: Preconditions::V2(PreconditionsV2 {
                // A contract call takes no memo, so a time long past stands in for the nonce.
                time_bounds: Some(TimeBounds {
                    min_time: TimePoint(nonce(id, index).unsigned_abs() % LONG_AGO),
                    max_time: TimePoint(0),
                }),
                ledger_bounds: Some(LedgerBounds {
                    min_ledger: 0,
                    max_ledger: self.expiry_ledger.checked_add(1).ok_or_else(unsound)?,
                }),
                ..PreconditionsV2::default()
            }),
            operations: vec![operation].try_into().map_err(|_| unsound())?,
            ext: TransactionExt::V1(resources.clone()),
            ..Transaction::default()
        })
    }
}

/// It follows from the whole content, so a signature is void after any edit.
fn nonce(id: &Id, step: usize) -> i64 {
    let hash = Sha256::new().chain_update(id);
    let hash = hash.chain_update((step as u64).to_be_bytes()).finalize();
    i64::from_be_bytes(std::array::from_fn(|index| hash[index])) & i64::MAX
}

impl Step {
    pub fn function(&self) -> Result<&InvokeContractArgs> {
        match &self.call.function {
            SorobanAuthorizedFunction::ContractFn(function) => Ok(function),
            _ => Err(error!(Invalid("one of its steps is not a contract call"))),
        }
    }

    pub fn to_call<T>(&self) -> Result<Call<T>> {
        let function = self.function()?;
        let name = function.function_name.to_utf8_string_lossy();
        Ok(Call::new(
            &function.contract_address,
            &name,
            function.args.to_vec(),
        ))
    }
}
