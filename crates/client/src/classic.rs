//! Classic operations, for [`Client::send_classic`](crate::Client::send_classic).

use crate::ledger::account_id;
use crate::xdr::{
    AlphaNum4, AlphaNum12, Asset, AssetCode, ChangeTrustAsset, ChangeTrustOp, CreateAccountOp,
    OperationBody, PaymentOp,
};
use crate::{Address, Error, Result};

/// Reads `CODE:ISSUER`, or `native` for XLM.
pub fn asset(text: &str) -> Result<Asset> {
    if text == "native" {
        return Ok(Asset::Native);
    }
    let parse = || {
        let (code, issuer) = text.split_once(':')?;
        let issuer = issuer.parse().ok()?;
        if code.is_empty() || !code.bytes().all(|byte| byte.is_ascii_alphanumeric()) {
            return None;
        }
        Some(match code.parse().ok()? {
            AssetCode::CreditAlphanum4(asset_code) => {
                Asset::CreditAlphanum4(AlphaNum4 { asset_code, issuer })
            }
            AssetCode::CreditAlphanum12(asset_code) => {
                Asset::CreditAlphanum12(AlphaNum12 { asset_code, issuer })
            }
        })
    };
    parse().ok_or(Error::Input(
        "an asset is written CODE:ISSUER, or `native` for XLM".into(),
    ))
}

/// Creates an account that holds `stroops` of XLM.
pub fn create_account(account: &Address, stroops: i64) -> Result<OperationBody> {
    Ok(OperationBody::CreateAccount(CreateAccountOp {
        destination: account_id(account)?,
        starting_balance: stroops,
    }))
}

/// Lets the signer hold up to `limit` of an asset. A limit of 0 removes the trustline.
pub fn change_trust(asset: &Asset, limit: i64) -> OperationBody {
    let line = match asset.clone() {
        Asset::Native => ChangeTrustAsset::Native,
        Asset::CreditAlphanum4(credit) => ChangeTrustAsset::CreditAlphanum4(credit),
        Asset::CreditAlphanum12(credit) => ChangeTrustAsset::CreditAlphanum12(credit),
    };
    OperationBody::ChangeTrust(ChangeTrustOp { line, limit })
}

pub fn payment(to: &Address, asset: &Asset, amount: i64) -> Result<OperationBody> {
    Ok(OperationBody::Payment(PaymentOp {
        destination: account_id(to)?.into(),
        asset: asset.clone(),
        amount,
    }))
}
