//! Transfers that are booked by what moved, not by what was asked.

use soroban_sdk::{Address, Env, Executable, token::TokenClient};

/// An account holds under 2^63 of a Stellar asset, so more would be refused for ever.
/// This much fits any that is under half full.
const LARGEST_PART: i128 = 1 << 62;

/// Why money could not be moved. Each contract gives these its own codes.
#[derive(Clone, Copy, Debug, Eq, PartialEq)]
pub enum TransferError {
    /// The token refused: too little balance or allowance, or a frozen holder.
    Refused,
    /// The token moved another amount than it was asked to, or would not say.
    WrongAmount,
}

/// The current contract's holding of one token.
pub struct Holding<'a> {
    token: TokenClient<'a>,
    holder: Address,
}

impl Holding<'_> {
    pub fn of(env: &Env, token: &Address) -> Self {
        Self {
            token: TokenClient::new(env, token),
            holder: env.current_contract_address(),
        }
    }

    pub fn balance(&self) -> Result<i128, TransferError> {
        match self.token.try_balance(&self.holder) {
            Ok(Ok(balance)) if balance >= 0 => Ok(balance),
            _ => Err(TransferError::Refused),
        }
    }

    /// Takes exactly `amount` from `from`, who has authorised the transfer.
    pub fn collect(&self, from: &Address, amount: i128) -> Result<(), TransferError> {
        let before = self.balance()?;
        let sent = self.token.try_transfer(from, &self.holder, &amount);
        self.check_arrival(sent.is_ok(), before, amount)
    }

    /// Takes exactly `amount` out of the allowance that `from` has given.
    pub fn collect_allowed(&self, from: &Address, amount: i128) -> Result<(), TransferError> {
        let before = self.balance()?;
        let holder = &self.holder;
        let sent = self.token.try_transfer_from(holder, from, holder, &amount);
        self.check_arrival(sent.is_ok(), before, amount)
    }

    /// Sends up to `amount` and returns how much left the contract.
    ///
    /// A refusal returns zero, so that one party who cannot receive blocks
    /// nobody else. What is too large for an account leaves a part at a time.
    /// An error means that the token took more than it was asked for, which is
    /// other people's money: the caller must fail the whole call.
    pub fn try_pay(&self, to: &Address, amount: i128) -> Result<i128, TransferError> {
        if amount > 0 {
            self.try_send(to, amount)
        } else {
            Ok(0)
        }
    }

    /// Transfers zero, so that a simulation declares the entries that paying `to` needs.
    pub fn rehearse(&self, to: &Address) -> Result<(), TransferError> {
        self.try_send(to, 0).map(drop)
    }

    /// Like `try_pay`, but calls the token even for an amount of zero.
    pub fn try_send(&self, to: &Address, amount: i128) -> Result<i128, TransferError> {
        // The host's own asset contract moves all or nothing, so it needs no measuring.
        let is_exact =
            self.token.address.executable() == Some(Executable::StellarAsset) && *to != self.holder;
        if is_exact && self.sends(to, amount) {
            return Ok(amount);
        }
        if is_exact && amount > LARGEST_PART {
            return self.try_send(to, LARGEST_PART);
        }
        // Read after a refusal too. A simulation leaves out of its write bytes an
        // entry that only a failed call touched, and the transaction then fails.
        let Ok(before) = self.balance() else {
            return Ok(0);
        };
        if is_exact || !self.sends(to, amount) {
            return Ok(0);
        }
        let moved = before - self.balance_after_transfer()?;
        if (0..=amount).contains(&moved) {
            Ok(moved)
        } else {
            Err(TransferError::WrongAmount)
        }
    }

    /// By now money may have moved, so a failure must not pass for a refusal.
    fn balance_after_transfer(&self) -> Result<i128, TransferError> {
        self.balance().map_err(|_| TransferError::WrongAmount)
    }

    fn sends(&self, to: &Address, amount: i128) -> bool {
        self.token.try_transfer(&self.holder, to, &amount).is_ok()
    }

    fn check_arrival(&self, sent: bool, before: i128, amount: i128) -> Result<(), TransferError> {
        if !sent {
            Err(TransferError::Refused)
        } else if self.balance_after_transfer()? - before == amount {
            Ok(())
        } else {
            Err(TransferError::WrongAmount)
        }
    }
}
