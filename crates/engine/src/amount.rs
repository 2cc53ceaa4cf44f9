//! Amounts and percentages, as people write them.

use payrill_client::Address;
use payrill_client::token::Token;
use payrill_sheet::{format_amount, parse_amount};

use crate::error::Result;
use crate::words::group_thousands;

pub const WHOLE_BPS: u32 = 10_000;
const XLM_DECIMALS: u32 = 7;

/// A token, with what it takes to read and show its amounts.
#[derive(Clone, Debug)]
pub struct Currency {
    pub contract: Token,
    /// What to call it: `XLM`, `USDC`, or `USDC:GB3N…C4L5` for one that only says it is.
    pub symbol: String,
    /// What it calls itself, which proves nothing.
    pub code: String,
    pub decimals: u32,
}

impl Currency {
    pub fn address(&self) -> &Address {
        &self.contract.0
    }

    /// Reads `1200.5` into the token's smallest unit.
    pub fn parse(&self, text: &str) -> Result<i128> {
        parse_amount(text, self.decimals).map_err(|cause| {
            error!(Invalid(
                "`{text}` is not an amount of {}: {cause}",
                self.symbol
            ))
        })
    }

    /// `1200.5`, for programs.
    pub fn plain(&self, units: i128) -> String {
        format_amount(units, self.decimals)
    }

    /// As [`Self::plain`], with at least `places` decimals.
    pub fn exact(&self, units: i128, places: usize) -> String {
        figure(units, self.decimals, places).replace(',', "")
    }

    /// `1,200.50`, for a table.
    pub fn figure(&self, units: i128) -> String {
        figure(units, self.decimals, 2)
    }

    /// `1,200.50 USDC`, for a sentence.
    pub fn show(&self, units: i128) -> String {
        format!("{} {}", self.figure(units), self.symbol)
    }

    /// The fewest decimal places that show all of these exactly.
    pub fn places(&self, amounts: impl IntoIterator<Item = i128>) -> usize {
        let places = |units| {
            self.plain(units)
                .split_once('.')
                .map_or(0, |(_, fraction)| fraction.len())
        };
        amounts.into_iter().map(places).max().unwrap_or(0)
    }
}

pub fn xlm(stroops: impl Into<i128>) -> String {
    format!("{} XLM", figure(stroops.into(), XLM_DECIMALS, 2))
}

/// An estimate, rounded up to the hundredth.
pub fn xlm_ceil(stroops: i128) -> String {
    xlm((stroops + 99_999) / 100_000 * 100_000)
}

/// An exact amount with thousands separators and at least `places` decimals, if the token has them.
pub fn figure(units: i128, decimals: u32, places: usize) -> String {
    let plain = format_amount(units, decimals);
    let (whole, fraction) = plain.split_once('.').unwrap_or((&plain, ""));
    let places = places.min(decimals as usize);
    let figure = format!("{}.{fraction:0<places$}", group_thousands(whole));
    figure.trim_end_matches('.').to_owned()
}

/// Reads `20` or `12.5%` into basis points.
pub fn parse_percent(text: &str) -> Result<u32> {
    let number = text.trim().trim_end_matches('%').trim_end();
    let bps = parse_amount(number, 2).map_err(|_| {
        error!(Invalid(
            "a percentage is a number from 0 to 100 with at most two decimals"
        ))
    })?;
    let bps = u32::try_from(bps).ok().filter(|bps| *bps <= WHOLE_BPS);
    bps.ok_or_else(|| error!(Invalid("a percentage cannot be above 100")))
}

pub fn show_percent(bps: u32) -> String {
    format!("{}%", format_amount(bps.into(), 2))
}

/// `bps` of an amount that is not negative, rounded up.
pub fn share_ceil(amount: i128, bps: u32) -> i128 {
    let (whole, bps) = (i128::from(WHOLE_BPS), i128::from(bps));
    amount / whole * bps + (amount % whole * bps + whole - 1) / whole
}

pub fn sum(amounts: impl IntoIterator<Item = i128>) -> Result<i128> {
    let total = amounts.into_iter().try_fold(0, i128::checked_add);
    total.ok_or_else(|| error!(Invalid("the amounts add up to more than a token can hold")))
}
