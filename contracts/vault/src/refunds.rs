//! Giving back what is left of a campaign that has ended without a full claim.

use payrill_common::require;
use soroban_sdk::{Address, Env, Map, Vec};

use crate::{
    Error, Refunded, State,
    campaign::{Books, Pledge},
    shares::next_share,
    storage,
};

/// As many as the network's limit on events allows with any Stellar asset.
const MAX_BATCH: u32 = 48;

pub fn refund(env: &Env, id: u64, contributor: Address) -> Result<i128, Error> {
    let mut round = Round::open(env, id)?;
    let mut pledge = storage::pledge(env, id, &contributor)?;
    require(pledge.amount > 0, Error::NoPledge)?;
    require(!pledge.is_refunded(), Error::AlreadyRefunded)?;

    let paid = round.pay(contributor, &mut pledge)?;
    // A share that rounds to nothing must still settle, to pass its fraction on.
    require(paid > 0 || pledge.is_refunded(), Error::TransferFailed)?;
    round.close();
    Ok(paid)
}

pub fn refund_batch(env: &Env, id: u64, contributors: Vec<Address>) -> Result<Vec<i128>, Error> {
    require(!contributors.is_empty(), Error::InvalidBatch)?;
    check_batch(&contributors)?;
    let mut round = Round::open(env, id)?;
    let mut paid = Vec::new(env);
    for contributor in contributors {
        let mut pledge = storage::pledge(env, id, &contributor)?;
        paid.push_back(round.pay(contributor, &mut pledge)?);
    }
    round.close();
    Ok(paid)
}

pub fn check_batch(contributors: &Vec<Address>) -> Result<(), Error> {
    require(contributors.len() <= MAX_BATCH, Error::InvalidBatch)?;
    let is_first = |(index, address)| contributors.first_index_of(&address) == Some(index);
    let each_once = (0..).zip(contributors.iter()).all(is_first);
    require(each_once, Error::InvalidBatch)
}

/// What a pledge would be paid if it were refunded next.
pub fn refundable(env: &Env, books: &Books, state: State, pledge: &Pledge) -> i128 {
    if pledge.settled {
        return pledge.owed;
    }
    if !state.is_refundable() {
        return 0;
    }
    let tally = &books.tally;
    let (left, bonus) = (tally.pledged - tally.claimed, books.shared_bonus(state));
    next_share(env, left, tally.settled, pledge.amount, tally.pledged)
        + next_share(env, bonus, tally.settled_early, pledge.early(), tally.early)
}

/// The refunds of one call, which share one write of the books and one event.
struct Round<'a> {
    env: &'a Env,
    id: u64,
    books: Books,
    state: State,
    amounts: Map<Address, i128>,
}

impl<'a> Round<'a> {
    fn open(env: &'a Env, id: u64) -> Result<Self, Error> {
        let books = storage::books(env, id)?;
        let state = books.state(env, env.ledger().timestamp());
        require(state.is_refundable(), Error::NotRefundable)?;
        Ok(Self {
            env,
            id,
            books,
            state,
            amounts: Map::new(env),
        })
    }

    /// Fixes a pledge's refund, sends what the token will move, and books the rest as owed.
    fn pay(&mut self, contributor: Address, pledge: &mut Pledge) -> Result<i128, Error> {
        if pledge.amount == 0 || pledge.is_refunded() {
            return Ok(0);
        }
        let (env, books) = (self.env, &mut self.books);
        let due = refundable(env, books, self.state, pledge);
        if !pledge.settled {
            pledge.settled = true;
            books.tally.settled += pledge.amount;
            books.tally.settled_early += pledge.early();
        }
        // A share of nothing is sent and announced too, since it can be one
        // unit by the time the transaction is applied.
        let paid = books.rules.holding(env).try_send(&contributor, due)?;
        pledge.owed = due - paid;
        pledge.refunded += paid;
        books.tally.refunded += paid;
        storage::save_pledge(env, self.id, &contributor, pledge);
        if paid > 0 || due == 0 {
            self.amounts.set(contributor, paid);
        }
        Ok(paid)
    }

    fn close(self) {
        let (id, amounts) = (self.id, self.amounts);
        storage::save_books(self.env, id, &self.books);
        if !amounts.is_empty() {
            Refunded { id, amounts }.publish(self.env);
        }
    }
}
