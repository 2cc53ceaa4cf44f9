//! The BLND that Blend pools owe an account. A claim that fails blocks nothing, and so says nothing.

use payrill_client::Address;
use payrill_client::oracle::{BlendPool, Pool, PoolKind};

use super::saver::{Saver, rehearse};
use crate::amount::figure;
use crate::engine::Engine;
use crate::error::Result;
use crate::remedy::{Remark, Remedy};
use crate::token::answer;
use crate::words::short;

pub const BLND_DECIMALS: u32 = 7;

#[derive(Clone, Debug)]
pub struct Reward {
    pub pool: Pool,
    /// Absent if the pool pays no rewards to anyone at present, or is left out.
    pub amount: Option<i128>,
    left_out: bool,
}

pub fn show_blnd(amount: i128) -> String {
    format!("{} BLND", figure(amount, BLND_DECIMALS, 2))
}

/// What each Blend pool would pay, unless that is nothing.
pub(super) fn due(engine: &Engine, saver: &Saver) -> Result<Vec<Reward>> {
    let mut rewards = Vec::new();
    for accepted in rehearse(engine, saver.account.get_pools())? {
        let (pool, left_out) = (accepted.pool, accepted.left_out);
        if pool.kind == PoolKind::BlendV2 {
            // The account needs no trustline, so it can always be paid.
            let amount = match left_out {
                true => None,
                false => would_pay(engine, saver, &pool, saver.address())?,
            };
            if amount != Some(0) {
                rewards.push(Reward {
                    pool,
                    amount,
                    left_out,
                });
            }
        }
    }
    Ok(rewards)
}

/// A warning for each reward that a claim would not bring `to`. Without an `asset`, for all.
pub(super) fn undeliverable(
    engine: &Engine,
    saver: &Saver,
    asset: Option<&Address>,
    to: &Address,
) -> Result<Vec<Remark>> {
    let mut warnings = Vec::new();
    for Reward {
        pool,
        amount,
        left_out,
    } in due(engine, saver)?
    {
        if asset.is_some_and(|asset| *asset != pool.asset) {
            continue;
        }
        let name = short(&pool.address);
        match amount {
            None if left_out => warnings.push(Remark::new(
                format!("{name} is left out, so any BLND that it owes stays there"),
                Remedy::ResumePool(pool.address),
            )),
            None => warnings.push(
                format!("{name} pays no BLND at present; any that it owes can be claimed later")
                    .into(),
            ),
            Some(amount) if would_pay(engine, saver, &pool, to)?.is_none() => {
                warnings.push(Remark::new(
                    format!(
                        "{} cannot receive BLND, so {} stays in {name}",
                        short(to),
                        show_blnd(amount)
                    ),
                    Remedy::ClaimRewards(saver.address().clone()),
                ))
            }
            Some(_) => {}
        }
    }
    Ok(warnings)
}

/// A simulation needs no signature, so it can make the account's own claim.
fn would_pay(engine: &Engine, saver: &Saver, pool: &Pool, to: &Address) -> Result<Option<i128>> {
    let (client, blend) = (&engine.client, BlendPool(pool.address.clone()));
    let claim = |id| client.read(blend.claim(saver.address(), &[id], to));
    let reserve = client.read(blend.get_reserve(&pool.asset));
    answer(reserve.and_then(|reserve| claim(reserve.supply_token_id())))
}
