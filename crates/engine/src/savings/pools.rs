//! The owner's choice of pools and tokens.

use payrill_client::Address;
use payrill_client::oracle::Pool;

use super::book::Book;
use super::consent::{Consent, Loss, tolerance};
use super::rewards::{self, show_blnd};
use super::saver::{self, Saver, rehearse};
use super::unguarded;
use crate::engine::Engine;
use crate::error::Result;
use crate::plan::Plan;
use crate::remedy::{Remark, Remedy};
use crate::token::answer;

/// Accepting a pool again writes off its loss, after which any rebalance can make that final.
pub fn accept_pool(
    engine: &Engine,
    saver: &Saver,
    pool: &Pool,
    consent: &Consent,
) -> Result<Plan<()>> {
    let plan = saver::plan(&saver.owner, saver.account.accept_pool(pool));
    let (saver, pool) = (saver.clone(), pool.clone());
    // No version of the contract bounds a write-off.
    unguarded::guard(engine, plan, consent, move |engine| {
        let token = engine.token_or_units(&pool.asset)?;
        Ok(vec![Loss::exactly(
            &token,
            write_off(engine, &saver, &pool)?,
        )])
    })
}

/// This asks the pool itself, since the account does not value one that is left out.
fn write_off(engine: &Engine, saver: &Saver, pool: &Pool) -> Result<i128> {
    let mut stored = answer(saver.account.positions(&engine.client))?.unwrap_or_default();
    let mut positions = stored.remove(&pool.asset).into_iter().flatten();
    let Some(position) = positions.find(|held| held.address == pool.address && held.funded) else {
        return Ok(0);
    };
    let value = pool.worth_to(&engine.client, saver.address())?;
    let fall = position.sent.saturating_sub(value);
    Ok(if fall > tolerance(position.sent) {
        fall
    } else {
        0
    })
}

/// It calls neither the pool nor the token, either of which may be what is broken.
pub fn leave_out(saver: &Saver, asset: &Address, pool: &Address, left_out: bool) -> Plan<()> {
    saver::plan(
        &saver.owner,
        saver.account.set_left_out(asset, pool, left_out),
    )
}

/// Empties a pool into idle funds, and drops it.
pub fn remove_pool(
    engine: &Engine,
    saver: &Saver,
    asset: &Address,
    pool: &Address,
    consent: &Consent,
) -> Result<Plan<()>> {
    let account = &saver.account;
    let mut plan = if saver.is_guarded() {
        let lost = rehearse(engine, account.remove_pool_within(asset, pool, i128::MAX))?;
        let loss = Loss::exactly(&engine.token_or_units(asset)?, lost);
        let plan = saver::plan(
            &saver.owner,
            account.remove_pool_within(asset, pool, loss.bound()),
        );
        consent.given_for(plan.map(|_, _| Ok(())), &[loss])?
    } else {
        rehearse(engine, account.remove_pool(asset, pool))?;
        let plan = saver::plan(&saver.owner, account.remove_pool(asset, pool));
        let (saver, asset, pool) = (saver.clone(), asset.clone(), pool.clone());
        unguarded::guard(engine, plan, consent, move |engine| {
            let book = Book::of(engine, &saver, &engine.token_or_units(&asset)?)?;
            let fall = book
                .position_in(&pool)
                .map_or(0, |held| held.fall_in_taking(i128::MAX));
            Ok(vec![Loss::up_to(&book.token, fall)])
        })?
    };
    for reward in rewards::due(engine, saver)? {
        if let Some(amount) = reward.amount
            && (&reward.pool.address, &reward.pool.asset) == (pool, asset)
        {
            let text = format!(
                "{} stays in the pool, and can be claimed only while it is accepted",
                show_blnd(amount)
            );
            plan.summary
                .warnings
                .push(Remark::new(text, Remedy::AcceptPool(pool.clone())));
        }
    }
    Ok(plan)
}

pub fn forget_token(saver: &Saver, asset: &Address) -> Plan<()> {
    let plan = saver::plan(&saver.owner, saver.account.forget_asset(asset));
    plan.asking(format!(
        "Stop counting {asset}, and leave it behind on closing?"
    ))
}
