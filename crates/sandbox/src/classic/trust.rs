//! Opening, resizing and closing a trustline.

use stellar_xdr::{
    AccountEntry, AccountFlags, AccountId, ChangeTrustAsset, ChangeTrustOp, ChangeTrustResult,
    LedgerEntryData, TrustLineAsset, TrustLineEntry, TrustLineEntryExt, TrustLineFlags,
};

use super::asset;
use crate::{
    account,
    draft::Draft,
    entries::Entries,
    halt::{Halt, ensure},
};

type Checked<T = ()> = Result<T, Halt<ChangeTrustResult>>;

pub fn check(source: &AccountId, op: &ChangeTrustOp) -> Checked {
    ensure(
        op.limit >= 0 && asset::can_trust(source, &asset_of(op)?),
        ChangeTrustResult::Malformed,
    )
}

pub fn change(draft: &mut Draft, mut source: AccountEntry, op: &ChangeTrustOp) -> Checked {
    let asset = asset_of(op)?;
    let Some(mut line) = asset::trustline(draft, &source.account_id, &asset)? else {
        return open(draft, source, asset, op.limit);
    };
    ensure(op.limit >= line.balance, ChangeTrustResult::InvalidLimit)?;
    if op.limit == 0 {
        source.num_sub_entries -= 1;
        draft.put_account(source);
        draft.remove(line.to_key().into())?;
    } else {
        line.limit = op.limit;
        draft.put(LedgerEntryData::Trustline(line));
    }
    Ok(())
}

fn open(draft: &mut Draft, mut holder: AccountEntry, asset: TrustLineAsset, limit: i64) -> Checked {
    ensure(limit > 0, ChangeTrustResult::InvalidLimit)?;
    let issuer = asset::issuer(&asset)
        .map(|id| draft.account(id))
        .transpose()?
        .flatten();
    let flags = starting_flags(&issuer.ok_or(Halt::rule(ChangeTrustResult::NoIssuer))?);
    holder.num_sub_entries += 1;
    ensure(
        account::spendable(&holder) >= 0,
        ChangeTrustResult::LowReserve,
    )?;
    draft.put(LedgerEntryData::Trustline(TrustLineEntry {
        account_id: holder.account_id.clone(),
        asset,
        balance: 0,
        limit,
        flags,
        ext: TrustLineEntryExt::V0,
    }));
    draft.put_account(holder);
    Ok(())
}

fn starting_flags(issuer: &AccountEntry) -> u32 {
    let mut flags = 0;
    if issuer.flags & AccountFlags::RequiredFlag as u32 == 0 {
        flags |= TrustLineFlags::AuthorizedFlag as u32;
    }
    if issuer.flags & AccountFlags::ClawbackEnabledFlag as u32 != 0 {
        flags |= TrustLineFlags::TrustlineClawbackEnabledFlag as u32;
    }
    flags
}

fn asset_of(op: &ChangeTrustOp) -> Checked<TrustLineAsset> {
    match op.line.clone() {
        ChangeTrustAsset::Native => Ok(TrustLineAsset::Native),
        ChangeTrustAsset::CreditAlphanum4(asset) => Ok(TrustLineAsset::CreditAlphanum4(asset)),
        ChangeTrustAsset::CreditAlphanum12(asset) => Ok(TrustLineAsset::CreditAlphanum12(asset)),
        ChangeTrustAsset::PoolShare(_) => Err(Halt::because(
            ChangeTrustResult::Malformed,
            "the sandbox has no liquidity pools",
        )),
    }
}
