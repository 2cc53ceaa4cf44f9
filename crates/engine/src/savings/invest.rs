//! Paying in, and moving money between pools.

use std::collections::BTreeSet;
use std::fmt;

use payrill_client::savings::{Allocation, Deposit, Moves};
use payrill_client::{Address, Call};

use super::consent::Consent;
use super::saver::{self, Saver, rehearse};
use super::{idle, unguarded};
use crate::amount::Currency;
use crate::engine::Engine;
use crate::error::{During, Result};
use crate::plan::{Plan, Summary};
use crate::remedy::Remedy;
use crate::words::short;

/// What a rebalance of one asset moved. It displays as a line for each pool.
#[derive(Clone, Debug)]
pub struct Moved {
    pub account: Address,
    pub token: Currency,
    pub moves: Moves,
}

pub fn deposit(
    engine: &Engine,
    saver: &Saver,
    token: &Currency,
    amount: i128,
    consent: &Consent,
) -> Result<Plan<()>> {
    saver.require_genuine(engine)?;
    let deposit = covered(engine, &saver.owner, token, amount)?;
    let [call, transfer] = saver.account.deposit_calls(&saver.owner, &deposit);
    let mut plan = saver::plan_with(&saver.owner, call, vec![transfer]);
    if !saver.is_guarded() {
        let (saver, token) = (saver.clone(), token.clone());
        plan = unguarded::guard(engine, plan, consent, move |engine| {
            Ok(vec![unguarded::check_deposit(
                engine, &saver, &token, amount,
            )?])
        })?;
    }
    Ok(explaining_idle(plan, saver, token))
}

/// Rebalances `asset`, or else every asset that has pools. `caller` is the owner or their keeper.
/// One asset's trouble stops no other, and nothing is sent for one with nothing to move.
pub fn rebalance(
    engine: &Engine,
    saver: &Saver,
    caller: &Address,
    asset: Option<Address>,
    consent: &Consent,
) -> Result<Plan<Vec<Result<Moved>>>> {
    let (mut plans, mut summary) = (Vec::new(), Summary::default());
    for token in tokens(engine, saver, asset)? {
        let call = saver.account.rebalance(caller, token.address());
        let planned = rehearse(engine, call.clone()).and_then(|moves| match moves.is_empty() {
            true => Ok(Plan::done(caller, moves)),
            false => moving(engine, saver, caller, &token, call, consent),
        });
        let plan = match planned {
            // A proposal has no outcome in which to report it.
            Err(error) if engine.client.is_proposing() => {
                return Err(error).during(|| token.symbol);
            }
            Err(error) => Plan::done(caller, ()).map(|_, ()| Err(error)),
            Ok(plan) => plan,
        };
        summary.facts.extend(plan.summary.facts.clone());
        summary.warnings.extend(plan.summary.warnings.clone());
        let questions = summary
            .question
            .into_iter()
            .chain(plan.summary.question.clone());
        summary.question = questions.reduce(|first, next| format!("{first} {next}"));
        let plan = moved(plan, saver, &token);
        plans.push(plan.map_result(|_, outcome| outcome.during(|| token.symbol)));
    }
    Ok(Plan::all(caller, plans).described(summary))
}

/// Sets the owner's own ratios, in basis points, and rebalances.
pub fn set_ratios(
    engine: &Engine,
    saver: &Saver,
    token: &Currency,
    ratios: &[(Address, u32)],
    consent: &Consent,
) -> Result<Plan<Moved>> {
    let (pools, ratios): (Vec<_>, Vec<_>) = ratios.iter().cloned().unzip();
    let call = saver.account.distribute(token.address(), &pools, &ratios);
    let plan = moving(engine, saver, &saver.owner, token, call, consent)?;
    Ok(moved(plan, saver, token))
}

pub fn clear_ratios(saver: &Saver, asset: &Address) -> Plan<()> {
    saver::plan(&saver.owner, saver.account.clear_distribution(asset))
}

/// What a rebalance of `asset`, or else of every asset that has pools, would aim for now.
pub fn allocations(
    engine: &Engine,
    saver: &Saver,
    asset: Option<Address>,
) -> Result<Vec<Result<(Currency, Allocation)>>> {
    let preview = |token: Currency| {
        let allocation = rehearse(engine, saver.account.preview_allocation(token.address()));
        let allocation = allocation.during(|| token.symbol.clone())?;
        Ok((token, allocation))
    };
    Ok(tokens(engine, saver, asset)?
        .into_iter()
        .map(preview)
        .collect())
}

fn tokens(engine: &Engine, saver: &Saver, named: Option<Address>) -> Result<Vec<Currency>> {
    let assets = match named {
        Some(asset) => BTreeSet::from([asset]),
        None => saver.account.assets_with_pools(&engine.client)?,
    };
    ensure!(
        !assets.is_empty(),
        Refused("the account has no pools"),
        Remedy::AddPool
    );
    assets
        .iter()
        .map(|asset| engine.token_or_units(asset))
        .collect()
}

/// A deposit that `owner` can afford.
pub(super) fn covered(
    engine: &Engine,
    owner: &Address,
    token: &Currency,
    amount: i128,
) -> Result<Deposit> {
    let held = engine.read(token.contract.balance(owner))?;
    ensure!(
        amount <= held,
        Refused("{owner} holds only {}", token.show(held))
    );
    Ok(Deposit {
        amount,
        asset: token.address().clone(),
    })
}

fn moving(
    engine: &Engine,
    saver: &Saver,
    caller: &Address,
    token: &Currency,
    call: Call<Moves>,
    consent: &Consent,
) -> Result<Plan<Moves>> {
    let plan = saver::plan(caller, call.clone());
    if saver.is_guarded() {
        return Ok(plan);
    }
    // A keeper cannot agree for the owner.
    let consent = if *caller == saver.owner {
        consent
    } else {
        &Consent::Withheld
    };
    let (saver, token) = (saver.clone(), token.clone());
    unguarded::guard(engine, plan, consent, move |engine| {
        let moves = rehearse(engine, call.clone())?;
        Ok(vec![unguarded::check_moves(
            engine, &saver, &token, &moves,
        )?])
    })
}

fn moved(plan: Plan<Moves>, saver: &Saver, token: &Currency) -> Plan<Moved> {
    let plan = explaining_idle(plan, saver, token);
    let (account, token) = (saver.address().clone(), token.clone());
    plan.map(|_, moves| {
        Ok(Moved {
            account,
            token,
            moves,
        })
    })
}

fn explaining_idle<T: 'static>(plan: Plan<T>, saver: &Saver, token: &Currency) -> Plan<T> {
    let (saver, token) = (saver.clone(), token.clone());
    plan.map(move |engine, outcome| {
        idle::explain(engine, &saver, &token);
        Ok(outcome)
    })
}

impl fmt::Display for Moved {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let token = &self.token;
        if self.moves.is_empty() {
            return write!(f, "No {} to move.", token.symbol);
        }
        let line = |(pool, &amount): (&Address, &i128)| match amount {
            0.. => format!("Supplied {} to {}.", token.show(amount), short(pool)),
            _ => format!(
                "Took {} out of {}.",
                token.show(amount.saturating_neg()),
                short(pool)
            ),
        };
        f.write_str(&Vec::from_iter(self.moves.iter().map(line)).join("\n"))
    }
}
