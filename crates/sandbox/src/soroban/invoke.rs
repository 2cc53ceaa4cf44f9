//! Running a host function: a call, an upload or a deployment.

use soroban_env_host::{
    budget::Budget,
    e2e_invoke::{self, extract_rent_changes},
};
use stellar_xdr::{
    AccountId, ContractEvent, Hash, InvokeHostFunctionOp, InvokeHostFunctionResult as Code,
    InvokeHostFunctionSuccessPreImage, SorobanTransactionData,
};

use super::{Engine, Receipt, footprint};
use crate::{
    Error,
    codec::{self, count, decode, encode},
    draft::Draft,
    halt::{Halt, at_most},
    network,
};

pub struct Call<'a> {
    pub source: &'a AccountId,
    pub operation: &'a InvokeHostFunctionOp,
    pub data: &'a SorobanTransactionData,
    /// For the contracts' random numbers.
    pub seed: &'a Hash,
}

/// Returns the hash of the return value and the events, which is the operation's result.
pub fn invoke(
    engine: &Engine,
    draft: &mut Draft,
    call: &Call,
    receipt: &mut Receipt,
) -> Result<Hash, Halt<Code>> {
    let resources = &call.data.resources;
    let loaded = footprint::load(engine, draft, call.data)?;
    let budget = engine.budget(resources.instructions)?;
    let auth: Vec<_> = call
        .operation
        .auth
        .iter()
        .map(encode)
        .collect::<Result<_, _>>()?;
    let output = e2e_invoke::invoke_host_function(
        &budget,
        true,
        encode(&call.operation.host_function)?,
        encode(resources)?,
        &loaded.restored,
        encode(call.source)?,
        auth.into_iter(),
        engine.ledger_info(draft.clock),
        loaded.entries.into_iter(),
        call.seed.0.to_vec(),
        &mut receipt.diagnostics,
        None,
        Some(engine.modules.clone()),
    );
    let Ok(e2e_invoke::InvokeHostFunctionResult {
        encoded_invoke_result: Ok(returned),
        ledger_changes,
        encoded_contract_events: events,
    }) = output
    else {
        check_budget(&budget, resources.instructions)?;
        return Err(Halt::rule(Code::Trapped));
    };

    footprint::store(draft, call.data, &ledger_changes)?;
    let emitted = count(returned.len() + events.iter().map(Vec::len).sum::<usize>());
    at_most(
        "bytes of events and return value",
        emitted,
        network::MAX_EVENT_BYTES,
        Code::ResourceLimitExceeded,
    )?;
    let rent = engine.rent(&extract_rent_changes(&ledger_changes), draft.clock);
    receipt.charge(engine, rent, emitted, Code::InsufficientRefundableFee)?;
    Ok(publish(receipt, &returned, &events)?)
}

/// Tells a call that ran out of instructions or memory from one that failed by itself.
fn check_budget(budget: &Budget, declared: u32) -> Result<(), Halt<Code>> {
    let instructions = budget.get_cpu_insns_consumed().map_err(Error::from)?;
    at_most(
        "instructions",
        instructions,
        declared.into(),
        Code::ResourceLimitExceeded,
    )?;
    let memory = budget.get_mem_bytes_consumed().map_err(Error::from)?;
    at_most(
        "bytes of memory",
        memory,
        network::MAX_MEMORY_BYTES.into(),
        Code::ResourceLimitExceeded,
    )
}

fn publish(receipt: &mut Receipt, returned: &[u8], events: &[Vec<u8>]) -> Result<Hash, Error> {
    let events: Vec<ContractEvent> = events
        .iter()
        .map(|event| decode(event))
        .collect::<Result<_, _>>()?;
    let success = InvokeHostFunctionSuccessPreImage {
        return_value: decode(returned)?,
        events: events.try_into()?,
    };
    let hash = codec::hash(&success)?;
    receipt.return_value = Some(success.return_value);
    receipt.events = success.events.into();
    Ok(hash)
}
