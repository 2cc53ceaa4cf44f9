//! One asset's money for the length of a call: its book, and what its pools say.

use core::cell::OnceCell;

use payrill_common::token::Holding;
use soroban_sdk::{Address, Env};

use crate::{
    error::Error,
    limits::{MAX_ASSETS, MAX_POOLS, is_impaired},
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

impl<'a> Portfolio<'a> {
    /// Opens any token.
    pub fn open(env: &'a Env, asset: Address) -> Result<Self, Error> {
        if !is_contract(&asset) {
            return Err(Error::InvalidAsset);
        }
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
        if self.tracked {
            return Ok(());
        }
        // A vault's shares would be counted in two books.
        if !is_contract(&self.asset) || storage::find_pool(self.env, &self.asset).is_some() {
            return Err(Error::InvalidAsset);
        }
        if storage::books(self.env).len() >= MAX_ASSETS {
            return Err(Error::TooManyAssets);
        }
        self.tracked = true;
        Ok(())
    }

    /// An asset with no money, no pool and no ratios gives up its place.
    pub fn save(self) {
        if !self.tracked {
            return;
        }
        let mut books = storage::books(self.env);
        if self.book.idle == 0 && self.book.positions.is_empty() && !self.book.manual {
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

    /// Has the pool read again when it is next needed.
    pub fn forget_stake(&mut self, slot: u32) {
        self.stakes[slot as usize].take();
    }

    pub fn value(&self, slot: u32) -> Option<i128> {
        self.stake(slot).map(|stake| stake.value)
    }

    /// Idle funds and every readable position.
    pub fn total(&self) -> i128 {
        let values = self.slots().filter_map(|slot| self.value(slot));
        values.fold(self.book.idle, i128::saturating_add)
    }

    pub fn is_impaired(&self, slot: u32) -> bool {
        let sent = self.position(slot).sent;
        self.value(slot)
            .is_some_and(|value| is_impaired(sent, value))
    }

    /// Books the token's balance and returns by how much it rose.
    pub fn count_idle(&mut self) -> Result<i128, Error> {
        let before = self.book.idle;
        self.book.idle = Holding::of(self.env, &self.asset).balance()?;
        Ok(self.book.idle - before)
    }
}

/// Calling any other kind of address is a failure that no caller can catch.
pub fn is_contract(address: &Address) -> bool {
    address.to_string().to_bytes().first() == Some(b'C')
}
