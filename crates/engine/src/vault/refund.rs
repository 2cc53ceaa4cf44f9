//! Sending contributors what is left of a campaign. Anyone may.

use std::sync::Arc;

use payrill_client::token::Obstacle;
use payrill_client::vault::{Contribution, MAX_BATCH};
use payrill_client::{Address, Call, Packer};

use super::describe::state_word;
use super::goal::{Goal, alone};
use crate::engine::Engine;
use crate::error::{Error, Result};
use crate::plan::{Authority, Plan, Step};
use crate::remedy::Remedy;

#[derive(Clone, Debug)]
pub struct Refund {
    pub paid: i128,
    /// What the token did not deliver this time.
    pub still_owed: i128,
}

#[derive(Debug, Default)]
pub struct Refunds {
    /// What each contributor who got anything was paid.
    pub paid: Vec<i128>,
    /// Unknown after an interruption.
    pub unpaid: Vec<Unpaid>,
    /// What ended it early. Sending it again pays only those who are left.
    pub interruption: Option<Error>,
}

/// A contributor who keeps their claim.
#[derive(Clone, Debug)]
pub struct Unpaid {
    pub contribution: Contribution,
    pub obstacle: Option<Obstacle>,
}

pub fn refund(engine: &Engine, goal: &Goal, me: &Address, to: &Address) -> Result<Plan<Refund>> {
    require_refundable(engine, goal)?;
    let due = goal.pledge_of(engine, to)?.refundable;
    let call = goal.vault.refund(goal.campaign.id, to);
    let (plan, goal, to) = (goal.pay_out(me, call, (to, due)), goal.clone(), to.clone());
    Ok(plan.map(move |engine, paid| {
        // A share moves by a unit with the refunds before it, so `due` is no proof of a shortfall.
        let after = (paid < due).then(|| goal.contribution(engine, &to).ok());
        let still_owed = after.flatten().map_or(0, |after| after.refundable);
        Ok(Refund { paid, still_owed })
    }))
}

/// Refunds everyone who can receive, in as few transactions as fit.
pub fn refund_all(engine: &Engine, goal: &Goal, me: &Address) -> Result<Plan<Refunds>> {
    require_refundable(engine, goal)?;
    if goal.campaign.balance == goal.campaign.bonus_due {
        return Ok(Plan::done(me, Refunds::default()));
    }
    // One who became able to receive after a batch's simulation would make it fail.
    let payable = unpaid(engine, goal)?.into_iter();
    let payable = payable.filter_map(|one| one.obstacle.is_none().then_some(one.contribution));
    let payable: Arc<[_]> = payable.collect();

    let (goal, for_step) = (goal.clone(), goal.clone());
    let step = Step::batch(payable.clone(), MAX_BATCH, move |some| {
        batch(&for_step, some)
    });
    Ok(Plan::new(me, vec![step], move |engine, authority| {
        let mut refunds = Refunds::default();
        let pushed = push(engine, authority, &goal, &payable, &mut refunds.paid);
        match pushed.and_then(|()| left_unpaid(engine, &goal)) {
            Ok(unpaid) => refunds.unpaid = unpaid,
            Err(error) => refunds.interruption = Some(error),
        }
        Ok(refunds)
    }))
}

fn require_refundable(engine: &Engine, goal: &Goal) -> Result<()> {
    if goal.campaign.state.is_refundable() {
        return Ok(());
    }
    let (title, state) = (goal.title(), state_word(goal.campaign.state));
    let refusal = error!(Refused("{title} is {state}, so it gives no refunds"));
    match engine.now()? < goal.campaign.terms.deadline {
        true => Err(refusal.with(Remedy::WithdrawPledge)),
        false => Err(refusal),
    }
}

fn batch(goal: &Goal, some: &[Contribution]) -> Call<Vec<i128>> {
    let contributors = Vec::from_iter(some.iter().map(|one| one.contributor.clone()));
    alone(goal.vault.refund_batch(goal.campaign.id, &contributors))
}

fn push(
    engine: &Engine,
    authority: &Authority,
    goal: &Goal,
    waiting: &[Contribution],
    paid: &mut Vec<i128>,
) -> Result<()> {
    let (client, source) = (&engine.client, authority.address());
    let (mut packer, mut rest) = (Packer::new(MAX_BATCH), waiting);
    while !rest.is_empty() {
        let (count, prepared) = packer.pack(client, &source, rest, |some| batch(goal, some))?;
        let is_skipped = |(one, paid): (&Contribution, &i128)| one.refundable > 0 && *paid == 0;
        if !rest.iter().zip(&prepared.value).all(is_skipped) {
            let amounts = authority.submit(engine, prepared)?.value;
            paid.extend(amounts.into_iter().filter(|amount| *amount > 0));
        }
        rest = &rest[count..];
        engine.advance(waiting.len() - rest.len(), waiting.len());
    }
    Ok(())
}

/// As [`unpaid`], without reading every contribution when the books show that none is left.
fn left_unpaid(engine: &Engine, goal: &Goal) -> Result<Vec<Unpaid>> {
    let after = goal.reread(engine)?;
    match after.balance == after.bonus_due {
        true => Ok(Vec::new()),
        false => unpaid(engine, goal),
    }
}

/// Everyone still to be refunded, with what is known to stand in their way.
fn unpaid(engine: &Engine, goal: &Goal) -> Result<Vec<Unpaid>> {
    let waiting = goal.outstanding(engine)?;
    let payments = waiting.iter().map(|one| (&one.contributor, one.refundable));
    let obstacles = goal.obstacles(engine, payments)?;
    let pair = |(contribution, obstacle)| Unpaid {
        contribution,
        obstacle,
    };
    Ok(waiting.into_iter().zip(obstacles).map(pair).collect())
}
