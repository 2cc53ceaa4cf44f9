//! Paying an account, and creating one by paying it.

use stellar_xdr::{
    AccountEntry, AccountId, Asset, CreateAccountOp, CreateAccountResult, LedgerEntryData,
    PaymentOp, PaymentResult, TrustLineEntry, TrustLineFlags,
};

use super::asset;
use crate::{
    account,
    draft::Draft,
    entries::Entries,
    halt::{Halt, ensure},
};

type Paid = Result<(), Halt<PaymentResult>>;

pub fn check_creation(
    source: &AccountId,
    op: &CreateAccountOp,
) -> Result<(), Halt<CreateAccountResult>> {
    ensure(
        op.starting_balance >= 0 && op.destination != *source,
        CreateAccountResult::Malformed,
    )
}

pub fn create(
    draft: &mut Draft,
    mut source: AccountEntry,
    op: &CreateAccountOp,
) -> Result<(), Halt<CreateAccountResult>> {
    ensure(
        draft.account(&op.destination)?.is_none(),
        CreateAccountResult::AlreadyExist,
    )?;
    let sequence = account::starting_sequence(draft.clock);
    let created = account::new(op.destination.clone(), op.starting_balance, sequence);
    ensure(
        account::spendable(&created) >= 0,
        CreateAccountResult::LowReserve,
    )?;
    ensure(
        account::spendable(&source) >= op.starting_balance,
        CreateAccountResult::Underfunded,
    )?;
    source.balance -= op.starting_balance;
    draft.put_account(source);
    draft.put_account(created);
    Ok(())
}

pub fn check(op: &PaymentOp) -> Paid {
    ensure(
        op.amount > 0 && asset::is_valid(&asset::for_trustline(&op.asset)),
        PaymentResult::Malformed,
    )
}

/// The network credits before it debits, which decides the code when both would fail.
pub fn pay(draft: &mut Draft, source: &AccountId, op: &PaymentOp) -> Paid {
    let destination = op.destination.clone().account_id();
    if op.asset == Asset::Native {
        return pay_lumens(draft, source, &destination, op.amount);
    }
    // An issuer has no trustline: what it pays is minted, and what it is paid is burnt.
    let asset = asset::for_trustline(&op.asset);
    if asset::issuer(&asset) != Some(&destination) {
        ensure(
            draft.account(&destination)?.is_some(),
            PaymentResult::NoDestination,
        )?;
        let mut line = asset::trustline(draft, &destination, &asset)?
            .ok_or(Halt::rule(PaymentResult::NoTrust))?;
        ensure(is_authorised(&line), PaymentResult::NotAuthorized)?;
        ensure(
            op.amount <= line.limit - line.balance,
            PaymentResult::LineFull,
        )?;
        line.balance += op.amount;
        draft.put(LedgerEntryData::Trustline(line));
    }
    if asset::issuer(&asset) != Some(source) {
        let mut line = asset::trustline(draft, source, &asset)?
            .ok_or(Halt::rule(PaymentResult::SrcNoTrust))?;
        ensure(is_authorised(&line), PaymentResult::SrcNotAuthorized)?;
        ensure(op.amount <= line.balance, PaymentResult::Underfunded)?;
        line.balance -= op.amount;
        draft.put(LedgerEntryData::Trustline(line));
    }
    Ok(())
}

fn pay_lumens(draft: &mut Draft, source: &AccountId, destination: &AccountId, amount: i64) -> Paid {
    if source == destination {
        return Ok(());
    }
    let mut receiver = draft
        .account(destination)?
        .ok_or(Halt::rule(PaymentResult::NoDestination))?;
    receiver.balance = receiver
        .balance
        .checked_add(amount)
        .ok_or(Halt::rule(PaymentResult::LineFull))?;
    let mut sender = draft.known_account(source)?;
    ensure(
        amount <= account::spendable(&sender),
        PaymentResult::Underfunded,
    )?;
    sender.balance -= amount;
    draft.put_account(receiver);
    draft.put_account(sender);
    Ok(())
}

fn is_authorised(line: &TrustLineEntry) -> bool {
    line.flags & TrustLineFlags::AuthorizedFlag as u32 != 0
}
