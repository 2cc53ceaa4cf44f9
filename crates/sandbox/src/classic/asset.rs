//! Assets, in the form that trustlines name them.

use std::ops::RangeInclusive;

use stellar_xdr::{
    AccountId, Asset, LedgerEntryData, LedgerKeyTrustLine, TrustLineAsset, TrustLineEntry,
};

use crate::{Error, draft::Draft, entries::Entries};

pub fn for_trustline(asset: &Asset) -> TrustLineAsset {
    match asset.clone() {
        Asset::Native => TrustLineAsset::Native,
        Asset::CreditAlphanum4(asset) => TrustLineAsset::CreditAlphanum4(asset),
        Asset::CreditAlphanum12(asset) => TrustLineAsset::CreditAlphanum12(asset),
    }
}

pub fn issuer(asset: &TrustLineAsset) -> Option<&AccountId> {
    match asset {
        TrustLineAsset::CreditAlphanum4(asset) => Some(&asset.issuer),
        TrustLineAsset::CreditAlphanum12(asset) => Some(&asset.issuer),
        TrustLineAsset::Native | TrustLineAsset::PoolShare(_) => None,
    }
}

pub fn is_valid(asset: &TrustLineAsset) -> bool {
    match asset {
        TrustLineAsset::CreditAlphanum4(asset) => is_code(&asset.asset_code.0, 1..=4),
        TrustLineAsset::CreditAlphanum12(asset) => is_code(&asset.asset_code.0, 5..=12),
        TrustLineAsset::Native | TrustLineAsset::PoolShare(_) => true,
    }
}

/// Whether `holder` could have a trustline for the asset.
pub fn can_trust(holder: &AccountId, asset: &TrustLineAsset) -> bool {
    is_valid(asset) && *asset != TrustLineAsset::Native && issuer(asset) != Some(holder)
}

/// Letters and digits, padded with zeroes.
fn is_code(bytes: &[u8], lengths: RangeInclusive<usize>) -> bool {
    let length = bytes
        .iter()
        .take_while(|byte| byte.is_ascii_alphanumeric())
        .count();
    lengths.contains(&length) && bytes[length..].iter().all(|byte| *byte == 0)
}

pub fn trustline(
    draft: &Draft,
    holder: &AccountId,
    asset: &TrustLineAsset,
) -> Result<Option<TrustLineEntry>, Error> {
    let key = LedgerKeyTrustLine {
        account_id: holder.clone(),
        asset: asset.clone(),
    };
    Ok(match draft.entry(&key.into())?.map(|entry| entry.data) {
        Some(LedgerEntryData::Trustline(line)) => Some(line),
        _ => None,
    })
}
