//! The account's money in one pool, and every move into it or out of it.

use core::cell::OnceCell;

use payrill_common::{require, savings::Pool};
use soroban_sdk::{Address, assert_with_error};
use stellar_contract_utils::math::i128_fixed_point::{checked_mul_div_floor, mul_div_floor};

use crate::{
    error::{Error, Safeguard},
    idle::Idle,
    loss::{self, Loss, within_rounding},
    pools::LivePool,
    storage::StoredPosition,
};

pub struct Position {
    pub stored: StoredPosition,
    asset: Address,
    /// The pool is read when first needed, and again after each move.
    live: OnceCell<Option<LivePool>>,
}

impl Position {
    pub fn new(asset: Address, stored: StoredPosition) -> Self {
        let live = OnceCell::new();
        Self {
            stored,
            asset,
            live,
        }
    }

    pub fn pool(&self) -> Pool {
        Pool {
            address: self.stored.address.clone(),
            asset: self.asset.clone(),
            kind: self.stored.kind,
        }
    }

    /// Nothing if the pool does not answer. A pool that is left out is not even asked.
    pub fn live(&self) -> Option<&LivePool> {
        let read = || (!self.stored.left_out).then(|| LivePool::read(self.pool()))?;
        self.live.get_or_init(read).as_ref()
    }

    pub fn value(&self) -> Option<i128> {
        self.live().map(|pool| pool.value)
    }

    pub fn is_impaired(&self) -> bool {
        self.value()
            .is_some_and(|value| loss::is_impaired(self.stored.sent, value))
    }

    /// The most that the pool would hold of `total`, given what it would take now.
    pub fn ceiling(&self, total: i128) -> i128 {
        let Some(pool) = self.live() else {
            return 0;
        };
        if self.stored.inherited {
            return pool.value;
        }
        let more = pool.room().unwrap_or(total).clamp(0, total - pool.value);
        pool.value + if pool.is_fair_buy(more) { more } else { 0 }
    }

    /// Offers the pool `amount` and returns what it took: nothing if it refuses,
    /// or if its shares would be worth less than their price.
    pub fn supply(&mut self, idle: &mut Idle, amount: i128) -> Result<i128, Error> {
        let Some(pool) = self.live().filter(|pool| pool.is_fair_buy(amount)) else {
            return Ok(0);
        };
        let before = pool.value;
        pool.supply(amount);
        let sent = -self.count_after_move(idle)?;
        let gained = self.value().unwrap_or(0) - before;
        require(within_rounding(sent, gained), Error::PoolShortChanged)?;
        // A vault says what it would redeem only of shares that are held. By then
        // the one way to get the money back is to undo the whole call.
        let is_locked = sent > 0 && self.live().is_some_and(LivePool::is_locked);
        assert_with_error!(self.asset.env(), !is_locked, Safeguard::VaultLocked);
        self.stored.sent = self.stored.sent.saturating_add(sent);
        Ok(sent)
    }

    /// Asks the pool for `wanted`, and takes whatever arrives.
    pub fn take(&mut self, idle: &mut Idle, wanted: i128) -> Result<Loss, Error> {
        let Some(pool) = self.live() else {
            return Ok(Loss::default());
        };
        let (before, was_impaired) = (pool.value, self.is_impaired());
        pool.redeem(wanted);
        let received = self.count_after_move(idle)?;
        let after = self.value().unwrap_or(0);
        let given_up = (before - after).max(0);
        let cost = self.cost_of(given_up, before);

        let mut loss = Loss::default();
        if was_impaired {
            loss.fall = (cost - given_up).max(0);
        }
        if !within_rounding(given_up, received) {
            loss.kept_back = given_up.saturating_sub(received);
        }
        // The shares that remain keep their own cost, so the pool recovers when their price does.
        // A loss that no price can make good stays on the book, and keeps the pool impaired.
        let stays = if after == 0 {
            loss.total()
        } else {
            loss.kept_back
        };
        self.stored.sent = (self.stored.sent - cost).saturating_add(stays);
        Ok(loss)
    }

    /// As `take`, but fails if the pool pays less than it quoted. Returns the fall.
    pub fn take_as_quoted(&mut self, idle: &mut Idle, wanted: i128) -> Result<i128, Error> {
        let loss = self.take(idle, wanted)?;
        require(loss.kept_back == 0, Error::PoolShortChanged)?;
        Ok(loss.fall)
    }

    /// Takes the position's whole worth out of the pool, or fails. Returns the fall.
    pub fn empty(&mut self, idle: &mut Idle) -> Result<i128, Error> {
        let fall = self.take_as_quoted(idle, i128::MAX)?;
        require(!self.stored.funded, Error::PositionRemains)?;
        Ok(fall)
    }

    /// Books that `leaving` of the `held` shares are sent away, and returns what
    /// they are worth, or what they cost if the vault does not say.
    pub fn release_shares(&mut self, leaving: i128, held: i128) -> i128 {
        let cost = self.cost_of(leaving, held);
        let part = |value| mul_div_floor(self.asset.env(), &value, &leaving, &held);
        let worth = self.value().map_or(cost, part);
        self.stored.sent -= cost;
        self.stored.funded = leaving < held;
        worth
    }

    /// What `part` of the `whole` position cost, rounded down.
    fn cost_of(&self, part: i128, whole: i128) -> i128 {
        checked_mul_div_floor(self.asset.env(), &self.stored.sent, &part, &whole).unwrap_or(0)
    }

    /// Reads the token and the pool again, and returns what came back from the pool.
    fn count_after_move(&mut self, idle: &mut Idle) -> Result<i128, Error> {
        let received = idle.recount()?;
        self.live.take();
        // Shares that a paused vault prices at nothing are still a position.
        // The dust that a redemption leaves behind is not.
        let untouched = self.stored.funded && received == 0;
        self.stored.funded = self
            .live()
            .is_none_or(|pool| pool.value > 0 || (untouched && pool.shares > 0));
        Ok(received)
    }
}
