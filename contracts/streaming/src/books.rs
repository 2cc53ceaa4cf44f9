//! A stream's running totals, and what follows from them.

use payrill_common::require;

use crate::error::Error;

/// None of these is ever negative or above `amount`.
#[derive(Clone, Copy)]
pub struct Books {
    pub amount: i128,
    pub buffer: i128,
    pub deposited: i128,
    /// To all receivers, past and present.
    pub paid: i128,
    pub refunded: i128,
}

impl Books {
    pub fn open(amount: i128, buffer: i128) -> Self {
        Self {
            amount,
            buffer,
            deposited: if buffer == 0 { amount } else { buffer },
            paid: 0,
            refunded: 0,
        }
    }

    /// Earned, funded and not yet paid.
    pub fn payable(&self, earned: i128) -> i128 {
        earned.min(self.deposited) - self.paid
    }

    /// Earned but not funded.
    pub fn arrears(&self, earned: i128) -> i128 {
        (earned - self.deposited).max(0)
    }

    /// Funded, but neither earned nor refunded.
    pub fn unearned(&self, earned: i128) -> i128 {
        (self.deposited - earned).max(0) - self.refunded
    }

    /// What clears the arrears and refills the buffer, within the amount.
    pub fn shortfall(&self, earned: i128) -> i128 {
        let ahead = self.buffer.min(self.amount - earned);
        (earned + ahead - self.deposited).max(0)
    }
}

/// The part of what is `due` that was asked for: all of it by default.
pub fn portion(due: i128, asked: Option<i128>) -> Result<i128, Error> {
    let amount = asked.unwrap_or(due);
    require(asked.is_none() || amount > 0, Error::InvalidAmount)?;
    require(due > 0, Error::NothingDue)?;
    require(amount <= due, Error::ExceedsDue)?;
    Ok(amount)
}
