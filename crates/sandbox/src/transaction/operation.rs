//! The operations that the sandbox knows, and the code that each is handed to.

use stellar_xdr::{
    ChangeTrustResult, CreateAccountResult, ExtendFootprintTtlResult, Hash,
    InvokeHostFunctionResult, Operation, OperationBody as Body, OperationResult,
    OperationResultTr as Outcome, PaymentResult, RestoreFootprintResult, SetOptionsResult,
    SorobanTransactionData, ThresholdIndexes,
};

use super::submission::Submission;
use crate::{
    Error,
    classic::{options, payment, trust},
    draft::Draft,
    entries::Entries,
    halt::{Halt, ensure},
    network::MAX_SUBENTRIES,
    soroban::{self, Call, Engine, Receipt, archival},
};

type Failure = Halt<Box<OperationResult>>;

pub fn is_supported(body: &Body) -> bool {
    soroban::is_soroban(body)
        || matches!(
            body,
            Body::CreateAccount(_) | Body::Payment(_) | Body::ChangeTrust(_) | Body::SetOptions(_)
        )
}

pub fn threshold(body: &Body) -> ThresholdIndexes {
    match body {
        Body::ExtendFootprintTtl(_) | Body::RestoreFootprint(_) => ThresholdIndexes::Low,
        Body::SetOptions(options) if options::changes_signing(options) => ThresholdIndexes::High,
        _ => ThresholdIndexes::Med,
    }
}

pub fn success(operation: &Operation) -> OperationResult {
    OperationResult::OpInner(match operation.body {
        Body::CreateAccount(_) => Outcome::CreateAccount(CreateAccountResult::Success),
        Body::Payment(_) => Outcome::Payment(PaymentResult::Success),
        Body::ChangeTrust(_) => Outcome::ChangeTrust(ChangeTrustResult::Success),
        Body::SetOptions(_) => Outcome::SetOptions(SetOptionsResult::Success),
        Body::InvokeHostFunction(_) => {
            Outcome::InvokeHostFunction(InvokeHostFunctionResult::Success(Hash::default()))
        }
        Body::ExtendFootprintTtl(_) => {
            Outcome::ExtendFootprintTtl(ExtendFootprintTtlResult::Success)
        }
        Body::RestoreFootprint(_) => Outcome::RestoreFootprint(RestoreFootprintResult::Success),
        _ => return OperationResult::OpNotSupported,
    })
}

/// The rules that need no ledger.
pub fn check(submission: &Submission, operation: &Operation) -> Result<(), Failure> {
    let source = submission.source_of(operation);
    match &operation.body {
        Body::CreateAccount(op) => {
            payment::check_creation(&source, op).map_err(within(Outcome::CreateAccount))
        }
        Body::Payment(op) => payment::check(op).map_err(within(Outcome::Payment)),
        Body::ChangeTrust(op) => trust::check(&source, op).map_err(within(Outcome::ChangeTrust)),
        Body::SetOptions(op) => options::check(&source, op).map_err(within(Outcome::SetOptions)),
        Body::InvokeHostFunction(_) => Ok(()),
        Body::ExtendFootprintTtl(op) => archival::check_extension(declared(submission)?, op)
            .map_err(within(Outcome::ExtendFootprintTtl)),
        Body::RestoreFootprint(_) => archival::check_restoration(declared(submission)?)
            .map_err(within(Outcome::RestoreFootprint)),
        _ => Err(Halt::rule(Box::new(OperationResult::OpNotSupported))),
    }
}

pub fn apply(
    engine: &Engine,
    draft: &mut Draft,
    submission: &Submission,
    operation: &Operation,
    receipt: &mut Receipt,
) -> Result<OperationResult, Failure> {
    let id = submission.source_of(operation);
    let source = draft
        .account(&id)?
        .ok_or_else(|| Halt::rule(Box::new(OperationResult::OpNoAccount)))?;
    match &operation.body {
        Body::CreateAccount(op) => {
            payment::create(draft, source, op).map_err(within(Outcome::CreateAccount))
        }
        Body::Payment(op) => payment::pay(draft, &id, op).map_err(within(Outcome::Payment)),
        Body::ChangeTrust(op) => {
            trust::change(draft, source, op).map_err(within(Outcome::ChangeTrust))
        }
        Body::SetOptions(op) => {
            options::set(draft, source, op).map_err(within(Outcome::SetOptions))
        }
        Body::InvokeHostFunction(op) => {
            let call = Call {
                source: &id,
                operation: op,
                data: declared(submission)?,
                seed: &submission.hash,
            };
            let hash = soroban::invoke(engine, draft, &call, receipt)
                .map_err(within(Outcome::InvokeHostFunction))?;
            return Ok(OperationResult::OpInner(Outcome::InvokeHostFunction(
                InvokeHostFunctionResult::Success(hash),
            )));
        }
        Body::ExtendFootprintTtl(op) => {
            archival::extend(engine, draft, declared(submission)?, op, receipt)
                .map_err(within(Outcome::ExtendFootprintTtl))
        }
        Body::RestoreFootprint(_) => {
            archival::restore(engine, draft, declared(submission)?, receipt)
                .map_err(within(Outcome::RestoreFootprint))
        }
        _ => Err(Halt::rule(Box::new(OperationResult::OpNotSupported))),
    }?;
    let subentries = draft.known_account(&id)?.num_sub_entries;
    ensure(
        subentries <= MAX_SUBENTRIES,
        Box::new(OperationResult::OpTooManySubentries),
    )?;
    Ok(success(operation))
}

fn within<Code>(outcome: fn(Code) -> Outcome) -> impl Fn(Halt<Code>) -> Failure {
    move |halt| halt.map(|code| Box::new(OperationResult::OpInner(outcome(code))))
}

fn declared(submission: &Submission) -> Result<&SorobanTransactionData, Error> {
    submission
        .soroban_data()
        .ok_or_else(|| Error::Internal("no resources were declared".into()))
}
