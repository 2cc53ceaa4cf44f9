//! Trying a call without sending it.

use crate::credentials::Credentials;
use crate::http::Fault;
use crate::pool::Answer;
use crate::refusal::simulation_error;
use crate::rpc::{self, bytes, decode, encode};
use crate::xdr::{
    AccountId, ContractEventType, DiagnosticEvent, HostFunction, InvokeHostFunctionOp, Operation,
    OperationBody, ScVal, SorobanAuthorizationEntry, SorobanTransactionData, Transaction,
    TransactionEnvelope, TransactionExt,
};
use crate::{Address, Call, Client, Error, FromVal, Result};

/// What a signature and the bounds add to a transaction.
const SIGNING_BYTES: usize = 144;
/// For each entry that a call writes: a payout, a refund and an event of the contract's own.
const EVENT_BYTES_PER_WRITE: usize = 640;

/// A simulated call, ready for [`Client::submit`].
#[derive(Debug)]
pub struct Prepared<T> {
    /// What the call returned in the simulation.
    pub value: T,
    /// The most that the transaction would cost at the current bid, in stroops.
    pub fee: i64,
    pub(crate) call: Call<T>,
    /// Complete but for its sequence number, bounds and fee.
    pub(crate) transaction: Transaction,
    /// Archived entries that a transaction of their own must restore first.
    pub(crate) restore: Option<SorobanTransactionData>,
    /// The largest share of any network limit that it uses.
    pub(crate) share: f64,
    /// The same, with an estimate for its events if the server listed none.
    pub(crate) likely_share: f64,
}

pub(crate) fn transaction(
    source: &AccountId,
    operations: Vec<OperationBody>,
    data: Option<SorobanTransactionData>,
) -> Result<Transaction> {
    let operations = operations.into_iter().map(|body| Operation {
        source_account: None,
        body,
    });
    Ok(Transaction {
        source_account: source.clone().into(),
        fee: 100,
        operations: Vec::from_iter(operations)
            .try_into()
            .map_err(|_| Error::TooLarge)?,
        ext: data.map_or(TransactionExt::V0, TransactionExt::V1),
        ..Transaction::default()
    })
}

fn invoke(
    function: &HostFunction,
    auth: Vec<SorobanAuthorizationEntry>,
) -> Result<Vec<OperationBody>> {
    Ok(vec![OperationBody::InvokeHostFunction(
        InvokeHostFunctionOp {
            host_function: function.clone(),
            auth: auth.try_into()?,
        },
    )])
}

impl Client {
    /// What a call returns now. Nothing is sent, signed or paid for.
    pub fn read<T: FromVal>(&self, call: Call<T>) -> Result<T> {
        let (result, _) = self.simulate(&AccountId::default(), &call.function, Vec::new())?;
        T::from_val(&decode(&result.xdr)?)
    }

    /// Simulates a call as `source` would send it, or approve it if it [does not send](Self::sends_as).
    pub fn prepare<T: FromVal>(&self, source: &Address, call: Call<T>) -> Result<Prepared<T>> {
        let credentials =
            Credentials::of(source, call.approvals.as_deref(), self.sends_as(source))?;
        let (source, given) = credentials.to_simulate();
        let (result, simulation) = self.simulate(&source, &call.function, given)?;
        let value: ScVal = decode(&result.xdr)?;
        let events: Vec<DiagnosticEvent> = simulation
            .events
            .iter()
            .map(|text| decode(text))
            .collect::<Result<_>>()?;
        let mut data: SorobanTransactionData = decode(&simulation.transaction_data)?;
        if events.is_empty()
            || events
                .iter()
                .any(|event| !event.in_successful_contract_call)
        {
            self.allow_for_failed_calls(&mut data)?;
        }
        let restore: Option<SorobanTransactionData> = simulation
            .restore_preamble
            .map(|preamble| decode(&preamble.transaction_data))
            .transpose()?;

        let auth = credentials.entries(&result.auth)?;
        let awaited_bytes = credentials.awaited_event_bytes(&auth)?;
        call.check(auth.iter().map(|entry| &entry.root_invocation))?;
        let operations = invoke(&call.function, auth)?;
        let transaction = transaction(&source, operations, Some(data.clone()))?;
        let event_bytes = event_bytes(&events)? + bytes(&value)?.len() + awaited_bytes;
        // With its diagnostics on, a server lists at least the call itself.
        let unlisted_bytes = if events.is_empty() {
            let writes = data.resources.footprint.read_write.len();
            call.event_bytes.unwrap_or(writes * EVENT_BYTES_PER_WRITE)
        } else {
            0
        };
        let size = bytes(&transaction)?.len() + SIGNING_BYTES;
        let bid = i64::from(self.bids.opening(&self.pool, &transaction));
        let fees = [Some(&data), restore.as_ref()].into_iter().flatten();
        let fee = fees.fold(0, |sum: i64, data| {
            sum.saturating_add(data.resource_fee).saturating_add(bid)
        });
        if fee > call.max_fee {
            return Err(Error::TooCostly {
                fee,
                most: call.max_fee,
            });
        }
        let limits = self.limits()?;
        Ok(Prepared {
            value: T::from_val(&value)?,
            fee,
            share: limits.share(&data, event_bytes, size),
            likely_share: limits.share(&data, event_bytes.saturating_add(unlisted_bytes), size)
                / credentials.fill(),
            call,
            transaction,
            restore,
        })
    }

    fn simulate(
        &self,
        source: &AccountId,
        function: &HostFunction,
        auth: Vec<SorobanAuthorizationEntry>,
    ) -> Result<(rpc::SimulatedCall, rpc::Simulation)> {
        let draft = transaction(source, invoke(function, auth)?, None)?;
        let mut simulation = self
            .pool
            .simulate(&encode(&TransactionEnvelope::from(draft))?)?;
        let result = simulation.results.pop();
        let result = result.ok_or(Error::Reply("a simulation has no result".into()))?;
        Ok((result, simulation))
    }
}

impl Answer for rpc::Simulation {
    fn ledger(&self) -> Option<u32> {
        self.latest_ledger
    }

    fn fault(&self) -> Option<Fault> {
        let report = self.error.as_ref()?;
        Some(match simulation_error(report) {
            error @ Error::NotSimulated(_) if report.contains("queue full") => Fault::Busy(error),
            error @ Error::NotSimulated(_) => Fault::Server(error),
            error => Fault::Final(error),
        })
    }
}

/// The size of the events that count against the network's limit.
fn event_bytes(events: &[DiagnosticEvent]) -> Result<usize> {
    let counts = |recorded: &&DiagnosticEvent| {
        recorded.in_successful_contract_call
            && recorded.event.type_ != ContractEventType::Diagnostic
    };
    events
        .iter()
        .filter(counts)
        .map(|recorded| Ok(bytes(&recorded.event)?.len()))
        .sum()
}
