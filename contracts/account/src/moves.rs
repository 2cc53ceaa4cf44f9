//! Every move of money. Each is booked by the token's balance, and by reading the pool again.

use soroban_sdk::{Address, token::TokenClient};

use crate::{error::Error, limits::within_rounding, portfolio::Portfolio};

/// What a withdrawal from pools brought, and what it cost them beyond that and rounding.
#[derive(Default)]
pub struct Proceeds {
    pub amount: i128,
    pub lost: i128,
}

impl Proceeds {
    /// Only `withdraw`, where the owner states a minimum, may take a loss.
    pub fn without_loss(self) -> Result<i128, Error> {
        match self.lost {
            0 => Ok(self.amount),
            _ => Err(Error::PoolShortChanged),
        }
    }
}

impl Portfolio<'_> {
    /// The most that a pool would hold of `total`, given what it would take now.
    ///
    /// One that has lost money takes none. Otherwise it could drain the account
    /// by losing each top-up in turn.
    pub fn ceiling(&self, slot: u32, total: i128) -> i128 {
        let Some(stake) = self.stake(slot) else {
            return 0;
        };
        if self.position(slot).inherited || self.is_impaired(slot) {
            return stake.value;
        }
        let more = stake.room().unwrap_or(total).clamp(0, total - stake.value);
        stake.value + if stake.is_fair_buy(more) { more } else { 0 }
    }

    /// Offers a pool `amount` and returns what it took: nothing if it refuses,
    /// or if its shares would be worth less than their price.
    pub fn supply(&mut self, slot: u32, amount: i128) -> Result<i128, Error> {
        let Some(stake) = self.stake(slot).filter(|stake| stake.is_fair_buy(amount)) else {
            return Ok(0);
        };
        let before = stake.value;
        stake.supply(amount);
        let sent = -self.book_move(slot)?;
        if !within_rounding(sent, self.value(slot).unwrap_or(0) - before) {
            return Err(Error::PoolShortChanged);
        }
        Ok(sent)
    }

    /// Asks a pool for `wanted`, and takes whatever arrives.
    pub fn take(&mut self, slot: u32, wanted: i128) -> Result<Proceeds, Error> {
        let Some(stake) = self.stake(slot) else {
            return Ok(Proceeds::default());
        };
        let before = stake.value;
        stake.withdraw(wanted);
        let amount = self.book_move(slot)?;
        let given_up = before - self.value(slot).unwrap_or(0);
        let lost = if within_rounding(given_up, amount) {
            0
        } else {
            given_up.saturating_sub(amount)
        };
        Ok(Proceeds { amount, lost })
    }

    /// Takes the whole worth of a position out of its pool, or fails.
    pub fn empty(&mut self, slot: u32) -> Result<(), Error> {
        self.take(slot, i128::MAX)?.without_loss()?;
        if self.position(slot).funded {
            return Err(Error::PositionRemains);
        }
        Ok(())
    }

    /// Draws on the pools, in the order they were accepted, until `wanted` is idle or
    /// all have been tried. What one loses on the way is not made up from the next.
    pub fn raise(&mut self, wanted: i128) -> Result<Proceeds, Error> {
        let mut left = wanted;
        for slot in self.slots() {
            if self.book.idle < left {
                left -= self.take(slot, left - self.book.idle)?.lost.min(left);
            }
        }
        Ok(Proceeds {
            amount: left.min(self.book.idle),
            lost: wanted - left,
        })
    }

    /// Sends `amount` and returns what left. A token that charges its sender is
    /// let be: the money is all the owner's, and refusing would only trap it.
    pub fn pay(&mut self, to: &Address, amount: i128) -> Result<i128, Error> {
        if amount == 0 {
            return Ok(0);
        }
        let account = self.env.current_contract_address();
        let sent = TokenClient::new(self.env, &self.asset).try_transfer(&account, to, &amount);
        if sent.is_err() || *to == account {
            return Err(Error::TransferFailed);
        }
        let left = -self.count_idle()?;
        if left < amount {
            return Err(Error::TokenMisbehaved);
        }
        Ok(left)
    }

    /// Books a call to a pool, and returns what came back from it.
    fn book_move(&mut self, slot: u32) -> Result<i128, Error> {
        let received = self.count_idle()?;
        self.forget_stake(slot);
        // Shares that a paused vault prices at nothing are still a position.
        // The dust that a redemption leaves behind is not.
        let untouched = self.position(slot).funded && received == 0;
        let funded = self
            .stake(slot)
            .is_none_or(|stake| stake.value > 0 || (untouched && stake.shares > 0));
        self.edit(slot, |position| {
            position.funded = funded;
            position.sent = position.sent.saturating_sub(received).max(0);
        });
        Ok(received)
    }
}
