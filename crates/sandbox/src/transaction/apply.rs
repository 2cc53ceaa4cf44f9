//! Applying a valid transaction. Its fee and its sequence number are spent even if it fails.

use std::mem;

use stellar_xdr::{
    AccountId, ExtensionPoint, Hash, InnerTransactionResultResult as Code, OperationMetaV2,
    SignerKey, TransactionMetaV4, Uint256,
};

use super::{operation, submission::Submission};
use crate::{
    Error, account,
    draft::Draft,
    entries::Entries,
    soroban::{Engine, Receipt},
    store::Record,
};

pub fn apply(
    engine: &Engine,
    draft: &mut Draft,
    submission: &Submission,
    place: u32,
) -> Result<Record, Error> {
    let payer = submission.fee_source();
    let fee = submission.fee_up_front();
    credit(draft, &payer, -fee)?;
    draft.finish_step()?;

    use_sequence_number(draft, submission)?;
    use_pre_authorisations(draft, submission)?;
    let tx_changes_before = draft.finish_step()?;

    let mut receipt = match submission.soroban_data() {
        Some(data) => Receipt::open(engine, &submission.inner, data)?,
        None => Receipt::default(),
    };
    let (code, operations) = apply_operations(engine, draft, submission, &mut receipt)?;
    let refund = receipt.refund();
    credit(draft, &payer, refund)?;

    let meta = TransactionMetaV4 {
        tx_changes_before,
        operations: operations.try_into()?,
        soroban_meta: submission.is_soroban().then(|| receipt.meta()),
        diagnostic_events: receipt.diagnostics.try_into()?,
        ..Default::default()
    };
    Ok(Record {
        ledger: draft.clock.sequence,
        place,
        hash: submission.hash.clone(),
        inner_hash: submission.inner_hash.clone(),
        envelope: submission.envelope(),
        result: submission.result(code, fee - refund)?,
        meta,
    })
}

/// Every operation is tried, so that each has a result, and all are undone if any fails.
fn apply_operations(
    engine: &Engine,
    draft: &mut Draft,
    submission: &Submission,
    receipt: &mut Receipt,
) -> Result<(Code, Vec<OperationMetaV2>), Error> {
    let mut attempt = draft.clone();
    let (mut results, mut metas) = (Vec::new(), Vec::new());
    for operation in submission.operations() {
        let mut step = attempt.clone();
        match operation::apply(engine, &mut step, submission, operation, receipt) {
            Ok(result) => {
                results.push(result);
                metas.push(OperationMetaV2 {
                    ext: ExtensionPoint::V0,
                    changes: step.finish_step()?,
                    events: mem::take(&mut receipt.events).try_into()?,
                });
                attempt = step;
            }
            Err(halt) => results.push(*halt.report(&mut receipt.diagnostics)?),
        }
    }
    if metas.len() < results.len() {
        return Ok((Code::TxFailed(results.try_into()?), Vec::new()));
    }
    *draft = attempt;
    Ok((Code::TxSuccess(results.try_into()?), metas))
}

fn credit(draft: &mut Draft, id: &AccountId, amount: i64) -> Result<(), Error> {
    let mut account = draft.known_account(id)?;
    account.balance = account.balance.saturating_add(amount);
    draft.put_account(account);
    Ok(())
}

fn use_sequence_number(draft: &mut Draft, submission: &Submission) -> Result<(), Error> {
    let mut source = draft.known_account(&submission.source())?;
    source.seq_num = submission.inner.tx.seq_num.clone();
    account::set_last_used(&mut source, draft.clock)?;
    draft.put_account(source);
    Ok(())
}

/// A signer that names one transaction is removed once that transaction has run.
fn use_pre_authorisations(draft: &mut Draft, submission: &Submission) -> Result<(), Error> {
    let mut remove = |id: AccountId, hash: &Hash| -> Result<(), Error> {
        let key = SignerKey::PreAuthTx(Uint256(hash.0));
        if let Some(mut account) = draft
            .account(&id)?
            .filter(|account| account::has_signer(account, &key))
        {
            account::set_signer(&mut account, &key, 0)?;
            draft.put_account(account);
        }
        Ok(())
    };
    remove(submission.fee_source(), &submission.hash)?;
    remove(submission.source(), &submission.inner_hash)?;
    for operation in submission.operations() {
        remove(submission.source_of(operation), &submission.inner_hash)?;
    }
    Ok(())
}
