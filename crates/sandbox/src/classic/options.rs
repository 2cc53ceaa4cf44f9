//! Setting an account's signers, thresholds and issuer flags.

use stellar_xdr::{
    AccountEntry, AccountFlags, AccountId, MASK_ACCOUNT_FLAGS_V17, SetOptionsOp, SetOptionsResult,
    Signer,
};

use crate::{
    account,
    draft::Draft,
    entries::Entries,
    halt::{Halt, ensure},
};

type Checked = Result<(), Halt<SetOptionsResult>>;

const MAX_WEIGHT: u32 = u8::MAX as u32;

pub fn changes_signing(op: &SetOptionsOp) -> bool {
    op.signer.is_some() || thresholds(op).iter().any(Option::is_some)
}

pub fn check(source: &AccountId, op: &SetOptionsOp) -> Checked {
    let (set, clear) = flags(op);
    ensure(
        u64::from(set | clear) & !u64::from(MASK_ACCOUNT_FLAGS_V17) == 0,
        SetOptionsResult::UnknownFlag,
    )?;
    ensure(set & clear == 0, SetOptionsResult::BadFlags)?;
    let in_range = thresholds(op)
        .into_iter()
        .flatten()
        .all(|weight| weight <= MAX_WEIGHT);
    ensure(in_range, SetOptionsResult::ThresholdOutOfRange)?;
    if let Some(Signer { key, weight }) = &op.signer {
        let empty = account::has_empty_payload(key);
        ensure(
            *key != account::master_key(source) && *weight <= MAX_WEIGHT && !empty,
            SetOptionsResult::BadSigner,
        )?;
    }
    let mut domain = op.home_domain.iter().flat_map(|domain| domain.iter());
    ensure(
        domain.all(|byte| (b' '..=b'~').contains(byte)),
        SetOptionsResult::InvalidHomeDomain,
    )
}

pub fn set(draft: &mut Draft, mut account: AccountEntry, op: &SetOptionsOp) -> Checked {
    if let Some(destination) = &op.inflation_dest {
        ensure(
            draft.account(destination)?.is_some(),
            SetOptionsResult::InvalidInflation,
        )?;
        account.inflation_dest = Some(destination.clone());
    }
    set_flags(&mut account, op)?;
    if let Some(domain) = &op.home_domain {
        account.home_domain = domain.clone();
    }
    for (current, wanted) in account.thresholds.0.iter_mut().zip(thresholds(op)) {
        *current = wanted
            .and_then(|weight| weight.try_into().ok())
            .unwrap_or(*current);
    }
    if let Some(signer) = &op.signer {
        set_signer(&mut account, signer)?;
    }
    draft.put_account(account);
    Ok(())
}

fn set_flags(account: &mut AccountEntry, op: &SetOptionsOp) -> Checked {
    let has = |flags: u32, flag: AccountFlags| flags & flag as u32 != 0;
    let (set, clear) = flags(op);
    ensure(
        set | clear == 0 || !has(account.flags, AccountFlags::ImmutableFlag),
        SetOptionsResult::CantChange,
    )?;
    account.flags = (account.flags & !clear) | set;
    ensure(
        !has(account.flags, AccountFlags::ClawbackEnabledFlag)
            || has(account.flags, AccountFlags::RevocableFlag),
        SetOptionsResult::AuthRevocableRequired,
    )
}

fn set_signer(account: &mut AccountEntry, signer: &Signer) -> Checked {
    let is_new = signer.weight > 0 && !account::has_signer(account, &signer.key);
    let has_room = account.signers.len() < account.signers.max_len();
    ensure(!is_new || has_room, SetOptionsResult::TooManySigners)?;
    account::set_signer(account, &signer.key, signer.weight)?;
    ensure(
        !is_new || account::spendable(account) >= 0,
        SetOptionsResult::LowReserve,
    )
}

/// The flags to set and the flags to clear.
fn flags(op: &SetOptionsOp) -> (u32, u32) {
    (op.set_flags.unwrap_or(0), op.clear_flags.unwrap_or(0))
}

/// In the order that an account stores them.
fn thresholds(op: &SetOptionsOp) -> [Option<u32>; 4] {
    [
        op.master_weight,
        op.low_threshold,
        op.med_threshold,
        op.high_threshold,
    ]
}
