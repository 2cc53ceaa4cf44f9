//! `simulateTransaction`, which `soroban-simulation` does with the newest ledger's number and time.

use std::rc::Rc;

use serde::Deserialize;
use serde_json::{Value, json};
use soroban_env_host::{
    HostError, LedgerInfo,
    e2e_invoke::RecordingInvocationAuthMode,
    storage::{EntryWithLiveUntil, SnapshotSource},
};
use soroban_simulation::{
    NetworkConfig,
    simulation::{
        LedgerEntryDiff, SimulationAdjustmentConfig, simulate_extend_ttl_op,
        simulate_invoke_host_function_op, simulate_restore_op,
    },
};
use stellar_xdr::{
    AccountId, InvokeHostFunctionOp, LedgerFootprint, LedgerKey, Memo, OperationBody, ScErrorCode,
    ScErrorType, SorobanTransactionData,
};

use super::{Answer, merge, read_xdr};
use crate::{
    Error, Ledger,
    codec::{base64, base64_each},
    entries::Entries,
    network::{MAX_FOOTPRINT_ENTRIES, MAX_TTL},
    store::Snapshot,
    transaction::Submission,
};

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Params {
    transaction: String,
    resource_config: Option<ResourceConfig>,
    auth_mode: Option<AuthMode>,
    use_upgraded_auth: Option<bool>,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct ResourceConfig {
    instruction_leeway: Option<u32>,
}

#[derive(Clone, Copy, Deserialize)]
#[serde(rename_all = "snake_case")]
enum AuthMode {
    Enforce,
    Record,
    RecordAllowNonroot,
}

pub fn simulate(ledger: &Ledger, params: Params) -> Answer {
    let submission = Submission::new(read_xdr("the transaction", &params.transaction)?)?;
    let snapshot = ledger.store.read()?;
    let latest = snapshot.clock();
    let mut margins = SimulationAdjustmentConfig::default_adjustment();
    let leeway = params
        .resource_config
        .as_ref()
        .and_then(|config| config.instruction_leeway);
    margins.instructions.additive_factor = margins
        .instructions
        .additive_factor
        .max(leeway.unwrap_or(0));
    let simulator = Simulator {
        snapshot: Rc::new(snapshot),
        config: &ledger.engine.config,
        margins,
        info: ledger.engine.ledger_info(latest),
    };
    Ok(merge(
        simulator.run(&submission, &params)?,
        json!({ "latestLedger": latest.sequence }),
    ))
}

struct Simulator<'a> {
    snapshot: Rc<Snapshot>,
    config: &'a NetworkConfig,
    margins: SimulationAdjustmentConfig,
    info: LedgerInfo,
}

impl Simulator<'_> {
    fn run(&self, submission: &Submission, params: &Params) -> Result<Value, Error> {
        let [operation] = submission.operations() else {
            return Ok(failure(
                "a simulated transaction must have exactly one operation",
            ));
        };
        if submission.inner.tx.memo != Memo::None {
            return Ok(failure("a Soroban transaction cannot have a memo"));
        }
        let footprint = submission
            .soroban_data()
            .map(|data| &data.resources.footprint);
        let Self {
            snapshot,
            config,
            margins,
            info,
        } = self;
        let simulated = match (&operation.body, footprint) {
            (OperationBody::InvokeHostFunction(call), _) => {
                return self.invoke(call, &submission.source_of(operation), params);
            }
            (_, Some(footprint)) if is_oversized(footprint) => {
                return Ok(failure(format!(
                    "a footprint holds at most {MAX_FOOTPRINT_ENTRIES} entries"
                )));
            }
            (OperationBody::ExtendFootprintTtl(op), _) if op.extend_to >= MAX_TTL => {
                return Ok(failure(format!(
                    "an entry can be extended to at most {} ledgers",
                    MAX_TTL - 1
                )));
            }
            (OperationBody::ExtendFootprintTtl(op), Some(footprint)) => simulate_extend_ttl_op(
                &**snapshot,
                config,
                margins,
                info,
                &footprint.read_only,
                op.extend_to,
            )
            .map(|simulated| simulated.transaction_data),
            (OperationBody::RestoreFootprint(_), Some(footprint)) => {
                simulate_restore_op(&**snapshot, config, margins, info, &footprint.read_write)
                    .map(|simulated| simulated.transaction_data)
            }
            (OperationBody::ExtendFootprintTtl(_) | OperationBody::RestoreFootprint(_), None) => {
                return Ok(failure(
                    "the transaction must have a footprint that names the entries",
                ));
            }
            (other, _) => {
                return Ok(failure(format!(
                    "the {} operation cannot be simulated",
                    other.name()
                )));
            }
        };
        simulated.map_or_else(|error| Ok(failure(error)), |data| resources(&data))
    }

    fn invoke(
        &self,
        call: &InvokeHostFunctionOp,
        source: &AccountId,
        params: &Params,
    ) -> Result<Value, Error> {
        let Some(auth_mode) = auth_mode(call, params) else {
            return Ok(failure(
                "authorisation cannot be recorded for a call that already has it",
            ));
        };
        let simulated = match simulate_invoke_host_function_op(
            self.snapshot.clone(),
            self.config,
            &self.margins,
            &self.info,
            call.host_function.clone(),
            auth_mode,
            source,
            random_seed()?,
            true,
        ) {
            Ok(simulated) => simulated,
            Err(error) => return Ok(failure(error)),
        };
        let events = json!({ "events": base64_each(&simulated.diagnostic_events)? });
        let returned = match &simulated.invoke_result {
            Ok(returned) => returned,
            Err(error) => return Ok(merge(failure(format!("{error:?}")), events)),
        };
        let changes = simulated
            .modified_entries
            .iter()
            .filter_map(|diff| state_change(diff).transpose());
        let results = json!({
            "results": [{ "auth": base64_each(&simulated.auth)?, "xdr": base64(returned)? }],
            "stateChanges": changes.collect::<Result<Vec<_>, _>>()?,
        });
        let resources = resources(&simulated.transaction_data.unwrap_or_default())?;
        Ok(merge(merge(resources, results), events))
    }
}

fn is_oversized(footprint: &LedgerFootprint) -> bool {
    footprint.read_only.len() + footprint.read_write.len() > MAX_FOOTPRINT_ENTRIES as usize
}

/// Entries that the call comes with are enforced. Without any, they are recorded.
fn auth_mode(call: &InvokeHostFunctionOp, params: &Params) -> Option<RecordingInvocationAuthMode> {
    let upgraded = params.use_upgraded_auth.unwrap_or(false);
    match (params.auth_mode, call.auth.is_empty()) {
        (Some(AuthMode::Enforce), _) | (None, false) => {
            Some(RecordingInvocationAuthMode::Enforcing(call.auth.to_vec()))
        }
        (Some(AuthMode::Record) | None, true) => {
            Some(RecordingInvocationAuthMode::recording(true, upgraded))
        }
        (Some(AuthMode::RecordAllowNonroot), true) => {
            Some(RecordingInvocationAuthMode::recording(false, upgraded))
        }
        (Some(_), false) => None,
    }
}

/// Nonces are drawn from this, and a nonce can be used only once.
fn random_seed() -> Result<[u8; 32], Error> {
    let mut seed = [0; 32];
    getrandom::getrandom(&mut seed).map_err(|error| Error::Internal(error.to_string()))?;
    Ok(seed)
}

fn resources(data: &SorobanTransactionData) -> Result<Value, Error> {
    Ok(json!({ "transactionData": base64(data)?, "minResourceFee": data.resource_fee.to_string() }))
}

fn failure(reason: impl ToString) -> Value {
    json!({ "error": reason.to_string() })
}

fn state_change(diff: &LedgerEntryDiff) -> Result<Option<Value>, Error> {
    let (kind, entry) = match (&diff.state_before, &diff.state_after) {
        (None, None) => return Ok(None),
        (None, Some(entry)) => ("created", entry),
        (Some(entry), Some(_)) => ("updated", entry),
        (Some(entry), None) => ("deleted", entry),
    };
    Ok(Some(json!({
        "type": kind,
        "key": base64(&entry.to_key())?,
        "before": diff.state_before.as_ref().map(base64).transpose()?,
        "after": diff.state_after.as_ref().map(base64).transpose()?,
    })))
}

/// Archived entries are handed over too: the simulator marks them to be restored.
impl SnapshotSource for Snapshot {
    fn get(&self, key: &Rc<LedgerKey>) -> Result<Option<EntryWithLiveUntil>, HostError> {
        let unreadable = |_| HostError::from((ScErrorType::Storage, ScErrorCode::InternalError));
        let Some(entry) = self.entry(key).map_err(unreadable)? else {
            return Ok(None);
        };
        Ok(Some((
            Rc::new(entry),
            self.live_until(key).map_err(unreadable)?,
        )))
    }
}
