//! How much a pool may hold, and why no more. The contract decides; this only explains and checks.

use payrill_client::Address;
use payrill_client::oracle::{BlendPool, Oracle, Pool, PoolKind, Sep56Vault};

use crate::amount::WHOLE_BPS;
use crate::engine::Engine;
use crate::error::Result;
use crate::oracle::holders::Holders;
use crate::token::answer;

/// An account takes at most this much of a pool's TVL, in basis points.
const OF_TVL: u32 = 1_000;

/// What holds a pool's target down.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Limit {
    Untracked,
    Stale,
    /// Its risk score.
    Risk(u32),
    NoYield,
    /// The basis points of the balance that the profile lets one pool have.
    Balance(u32),
    Tvl,
    Liquidity,
}

/// The most of `total` that the oracle's report and the profile let a pool have.
pub(super) fn cap(
    engine: &Engine,
    oracle: &Oracle,
    profile: u32,
    pool: &Pool,
    total: i128,
) -> Result<(i128, Limit)> {
    let id = pool.id()?;
    let Some(metrics) = answer(oracle.fresh_metrics(&engine.client, &id))?.flatten() else {
        let tracked = answer(engine.client.read(oracle.list_tracked_pools()))?;
        let is_tracked = tracked.is_none_or(|ids| ids.contains(&id));
        return Ok((
            0,
            if is_tracked {
                Limit::Stale
            } else {
                Limit::Untracked
            },
        ));
    };
    if metrics.risk_score > profile {
        return Ok((0, Limit::Risk(metrics.risk_score)));
    }
    if metrics.apr == 0 {
        return Ok((0, Limit::NoYield));
    }
    let of_balance = profile.saturating_mul(60).saturating_add(2_000);
    let by_balance = (part(total, of_balance), Limit::Balance(of_balance));
    let by_pool = match metrics.liquidity_distribution {
        liquid if liquid < OF_TVL => (part(metrics.tvl, liquid), Limit::Liquidity),
        _ => (part(metrics.tvl, OF_TVL), Limit::Tvl),
    };
    Ok(if by_pool.0 < by_balance.0 {
        by_pool
    } else {
        by_balance
    })
}

/// Whether the pool says, now, that it could pay `account` a position of `size`.
pub(super) fn could_pay_out(
    engine: &Engine,
    pool: &Pool,
    account: &Address,
    size: i128,
) -> Result<bool> {
    let client = &engine.client;
    if pool.kind == PoolKind::BlendV2 {
        let reserve =
            answer(client.read(BlendPool(pool.address.clone()).get_reserve(&pool.asset)))?;
        let cash = reserve.and_then(|reserve| reserve.cash_if_lending());
        return Ok(cash.is_none_or(|cash| size - drift(size) <= cash));
    }
    let vault = Sep56Vault(pool.address.clone());
    let redeemable = match answer(vault.redeemable(client, account))?.flatten() {
        None => Holders::find(engine)?.redeemable(engine, &vault)?,
        own => own,
    };
    Ok(redeemable.is_none_or(|part| part >= 0.999))
}

/// What the contract does not think worth a move: a thousandth of the balance.
pub(super) fn drift(total: i128) -> i128 {
    total / 1_000
}

/// Basis points of an amount, rounded down.
pub(super) fn part(amount: i128, basis_points: u32) -> i128 {
    let (whole, part) = (
        i128::from(WHOLE_BPS),
        i128::from(basis_points.min(WHOLE_BPS)),
    );
    amount / whole * part + amount % whole * part / whole
}
