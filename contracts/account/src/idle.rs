//! The tokens that the account holds itself. Every move is booked by counting them again.

use payrill_common::{require, token::Holding};
use soroban_sdk::{Address, token::TokenClient};

use crate::error::Error;

pub struct Idle {
    asset: Address,
    pub amount: i128,
}

impl Idle {
    pub fn new(asset: Address, amount: i128) -> Self {
        Self { asset, amount }
    }

    /// Asks the token for the balance, and returns by how much it rose.
    pub fn recount(&mut self) -> Result<i128, Error> {
        let before = self.amount;
        self.amount = Holding::of(self.asset.env(), &self.asset).balance()?;
        Ok(self.amount - before)
    }

    /// Sends `amount` and returns what left. A token that charges its sender is
    /// let be: the money is all the owner's, and refusing would only trap it.
    pub fn pay(&mut self, to: &Address, amount: i128) -> Result<i128, Error> {
        if amount == 0 {
            return Ok(0);
        }
        let env = self.asset.env();
        let account = env.current_contract_address();
        let sent = TokenClient::new(env, &self.asset).try_transfer(&account, to, &amount);
        require(sent.is_ok() && *to != account, Error::TransferFailed)?;
        let left = -self.recount()?;
        require(left >= amount, Error::TokenMisbehaved)?;
        Ok(left)
    }
}
