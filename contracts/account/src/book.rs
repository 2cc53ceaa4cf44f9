//! All of the account's money in one asset, for the length of a call.

use payrill_common::require;
use soroban_sdk::{Address, Env, Vec, unwrap::UnwrapOptimized};

use crate::{
    error::Error,
    idle::Idle,
    limits::{MAX_ASSETS, MAX_POOLS},
    position::Position,
    storage::{self, StoredBook, StoredPosition},
};

pub struct Book {
    pub asset: Address,
    pub idle: Idle,
    /// In the order that their pools were accepted.
    pub positions: [Option<Position>; MAX_POOLS],
    /// Paid in and not yet withdrawn.
    pub principal: i128,
    /// Whether the positions' ratios stand in place of the oracle's advice.
    pub manual: bool,
    /// Whether the book is stored. Stray tokens can leave without taking a place.
    is_kept: bool,
}

impl Book {
    /// The book as it was last saved, without a call to the token.
    pub fn load(env: &Env, asset: Address) -> Self {
        let mut book = Self {
            asset: asset.clone(),
            idle: Idle::new(asset.clone(), 0),
            positions: Default::default(),
            principal: 0,
            manual: false,
            is_kept: false,
        };
        if let Some(stored) = storage::books(env).get(asset) {
            book.idle.amount = stored.idle;
            book.principal = stored.principal;
            book.manual = stored.manual;
            book.is_kept = true;
            for position in stored.positions {
                book.add(position);
            }
        }
        book
    }

    /// The book of any token, brought up to date.
    pub fn open_any(env: &Env, asset: Address) -> Result<Self, Error> {
        require(is_contract(&asset), Error::InvalidAsset)?;
        let mut book = Self::load(env, asset);
        book.count_arrivals()?;
        Ok(book)
    }

    /// A book that the account keeps, brought up to date.
    pub fn open(env: &Env, asset: Address) -> Result<Self, Error> {
        let mut book = Self::load(env, asset);
        require(book.is_kept, Error::UnknownAsset)?;
        book.count_arrivals()?;
        Ok(book)
    }

    /// Counts what was sent to the account as principal.
    pub fn count_arrivals(&mut self) -> Result<(), Error> {
        // A fall is a clawback, which shows as a loss.
        let arrived = self.idle.recount()?.max(0);
        self.principal = self.principal.saturating_add(arrived);
        Ok(())
    }

    /// Gives the book one of the account's places, if it has none.
    pub fn keep(&mut self) -> Result<(), Error> {
        if self.is_kept {
            return Ok(());
        }
        let env = self.asset.env();
        // A vault's shares would be counted in two books.
        let is_pool = storage::asset_of(env, &self.asset).is_some();
        require(is_contract(&self.asset) && !is_pool, Error::InvalidAsset)?;
        require(storage::books(env).len() < MAX_ASSETS, Error::TooManyAssets)?;
        self.is_kept = true;
        Ok(())
    }

    /// A book with no money, no pool and no ratios gives up its place.
    pub fn save(&self) {
        if !self.is_kept {
            return;
        }
        let env = self.asset.env();
        let positions = self.positions().map(|position| position.stored.clone());
        let stored = StoredBook {
            idle: self.idle.amount,
            manual: self.manual,
            positions: Vec::from_iter(env, positions),
            principal: self.principal,
        };
        let mut books = storage::books(env);
        if stored.idle == 0 && stored.positions.is_empty() && !stored.manual {
            books.remove(self.asset.clone());
        } else {
            books.set(self.asset.clone(), stored);
        }
        storage::set_books(env, &books);
    }

    pub fn positions(&self) -> impl Iterator<Item = &Position> {
        self.positions.iter().flatten()
    }

    pub fn position_in(&mut self, pool: &Address) -> Result<&mut Position, Error> {
        let mut positions = self.positions.iter_mut().flatten();
        let found = positions.find(|position| position.stored.address == *pool);
        found.ok_or(Error::PoolNotAccepted)
    }

    /// The caller has checked that the account has fewer than `MAX_POOLS`.
    pub fn add(&mut self, stored: StoredPosition) {
        let free = self.positions.iter_mut().find(|place| place.is_none());
        *free.unwrap_optimized() = Some(Position::new(self.asset.clone(), stored));
    }

    /// Takes the position in `pool` out of the book.
    pub fn remove(&mut self, pool: &Address) -> Result<Position, Error> {
        let mut places = self.positions.iter_mut();
        let found = places.find_map(|place| place.take_if(|held| held.stored.address == *pool));
        found.ok_or(Error::PoolNotAccepted)
    }

    /// Idle funds and every readable position.
    pub fn total(&self) -> i128 {
        let values = self.positions().filter_map(Position::value);
        values.fold(self.idle.amount, i128::saturating_add)
    }

    /// Raises each position's cost to its value. Otherwise past yield, even yield that has been
    /// claimed, would hide a fall.
    pub fn count_gains(&mut self) {
        for position in self.positions.iter_mut().flatten() {
            position.stored.sent = position.stored.sent.max(position.value().unwrap_or(0));
        }
    }

    /// A withdrawal comes out of the principal first, so the yield stays claimable.
    pub fn count_withdrawal(&mut self, amount: i128) {
        self.principal = (self.principal - amount).max(0);
    }
}

/// Calling any other kind of address is a failure that no caller can catch.
pub fn is_contract(address: &Address) -> bool {
    address.to_string().to_bytes().first() == Some(b'C')
}
