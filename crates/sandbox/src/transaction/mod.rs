//! A transaction's way into the ledger: validated, charged, applied and recorded.

mod apply;
mod operation;
mod signatures;
mod submission;
mod validate;

pub use signatures::hint;
use stellar_xdr::{DiagnosticEvent, OperationBody, TransactionResult};
pub use submission::{Submission, plain_result};

use crate::{
    Clock, Error, codec,
    draft::Draft,
    soroban::Engine,
    store::{Record, Writer},
};

pub enum Verdict {
    /// It is in a ledger and has paid its fee, though it may have failed.
    Included(Box<Record>),
    /// It is not valid, and changed nothing.
    Refused(TransactionResult, Vec<DiagnosticEvent>),
    /// It waits for the next ledger.
    Queued,
    /// It was already waiting.
    Duplicate,
    TryAgainLater,
}

/// Gives the transaction a ledger of its own, if it is valid.
pub fn submit(engine: &Engine, writer: Writer, submission: &Submission) -> Result<Verdict, Error> {
    let mut draft = Draft::after(&writer.snapshot)?;
    if let Some(refusal) = refusal(engine, &draft, submission)? {
        return Ok(refusal);
    }
    let record = apply::apply(engine, &mut draft, submission, 1)?;
    let (clock, changes) = (draft.clock, draft.into_changes());
    writer.close(clock, std::slice::from_ref(&record), &changes)?;
    Ok(Verdict::Included(Box::new(record)))
}

/// Closes a ledger with those of the transactions that are still valid when their turn comes.
pub fn close(
    engine: &Engine,
    writer: Writer,
    clock: Clock,
    waiting: &[Submission],
) -> Result<(), Error> {
    let mut draft = Draft::at(&writer.snapshot, clock);
    let mut records = Vec::new();
    for submission in waiting {
        if refusal(engine, &draft, submission)?.is_none() {
            let place = codec::count(records.len()) + 1;
            records.push(apply::apply(engine, &mut draft, submission, place)?);
        }
    }
    let changes = draft.into_changes();
    writer.close(clock, &records, &changes)
}

/// The name of the first operation that the sandbox cannot apply.
pub fn unsupported_operation(submission: &Submission) -> Option<&'static str> {
    let mut bodies = submission
        .operations()
        .iter()
        .map(|operation| &operation.body);
    bodies
        .find(|body| !operation::is_supported(body))
        .map(OperationBody::name)
}

pub fn refusal(
    engine: &Engine,
    draft: &Draft,
    submission: &Submission,
) -> Result<Option<Verdict>, Error> {
    let fee = submission.fee_up_front();
    let mut diagnostics = Vec::new();
    let result = if let Err(halt) = validate::fee_bump(draft, submission) {
        plain_result(&halt.report(&mut diagnostics)?, fee)?
    } else if let Err(halt) = validate::transaction(engine, draft, submission) {
        submission.result(halt.report(&mut diagnostics)?, fee)?
    } else {
        return Ok(None);
    };
    Ok(Some(Verdict::Refused(result, diagnostics)))
}
