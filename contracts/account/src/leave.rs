//! Taking money out. Nothing here calls the oracle or the factory.

use soroban_sdk::{Address, Env, Map};
use stellar_contract_utils::math::i128_fixed_point::mul_div_floor;

use crate::{
    error::Error,
    events::{AccountClosed, FeesClaimed, Withdrawn},
    invest::open_settings,
    portfolio::Portfolio,
    storage,
    types::Claim,
};

pub fn withdraw(
    env: &Env,
    asset: Address,
    amount: i128,
    min_amount: i128,
    to: &Address,
) -> Result<i128, Error> {
    if amount <= 0 || !(0..=amount).contains(&min_amount) {
        return Err(Error::InvalidAmount);
    }
    let mut portfolio = Portfolio::open(env, asset)?;
    let available = portfolio.raise(amount)?.amount;
    if available < min_amount.max(1) {
        return Err(Error::BelowMinimum);
    }
    book_shares_leaving(&portfolio, available);
    pay_out(portfolio, to, available)?;
    Ok(available)
}

pub fn claim_fees(env: &Env, asset: Address, to: Address) -> Result<Claim, Error> {
    let mut portfolio = Portfolio::open_tracked(env, asset.clone())?;
    let gain = portfolio.total() - portfolio.book.principal;
    let earned = portfolio.raise(gain.max(0))?.without_loss()?;
    portfolio.pay(&to, earned)?;
    let rewards = claim_rewards(&portfolio, &to);
    portfolio.save();
    announce_claim(env, asset, to, earned, rewards);
    Ok(Claim { earned, rewards })
}

/// The books stay, so that late rewards and late paychecks can still be taken out.
pub fn close(env: &Env, to: Address) -> Result<Map<Address, i128>, Error> {
    let mut settings = open_settings(env)?;
    let mut paid = Map::new(env);
    for asset in storage::books(env).keys() {
        let mut portfolio = Portfolio::open(env, asset.clone())?;
        for slot in portfolio.slots() {
            portfolio.empty(slot)?;
        }
        let rewards = claim_rewards(&portfolio, &to);
        announce_claim(env, asset.clone(), to.clone(), 0, rewards);
        let amount = portfolio.book.idle;
        pay_out(portfolio, &to, amount)?;
        paid.set(asset, amount);
    }
    settings.closed = true;
    settings.keeper = None;
    storage::set_settings(env, &settings);
    AccountClosed { to }.publish(env);
    Ok(paid)
}

/// A withdrawal comes out of the principal first, so the yield stays claimable.
fn pay_out(mut portfolio: Portfolio, to: &Address, amount: i128) -> Result<(), Error> {
    let left = portfolio.pay(to, amount)?;
    portfolio.book.principal = (portfolio.book.principal - left).max(0);
    if amount > 0 {
        Withdrawn {
            asset: portfolio.asset.clone(),
            to: to.clone(),
            amount,
        }
        .publish(portfolio.env);
    }
    portfolio.save();
    Ok(())
}

/// Taking an accepted vault's shares in kind is a withdrawal of the vault's
/// asset: of what they are worth, or of what they cost if the vault does not say.
fn book_shares_leaving(shares: &Portfolio, leaving: i128) {
    let (env, held) = (shares.env, shares.book.idle);
    let Some((asset, slot)) = storage::find_pool(env, &shares.asset) else {
        return;
    };
    let mut portfolio = Portfolio::as_booked(env, asset);
    let part = |whole: i128| mul_div_floor(env, &whole, &leaving, &held);
    let sent = portfolio.position(slot).sent;
    let worth = part(portfolio.value(slot).unwrap_or(sent));
    portfolio.book.principal = (portfolio.book.principal - worth).max(0);
    portfolio.edit(slot, |position| {
        position.sent -= part(sent);
        position.funded = leaving < held;
    });
    portfolio.save();
}

/// A claim that fails stays with its pool for another day, and blocks nothing.
fn claim_rewards(portfolio: &Portfolio, to: &Address) -> i128 {
    let claim = |slot| portfolio.stake(slot)?.claim_rewards(to);
    let claims = portfolio.slots().filter_map(claim);
    claims.fold(0, i128::saturating_add)
}

fn announce_claim(env: &Env, asset: Address, to: Address, earned: i128, rewards: i128) {
    if earned > 0 || rewards > 0 {
        FeesClaimed {
            asset,
            to,
            earned,
            rewards,
        }
        .publish(env);
    }
}
