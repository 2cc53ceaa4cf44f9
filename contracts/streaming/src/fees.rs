//! Protocol fees. They are charged once, at creation, on top of the pay.

use payrill_common::{require, token::Holding};
use soroban_sdk::{Address, Env, token::TokenClient};

use crate::{
    error::Error,
    events::FeesSettled,
    limits::MAX_DECIMALS,
    schedule::Schedule,
    shares::{bps_ceil, share_floor},
    storage,
    types::{FeeConfig, Terms},
};

/// What one set of fees comes to under one set of terms.
pub struct Tariff<'a> {
    fees: &'a FeeConfig,
    decimals: u32,
    pub xlm_per_stream: i128,
}

impl<'a> Tariff<'a> {
    pub fn new(env: &Env, fees: &'a FeeConfig, terms: &Terms) -> Result<Self, Error> {
        let paid_ticks = if terms.automatic_withdrawal {
            Schedule::of(terms).ticks()
        } else {
            0
        };
        Ok(Self {
            fees,
            // Only tiers need the token's decimals, and asking costs a call.
            decimals: if fees.fee_tiers.is_empty() {
                0
            } else {
                decimals(env, &terms.token)?
            },
            xlm_per_stream: fees.platform_fee + i128::from(fees.base_fee as u64 * paid_ticks),
        })
    }

    pub fn token_fee_ceil(&self, amount: i128) -> i128 {
        let whole_tokens = (0..self.decimals).fold(amount, |units, _| share_floor(units, 1, 10));
        let mut tiers = self.fees.fee_tiers.iter();
        let tier =
            tiers.find(|tier| tier.min_amount <= whole_tokens && whole_tokens < tier.max_amount);
        bps_ceil(
            amount,
            tier.map_or(self.fees.stream_token_fee, |tier| tier.fee_bps),
        )
    }
}

fn decimals(env: &Env, token: &Address) -> Result<u32, Error> {
    match TokenClient::new(env, token).try_decimals() {
        Ok(Ok(decimals @ ..=MAX_DECIMALS)) => Ok(decimals),
        _ => Err(Error::TokenMisbehaved),
    }
}

/// Passes on a newly `charged` fee and any that waited, and returns how much
/// left. A recipient who cannot receive holds up nobody's payroll.
pub fn try_forward(
    env: &Env,
    recipient: Address,
    token: Address,
    charged: i128,
) -> Result<i128, Error> {
    let due = storage::unpaid_fees(env, &recipient, &token) + charged;
    let paid = Holding::of(env, &token).try_pay(&recipient, due)?;
    storage::set_unpaid_fees(env, &recipient, &token, due - paid);
    FeesSettled {
        recipient,
        token,
        charged,
        paid,
    }
    .publish(env);
    Ok(paid)
}

pub fn claim(env: &Env, recipient: Address, token: Address) -> Result<i128, Error> {
    require(
        storage::unpaid_fees(env, &recipient, &token) > 0,
        Error::NothingDue,
    )?;
    let paid = try_forward(env, recipient, token, 0)?;
    require(paid > 0, Error::TransferFailed)?;
    Ok(paid)
}
