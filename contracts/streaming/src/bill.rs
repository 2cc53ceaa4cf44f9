//! What one call takes from the sender, gathered so that each token moves once.

use payrill_common::token::Holding;
use soroban_sdk::{Address, Env, Map, Vec};

use crate::{error::Error, fees};

pub struct Bill {
    tokens: Vec<Address>,
    totals: Map<Address, i128>,
    /// The part of each total that is fees.
    fees: Map<Address, i128>,
}

impl Bill {
    pub fn new(env: &Env) -> Self {
        Self {
            tokens: Vec::new(env),
            totals: Map::new(env),
            fees: Map::new(env),
        }
    }

    pub fn add(&mut self, token: &Address, deposit: i128, fee: i128) -> Result<(), Error> {
        if !self.tokens.contains(token) {
            self.tokens.push_back(token.clone());
        }
        add_to(&mut self.totals, token, sum(deposit, fee)?)?;
        add_to(&mut self.fees, token, fee)
    }

    pub fn settle(&self, sender: &Address, fee_recipient: &Address) -> Result<(), Error> {
        let env = self.tokens.env();
        for token in self.tokens.iter() {
            let (total, fee) = (
                amount_of(&self.totals, &token),
                amount_of(&self.fees, &token),
            );
            if total > 0 {
                Holding::of(env, &token).collect(sender, total)?;
            }
            if fee > 0 {
                fees::try_forward(env, fee_recipient.clone(), token, fee)?;
            }
        }
        Ok(())
    }
}

fn amount_of(amounts: &Map<Address, i128>, token: &Address) -> i128 {
    amounts.get(token.clone()).unwrap_or(0)
}

fn add_to(amounts: &mut Map<Address, i128>, token: &Address, amount: i128) -> Result<(), Error> {
    amounts.set(token.clone(), sum(amount_of(amounts, token), amount)?);
    Ok(())
}

pub fn sum(a: i128, b: i128) -> Result<i128, Error> {
    a.checked_add(b).ok_or(Error::InvalidAmount)
}
