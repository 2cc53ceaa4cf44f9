//! A SEP-56 vault's state, and the metrics that follow from it.

use super::metrics::{MAX_RISK, Metrics};
use crate::token::Token;
use crate::{Address, Client, Result};

const YEAR: f64 = 31_536_000.0;

/// A smaller fall in the share price is a dip. An account has the same tolerance.
const LOSS: f64 = -0.001;

const BASE_RISK: u32 = 30;

contract! {
    /// What a reporter reads of a SEP-56 vault, and how it is supplied.
    pub struct Sep56Vault {
        fn query_asset() -> Address;
        fn total_assets() -> i128;
        fn total_supply() -> i128;
        fn convert_to_assets(shares: i128) -> i128;
        fn balance(holder: &Address) -> i128;
        fn preview_redeem(shares: i128) -> i128;
        fn max_redeem(owner: &Address) -> i128;
        fn deposit(assets: i128, receiver: &Address, from: &Address, operator: &Address) -> i128;
    }
}

/// A vault at one time.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct VaultState {
    /// Assets per share, both in their smallest units.
    pub share_price: f64,
    pub total_assets: i128,
    /// The assets that the vault holds itself.
    pub cash: i128,
    /// The part of a holder's shares that it would redeem now. It is 1 until it is set
    /// from [`Sep56Vault::redeemable`], since a vault says this only of a given holder.
    pub redeemable: f64,
}

impl Sep56Vault {
    pub fn state(&self, client: &Client, asset: &Address) -> Result<VaultState> {
        // Pricing all the shares at once loses the least to rounding.
        let shares = client.read(self.total_supply())?.max(1);
        Ok(VaultState {
            share_price: client.read(self.convert_to_assets(shares))? as f64 / shares as f64,
            total_assets: client.read(self.total_assets())?,
            cash: client.read(Token(asset.clone()).balance(&self.0))?,
            redeemable: 1.0,
        })
    }

    /// The part of `holder`'s shares that the vault would redeem now, if they are worth anything.
    pub fn redeemable(&self, client: &Client, holder: &Address) -> Result<Option<f64>> {
        let shares = client.read(self.balance(holder))?;
        if shares <= 0 || client.read(self.convert_to_assets(shares))? <= 0 {
            return Ok(None);
        }
        let most = client.read(self.max_redeem(holder))?;
        Ok(Some((most as f64 / shares as f64).clamp(0.0, 1.0)))
    }
}

impl VaultState {
    /// What `payrill oracle report` sends, by the formulas in docs/oracle.md. A vault
    /// states no rate, so this needs its share price of `seconds` ago.
    pub fn metrics(&self, earlier_price: f64, seconds: u64) -> Metrics {
        let growth = if earlier_price > 0.0 {
            self.share_price / earlier_price - 1.0
        } else {
            0.0
        };
        let liquid = (self.cash as f64 / self.total_assets.max(1) as f64).min(self.redeemable);
        let base_risk = if growth < LOSS { MAX_RISK } else { BASE_RISK };
        let apr = growth * YEAR / seconds.max(1) as f64;
        Metrics::rounded(apr, liquid, base_risk, self.total_assets)
    }
}
