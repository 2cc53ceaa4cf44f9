//! Holding a sheet against the token that it is to be paid in.

use payrill_client::xdr::Asset;
use payrill_sheet::Payroll;

use crate::amount::Currency;
use crate::engine::Engine;
use crate::error::Result;
use crate::remedy::{Remark, Remedy};
use crate::token::{issuer, poses_as_xlm};

impl Engine {
    /// Refuses a sheet that names another token, and warns of one in another currency.
    pub(crate) fn check_sheet(&self, sheet: &Payroll, token: &Currency) -> Result<Option<Remark>> {
        if let Some(named) = &sheet.token {
            let asset = self.client.classic_asset(&token.contract)?;
            ensure!(
                admits(named, token, asset),
                Refused(
                    "the sheet is in {named}, but would be paid in {}",
                    token.symbol
                ),
                Remedy::NameToken
            );
            return Ok(None);
        }
        let currency = sheet.currency.as_deref();
        Ok(currency.and_then(|named| other_currency(named, token)))
    }
}

/// Whether the token that a sheet names may be this one, whose Stellar asset is given.
pub(crate) fn admits(named: &payrill_sheet::Token, token: &Currency, asset: Option<Asset>) -> bool {
    let issuer = asset.and_then(issuer).map(|issuer| issuer.to_string());
    // Only XLM itself may pass for XLM.
    let code = if poses_as_xlm(&token.code) {
        &token.symbol
    } else {
        &token.code
    };
    named.admits(code, issuer.as_deref(), &token.address().to_string())
}

fn other_currency(named: &str, token: &Currency) -> Option<Remark> {
    let code = match named {
        "$" | "US$" => "USD".into(),
        "€" => "EUR".into(),
        "£" => "GBP".into(),
        other => other.to_uppercase(),
    };
    let symbol = &token.symbol;
    (!token.code.to_uppercase().contains(&code)).then(|| {
        format!("the sheet is in {named}, but its figures are paid in {symbol}, unconverted").into()
    })
}
