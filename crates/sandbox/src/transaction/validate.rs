//! What the network checks before it takes a transaction, in the order that it checks it.

use stellar_xdr::{
    AccountEntry, InnerTransactionResultResult as Code, Operation, OperationResult, Preconditions,
    PreconditionsV2, ThresholdIndexes, TimeBounds,
};

use super::{operation, signatures::Signatures, submission::Submission};
use crate::{
    Clock, Error, account,
    clock::wall_time,
    draft::Draft,
    entries::Entries,
    halt::{Halt, at_most, ensure, require},
    network::{BASE_FEE, MAX_RESOURCE_FEE},
    soroban::{self, Engine},
};

type Check = Result<(), Halt<Code>>;

/// The outer envelope's own rules. Passes when there is no fee bump.
pub fn fee_bump(draft: &Draft, submission: &Submission) -> Check {
    let Some(bump) = &submission.fee_bump else {
        return Ok(());
    };
    let resource_fee = submission.resource_fee();
    ensure(
        bump.tx.fee >= 0 && (0..=MAX_RESOURCE_FEE).contains(&resource_fee),
        Code::TxMalformed,
    )?;
    let minimum = submission.minimum_inclusion_fee();
    let bid = bump.tx.fee - resource_fee;
    at_most(
        "inclusion fee needed",
        minimum,
        bid,
        Code::TxInsufficientFee,
    )?;
    let inner_bid = i64::from(submission.inner.tx.fee) - resource_fee;
    require(
        i128::from(bid) * i128::from(minimum - i64::from(BASE_FEE))
            >= i128::from(inner_bid) * i128::from(minimum),
        Code::TxInsufficientFee,
        "a fee bump must offer at least as much per operation as the transaction inside",
    )?;

    let payer = draft
        .account(&submission.fee_source())?
        .ok_or(Halt::rule(Code::TxNoAccount))?;
    let mut signatures = Signatures::new(&submission.hash, &bump.signatures);
    ensure(
        signatures.authorise(&payer, ThresholdIndexes::Low),
        Code::TxBadAuth,
    )?;
    can_pay(&payer, bump.tx.fee)?;
    ensure(signatures.all_used(), Code::TxBadAuthExtra)
}

pub fn transaction(engine: &Engine, draft: &Draft, submission: &Submission) -> Check {
    let conditions = conditions(&submission.inner.tx.cond);
    let pays_its_fee = submission.fee_bump.is_none();
    let fee = i64::from(submission.inner.tx.fee);

    well_formed(submission, &conditions)?;
    if let Some(data) = submission.soroban_data() {
        soroban::check_transaction(engine, &submission.inner, data)
            .map_err(|halt| halt.map(|()| Code::TxSorobanInvalid))?;
        if pays_its_fee {
            at_most(
                "resource fee within the whole fee",
                data.resource_fee,
                fee,
                Code::TxSorobanInvalid,
            )?;
        }
    }
    in_bounds(&conditions, draft.clock)?;
    if pays_its_fee {
        let bid = fee - submission.resource_fee();
        at_most(
            "inclusion fee needed",
            submission.minimum_inclusion_fee(),
            bid,
            Code::TxInsufficientFee,
        )?;
    }

    let source = draft
        .account(&submission.source())?
        .ok_or(Halt::rule(Code::TxNoAccount))?;
    in_sequence(
        &source,
        submission.inner.tx.seq_num.0,
        &conditions,
        draft.clock,
    )?;
    let mut signatures = Signatures::new(&submission.inner_hash, &submission.inner.signatures);
    let signed = signatures.authorise(&source, ThresholdIndexes::Low)
        && conditions
            .extra_signers
            .iter()
            .all(|key| signatures.include(key.clone()));
    ensure(signed, Code::TxBadAuth)?;
    if pays_its_fee {
        can_pay(&source, fee)?;
    }
    operations(draft, submission, &mut signatures)?;
    ensure(signatures.all_used(), Code::TxBadAuthExtra)
}

fn conditions(preconditions: &Preconditions) -> PreconditionsV2 {
    match preconditions {
        Preconditions::None => PreconditionsV2::default(),
        Preconditions::Time(bounds) => PreconditionsV2 {
            time_bounds: Some(bounds.clone()),
            ..Default::default()
        },
        Preconditions::V2(conditions) => conditions.clone(),
    }
}

fn well_formed(submission: &Submission, conditions: &PreconditionsV2) -> Check {
    let extra_signers = conditions.extra_signers.as_slice();
    let repeated = matches!(extra_signers, [first, second] if first == second);
    ensure(
        !repeated && !extra_signers.iter().any(account::has_empty_payload),
        Code::TxMalformed,
    )?;
    ensure(
        !submission.operations().is_empty(),
        Code::TxMissingOperation,
    )?;
    require(
        !submission.is_soroban() || submission.operations().len() == 1,
        Code::TxMalformed,
        "a Soroban operation must be alone in its transaction",
    )?;
    require(
        submission.is_soroban() == submission.soroban_data().is_some(),
        Code::TxMalformed,
        "a Soroban transaction, and no other, must declare the resources that simulation gives",
    )?;
    ensure(
        (0..=MAX_RESOURCE_FEE).contains(&submission.resource_fee()),
        Code::TxMalformed,
    )
}

fn in_bounds(conditions: &PreconditionsV2, clock: Clock) -> Check {
    if let Some(bounds) = &conditions.time_bounds {
        // SDKs take their bounds from the wall clock, which an advanced ledger has left behind.
        in_time(bounds, wall_time()).or_else(|_| in_time(bounds, clock.time))?;
    }
    if let Some(bounds) = &conditions.ledger_bounds {
        ensure(bounds.min_ledger <= clock.sequence, Code::TxTooEarly)?;
        ensure(
            bounds.max_ledger == 0 || clock.sequence < bounds.max_ledger,
            Code::TxTooLate,
        )?;
    }
    Ok(())
}

fn in_time(bounds: &TimeBounds, time: u64) -> Check {
    ensure(bounds.min_time.0 <= time, Code::TxTooEarly)?;
    ensure(
        bounds.max_time.0 == 0 || time <= bounds.max_time.0,
        Code::TxTooLate,
    )
}

fn in_sequence(
    source: &AccountEntry,
    given: i64,
    conditions: &PreconditionsV2,
    clock: Clock,
) -> Check {
    let current = source.seq_num.0;
    let follows = match &conditions.min_seq_num {
        Some(minimum) => (minimum.0..given).contains(&current),
        None => current.checked_add(1) == Some(given),
    };
    if !follows || given == account::starting_sequence(clock) {
        let reason = format!("sequence number {given} does not follow the account's, {current}");
        return Err(Halt::because(Code::TxBadSeq, reason));
    }
    let last = account::last_used(source);
    let rested = clock.time.saturating_sub(last.time) >= conditions.min_seq_age.0
        && clock.sequence.saturating_sub(last.sequence) >= conditions.min_seq_ledger_gap;
    ensure(rested, Code::TxBadMinSeqAgeOrGap)
}

fn can_pay(payer: &AccountEntry, fee: i64) -> Check {
    at_most(
        "fee out of the balance above the reserve",
        fee,
        account::spendable(payer),
        Code::TxInsufficientBalance,
    )
}

fn operations(draft: &Draft, submission: &Submission, signatures: &mut Signatures) -> Check {
    let operations = submission.operations();
    for (index, operation) in operations.iter().enumerate() {
        let checked = if is_signed(draft, submission, operation, signatures)? {
            operation::check(submission, operation)
        } else {
            let code = Box::new(OperationResult::OpBadAuth);
            Err(match signatures.exhaustion() {
                Some(reason) => Halt::because(code, reason),
                None => Halt::rule(code),
            })
        };
        let Err(halt) = checked else { continue };
        // The operations that were not at fault are listed as successes.
        let mut results: Vec<_> = operations.iter().map(operation::success).collect();
        return Err(halt.map(|failure| {
            results[index] = *failure;
            Code::TxFailed(results.try_into().unwrap_or_default())
        }));
    }
    Ok(())
}

fn is_signed(
    draft: &Draft,
    submission: &Submission,
    operation: &Operation,
    signatures: &mut Signatures,
) -> Result<bool, Error> {
    let source = submission.source_of(operation);
    Ok(match draft.account(&source)? {
        Some(account) => signatures.authorise(&account, operation::threshold(&operation.body)),
        // An earlier operation may yet create it.
        None => signatures.include(account::master_key(&source)),
    })
}
