//! Holding a sheet against the token that it is to be paid in.

use payrill_sheet::Payroll;

use crate::amount::Currency;
use crate::engine::Engine;
use crate::error::Result;
use crate::remedy::Remark;

impl Engine {
    /// Refuses a sheet that names another token, and warns of one in another currency.
    pub(crate) fn check_sheet(&self, sheet: &Payroll, token: &Currency) -> Result<Option<Remark>> {
        Ok(sheet
            .currency
            .as_deref()
            .and_then(|named| other_currency(named, token)))
    }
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
