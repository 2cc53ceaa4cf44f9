//! An account's money, asset by asset.

use payrill_client::Address;
use payrill_client::oracle::Pool;
use payrill_client::savings::Balance;

use super::saver::{Saver, rehearse};
use crate::amount::Currency;
use crate::engine::Engine;
use crate::error::Result;
use crate::token::answer;

/// All of an account's money in one asset.
#[derive(Clone, Debug)]
pub struct Book {
    pub token: Currency,
    pub idle: i128,
    /// The idle funds, and every position that can be read.
    pub total: i128,
    pub principal: i128,
    /// In the order that their pools were accepted.
    pub positions: Vec<Position>,
}

/// The account's money in one accepted pool.
#[derive(Clone, Debug)]
pub struct Position {
    pub pool: Pool,
    /// Absent if the pool is left out or does not answer.
    pub value: Option<i128>,
    pub cost: i128,
    /// Whether it held anything when the account last looked.
    pub funded: bool,
    pub impaired: bool,
    pub inherited: bool,
    pub left_out: bool,
    /// The owner's own ratio in basis points, while they have set any for the asset.
    pub ratio: Option<u32>,
}

impl Book {
    /// The books that the contract keeps.
    pub(super) fn all(engine: &Engine, saver: &Saver) -> Result<Vec<Self>> {
        let account = &saver.account;
        let accepted = rehearse(engine, account.get_pools())?;
        let stored = answer(account.positions(&engine.client))?.unwrap_or_default();
        let book = |balance: Balance| {
            let own = accepted
                .iter()
                .filter(|accepted| accepted.pool.asset == balance.asset);
            let positions = own.map(|accepted| {
                let address = &accepted.pool.address;
                let mut records = stored.get(&balance.asset).into_iter().flatten();
                let record = records.find(|record| record.address == *address);
                Position {
                    pool: accepted.pool.clone(),
                    value: balance.pools.get(address).copied(),
                    cost: record.map_or(0, |record| record.sent),
                    funded: record.is_none_or(|record| record.funded),
                    impaired: balance.impaired.contains(address),
                    inherited: accepted.inherited,
                    left_out: accepted.left_out,
                    ratio: accepted.ratio,
                }
            });
            Ok(Self {
                token: engine.token_or_units(&balance.asset)?,
                idle: balance.idle,
                total: balance.total,
                principal: balance.principal,
                positions: positions.collect(),
            })
        };
        rehearse(engine, account.get_balances())?
            .into_iter()
            .map(book)
            .collect()
    }

    /// An empty book if the contract keeps none on the token.
    pub(super) fn of(engine: &Engine, saver: &Saver, token: &Currency) -> Result<Self> {
        let mut books = Self::all(engine, saver)?.into_iter();
        let kept = books.find(|book| book.token.address() == token.address());
        Ok(kept.unwrap_or_else(|| Self::all_idle(token.clone(), 0)))
    }

    pub(super) fn all_idle(token: Currency, amount: i128) -> Self {
        Self {
            token,
            idle: amount,
            total: amount,
            principal: amount,
            positions: Vec::new(),
        }
    }

    /// The yield, or if negative the loss.
    pub fn gain(&self) -> i128 {
        self.total.saturating_sub(self.principal)
    }

    pub(super) fn position_in(&self, pool: &Address) -> Option<&Position> {
        self.positions
            .iter()
            .find(|position| position.pool.address == *pool)
    }
}

impl Position {
    /// How far it is below its cost, if that is past the tolerance.
    pub fn fall(&self) -> i128 {
        match self.value {
            Some(value) if self.impaired => self.cost.saturating_sub(value).max(0),
            _ => 0,
        }
    }

    /// How much of that fall taking out `amount` would make final.
    pub(super) fn fall_in_taking(&self, amount: i128) -> i128 {
        match self.value {
            None | Some(0) => 0,
            Some(value) if amount >= value => self.fall(),
            Some(value) => {
                (self.fall() as f64 * amount.max(0) as f64 / value as f64).ceil() as i128
            }
        }
    }
}
