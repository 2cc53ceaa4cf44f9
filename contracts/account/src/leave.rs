//! Taking money out. Nothing here calls the oracle or the factory.

use payrill_common::{require, savings::PoolKind};
use soroban_sdk::{Address, Env, Map, assert_with_error};

use crate::{
    book::Book,
    error::{Error, Safeguard},
    events::{AccountClosed, FeesClaimed, RewardsUndelivered, Withdrawn},
    loss::Loss,
    position::Position,
    storage,
    types::{Claim, Payout},
};

pub fn withdraw(
    env: &Env,
    asset: Address,
    amount: i128,
    min_amount: i128,
    to: &Address,
) -> Result<Payout, Error> {
    require(
        amount > 0 && (0..=amount).contains(&min_amount),
        Error::InvalidAmount,
    )?;
    refuse_dead_end(env, to);
    assert_with_error!(env, *to != asset, Safeguard::DeadEnd);
    let mut book = Book::open_any(env, asset)?;
    // Leaving an impaired pool makes its loss final, so those come last.
    let first = raise(&mut book, amount, |position| !position.is_impaired())?;
    let last = raise(&mut book, amount - first.kept_back, Position::is_impaired)?;
    let loss = first.plus(last);
    let paid = book.idle.amount.min(amount.saturating_sub(loss.kept_back));
    require(paid >= min_amount.max(1), Error::BelowMinimum)?;
    count_shares_leaving(env, &book, paid)?;
    pay_out(env, &mut book, to, paid)?;
    Ok(Payout {
        lost: loss.total(),
        paid,
    })
}

pub fn claim_fees(env: &Env, asset: Address, to: Address) -> Result<Claim, Error> {
    refuse_dead_end(env, &to);
    let mut book = Book::open(env, asset)?;
    book.count_gains();
    let gain = (book.total() - book.principal).max(0);
    let loss = raise(&mut book, gain, |position| !position.is_impaired())?;
    require(loss.kept_back == 0, Error::PoolShortChanged)?;
    let earned = gain.min(book.idle.amount);
    book.idle.pay(&to, earned)?;
    book.save();
    Ok(claim_rewards(env, &book, &to, earned))
}

/// The books stay, so that late rewards and late paychecks can still be taken out.
pub fn close(env: &Env, to: Address) -> Result<Map<Address, Payout>, Error> {
    let mut settings = storage::settings_if_open(env)?;
    refuse_dead_end(env, &to);
    let mut payouts = Map::new(env);
    for asset in storage::books(env).keys() {
        let mut book = Book::open(env, asset.clone())?;
        let mut lost: i128 = 0;
        for position in book.positions.iter_mut().flatten() {
            lost = lost.saturating_add(position.empty(&mut book.idle)?);
        }
        claim_rewards(env, &book, &to, 0);
        let paid = book.idle.amount;
        pay_out(env, &mut book, &to, paid)?;
        payouts.set(asset, Payout { lost, paid });
    }
    settings.closed = true;
    settings.keeper = None;
    storage::set_settings(env, &settings);
    AccountClosed { to }.publish(env);
    Ok(payouts)
}

/// The addresses that the account knows, and so a user may paste by mistake.
fn refuse_dead_end(env: &Env, to: &Address) {
    let settings = storage::settings(env);
    let is_dead_end = *to == settings.factory
        || *to == settings.oracle
        || storage::books(env).contains_key(to.clone())
        || storage::asset_of(env, to).is_some();
    assert_with_error!(env, !is_dead_end, Safeguard::DeadEnd);
}

/// Draws on the `chosen` positions, in the order accepted, until `wanted` is idle or all
/// have been tried. What one pool keeps back is not made up from the next.
fn raise(book: &mut Book, wanted: i128, chosen: fn(&Position) -> bool) -> Result<Loss, Error> {
    let mut loss = Loss::default();
    for position in book.positions.iter_mut().flatten() {
        let missing = wanted
            .saturating_sub(loss.kept_back)
            .saturating_sub(book.idle.amount);
        if missing > 0 && chosen(position) {
            loss = loss.plus(position.take(&mut book.idle, missing)?);
        }
    }
    Ok(loss)
}

fn pay_out(env: &Env, book: &mut Book, to: &Address, amount: i128) -> Result<(), Error> {
    let left = book.idle.pay(to, amount)?;
    book.count_withdrawal(left);
    book.save();
    if amount > 0 {
        Withdrawn {
            asset: book.asset.clone(),
            to: to.clone(),
            amount,
        }
        .publish(env);
    }
    Ok(())
}

/// Taking an accepted vault's shares in kind is a withdrawal of the vault's asset.
fn count_shares_leaving(env: &Env, shares: &Book, leaving: i128) -> Result<(), Error> {
    if let Some(asset) = storage::asset_of(env, &shares.asset) {
        let mut book = Book::load(env, asset);
        let position = book.position_in(&shares.asset)?;
        let worth = position.release_shares(leaving, shares.idle.amount);
        book.count_withdrawal(worth);
        book.save();
    }
    Ok(())
}

/// Has each Blend pool pay `to` its rewards, and announces them with the yield that was paid.
/// A reward that cannot be paid stays with its pool for another day, and blocks nothing.
fn claim_rewards(env: &Env, book: &Book, to: &Address, earned: i128) -> Claim {
    let mut rewards: i128 = 0;
    for position in book.positions() {
        if position.stored.kind != PoolKind::BlendV2 {
            continue;
        }
        match position.live().and_then(|pool| pool.claim_rewards(to)) {
            Some(paid) => rewards = rewards.saturating_add(paid),
            None => RewardsUndelivered {
                asset: book.asset.clone(),
                pool: position.stored.address.clone(),
                to: to.clone(),
            }
            .publish(env),
        }
    }
    if earned > 0 || rewards > 0 {
        FeesClaimed {
            asset: book.asset.clone(),
            to: to.clone(),
            earned,
            rewards,
        }
        .publish(env);
    }
    Claim { earned, rewards }
}
