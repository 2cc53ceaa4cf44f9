//! One asset's money for the length of a call: its book, and every move into or out of it.

use core::cell::OnceCell;

use payrill_common::token::Holding;
use soroban_sdk::{Address, Env, token::TokenClient};

use crate::{
    error::Error,
    limits::{MAX_ASSETS, MAX_POOLS, within_rounding},
    pools::Stake,
    storage::{self, Book, Position},
};

pub struct Portfolio<'a> {
    pub env: &'a Env,
    pub asset: Address,
    pub book: Book,
    /// Whether the account keeps a book on the asset. Stray tokens can leave without one.
    tracked: bool,
    /// Each pool is read when first needed, and again after each move.
    stakes: [OnceCell<Option<Stake>>; MAX_POOLS],
}

/// What came out of a pool.
pub struct Taken {
    pub received: i128,
    /// Whether that is all that the position lost.
    pub fair: bool,
}

impl<'a> Portfolio<'a> {
    /// Opens any token.
    pub fn open(env: &'a Env, asset: Address) -> Result<Self, Error> {
        let mut portfolio = Self::as_booked(env, asset);
        portfolio.book_arrivals()?;
        Ok(portfolio)
    }

    /// Opens an asset that the account keeps a book on.
    pub fn open_tracked(env: &'a Env, asset: Address) -> Result<Self, Error> {
        if !storage::books(env).contains_key(asset.clone()) {
            return Err(Error::UnknownAsset);
        }
        Self::open(env, asset)
    }

    /// The book alone, without a call to the token.
    pub fn as_booked(env: &'a Env, asset: Address) -> Self {
        let stored = storage::books(env).get(asset.clone());
        Self {
            env,
            asset,
            tracked: stored.is_some(),
            book: stored.unwrap_or_else(|| Book::blank(env)),
            stakes: Default::default(),
        }
    }

    /// Counts what was sent to the account as principal.
    pub fn book_arrivals(&mut self) -> Result<(), Error> {
        // A fall is a clawback, which shows as a loss.
        let arrived = self.count_idle()?.max(0);
        self.book.principal = self.book.principal.saturating_add(arrived);
        Ok(())
    }

    /// Starts a book on the asset if there is none.
    pub fn track(&mut self) -> Result<(), Error> {
        if !self.tracked && storage::books(self.env).len() >= MAX_ASSETS {
            return Err(Error::TooManyAssets);
        }
        self.tracked = true;
        Ok(())
    }

    /// An asset with no money and no pool gives up its place.
    pub fn save(self) {
        if !self.tracked {
            return;
        }
        let mut books = storage::books(self.env);
        if self.book.idle == 0 && self.book.positions.is_empty() {
            books.remove(self.asset.clone());
        } else {
            books.set(self.asset.clone(), self.book);
        }
        storage::set_books(self.env, &books);
    }

    pub fn slots(&self) -> core::ops::Range<u32> {
        0..self.book.positions.len()
    }

    pub fn slot_of(&self, pool: &Address) -> Result<u32, Error> {
        let found = self
            .slots()
            .find(|slot| self.position(*slot).address == *pool);
        found.ok_or(Error::PoolNotAccepted)
    }

    pub fn position(&self, slot: u32) -> Position {
        self.book.positions.get_unchecked(slot)
    }

    pub fn edit(&mut self, slot: u32, change: impl FnOnce(&mut Position)) {
        let mut position = self.position(slot);
        change(&mut position);
        self.book.positions.set(slot, position);
    }

    /// Nothing if the pool does not answer. A pool that is left out is not even asked.
    pub fn stake(&self, slot: u32) -> Option<&Stake> {
        let read = || {
            let position = Some(self.position(slot)).filter(|position| !position.left_out)?;
            Stake::read(self.env, position.pool(&self.asset))
        };
        self.stakes.get(slot as usize)?.get_or_init(read).as_ref()
    }

    pub fn value(&self, slot: u32) -> Option<i128> {
        self.stake(slot).map(|stake| stake.value)
    }

    /// Idle funds and every readable position.
    pub fn total(&self) -> i128 {
        let values = self.slots().filter_map(|slot| self.value(slot));
        values.fold(self.book.idle, i128::saturating_add)
    }

    /// Offers a pool up to `offer` and returns what it took: nothing if it
    /// refuses, or if its shares would be worth less than their price.
    pub fn supply(&mut self, slot: u32, offer: i128) -> Result<i128, Error> {
        let Some(stake) = self.stake(slot) else {
            return Ok(0);
        };
        let (before, amount) = (stake.value, offer.min(stake.room().unwrap_or(offer)));
        let worth = stake.quote(amount).unwrap_or(0);
        if worth <= 0 || !within_rounding(amount, worth) {
            return Ok(0);
        }
        stake.supply(amount);
        let sent = -self.book_move(slot)?;
        if !within_rounding(sent, self.value(slot).unwrap_or(0) - before) {
            return Err(Error::PoolShortChanged);
        }
        Ok(sent)
    }

    /// Asks a pool for `amount` and returns what arrived, which may be nothing.
    pub fn take(&mut self, slot: u32, amount: i128) -> Result<Taken, Error> {
        let Some(stake) = self.stake(slot) else {
            return Ok(Taken {
                received: 0,
                fair: true,
            });
        };
        let before = stake.value;
        stake.withdraw(amount);
        let received = self.book_move(slot)?;
        let fair = within_rounding(before - self.value(slot).unwrap_or(0), received);
        Ok(Taken { received, fair })
    }

    /// Takes everything out of a pool, or fails.
    pub fn empty(&mut self, slot: u32) -> Result<(), Error> {
        self.take(slot, i128::MAX)?;
        if self.position(slot).funded {
            return Err(Error::PositionRemains);
        }
        Ok(())
    }

    /// Draws on the pools, in the order they were accepted, until `amount` is idle
    /// or all have been tried. Returns as much of `amount` as is idle then.
    pub fn raise(&mut self, amount: i128) -> Result<i128, Error> {
        for slot in self.slots() {
            if self.book.idle < amount {
                self.take(slot, amount - self.book.idle)?;
            }
        }
        Ok(amount.min(self.book.idle))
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

    /// Books a call to a pool by what the token says came back from it.
    fn book_move(&mut self, slot: u32) -> Result<i128, Error> {
        let received = self.count_idle()?;
        self.stakes[slot as usize].take();
        let funded = self.value(slot) != Some(0);
        self.edit(slot, |position| {
            position.funded = funded;
            position.sent = position.sent.saturating_sub(received).max(0);
        });
        Ok(received)
    }

    /// Books the token's balance and returns by how much it rose.
    fn count_idle(&mut self) -> Result<i128, Error> {
        let before = self.book.idle;
        self.book.idle = Holding::of(self.env, &self.asset).balance()?;
        Ok(self.book.idle - before)
    }
}
