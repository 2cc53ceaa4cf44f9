//! What a contract's automatic top-ups may take from an account.

use std::fmt;

use payrill_client::Address;

use crate::amount::Currency;
use crate::engine::Engine;
use crate::error::Result;
use crate::plan::Plan;
use crate::time::{DAY, SECONDS_PER_LEDGER};

/// An allowance that has been given.
#[derive(Clone, Debug)]
pub struct Allowance {
    pub token: Currency,
    pub amount: i128,
    pub days: u64,
}

/// Approves an amount for as long as the network lets an allowance live.
pub fn approve(
    engine: &Engine,
    owner: &Address,
    spender: &Address,
    token: Currency,
    amount: i128,
) -> Result<Plan<Allowance>> {
    let ledgers = engine.client.max_ttl()?.saturating_sub(1);
    let expiry = engine
        .client
        .latest_ledger()?
        .sequence
        .saturating_add(ledgers);
    let days = (u64::from(ledgers) * SECONDS_PER_LEDGER).div_ceil(DAY);
    let call = token.contract.approve(owner, spender, amount, expiry);
    Ok(Plan::call(owner, call).map(move |_, ()| {
        Ok(Allowance {
            token,
            amount,
            days,
        })
    }))
}

impl fmt::Display for Allowance {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (amount, days) = (self.token.show(self.amount), self.days);
        write!(
            f,
            "Automatic top-ups may take up to {amount} in the next {days} days or so."
        )
    }
}
