//! Who controls an account, and with what code.

use payrill_client::{Address, Call};

use super::book::Book;
use super::code::{self, Hash};
use super::consent::{Consent, tolerance};
use super::pools::accept_pool;
use super::rewards::show_blnd;
use super::saver::{self, Saver, with_way_out};
use super::statement::Statement;
use crate::amount::show_percent;
use crate::engine::Engine;
use crate::error::Result;
use crate::oracle::kind_name;
use crate::plan::{Plan, Summary};
use crate::time::{DAY, SECONDS_PER_LEDGER};

/// An offer stands for a week.
const OFFER_LEDGERS: u32 = (7 * DAY / SECONDS_PER_LEDGER) as u32;

/// Changes what is given. The two are separate calls, so the keeper's has an outcome of its own.
pub fn change_settings(
    saver: &Saver,
    risk_profile: Option<u32>,
    keeper: Option<Option<&Address>>,
) -> Plan<((), Result<()>)> {
    let (owner, account) = (&saver.owner, &saver.account);
    let plan = |call: Option<Call>| {
        call.map_or_else(|| Plan::done(owner, ()), |call| saver::plan(owner, call))
    };
    let profile = plan(risk_profile.map(|profile| account.set_risk_profile(profile)));
    profile.then(plan(keeper.map(|keeper| account.set_keeper(keeper))))
}

pub fn offer(engine: &Engine, saver: &Saver, heir: &Address) -> Result<Plan<()>> {
    let until = engine.client.latest_ledger()?.sequence + OFFER_LEDGERS;
    let plan = saver::plan(&saver.owner, saver.account.update_owner(heir, until));
    Ok(plan.asking(format!("Offer the account, with all its money, to {heir}?")))
}

pub fn cancel_offer(saver: &Saver, heir: &Address) -> Plan<()> {
    saver::plan(&saver.owner, saver.account.update_owner(heir, 0))
}

/// Its summary is what is being taken. It has a question only if some of that cannot be vouched for.
pub fn take_over(engine: &Engine, saver: &Saver, heir: &Address) -> Result<Plan<()>> {
    saver.require_genuine(engine)?;
    let record = saver.factory().record_owner(saver.address(), heir);
    let plan = saver::plan_with(heir, saver.account.accept_ownership(), vec![record]);
    let plan = plan.tried(engine).map_err(with_way_out)?;

    let code = saver.account.code(&engine.client)?;
    let mut summary = Summary::default();
    summary.facts.extend([
        ("Account", saver.address().to_string()),
        ("From", saver.owner.to_string()),
        (
            "State",
            if saver.settings.closed {
                "closed for good"
            } else {
                "open"
            }
            .into(),
        ),
        ("Code", describe(&code)),
        ("Risk profile", saver.settings.risk_profile.to_string()),
    ]);
    if code::release_of(&code).is_none() {
        let text = "no release of Payrill has this code, so it may lie about the money, or keep it";
        summary.warnings.push(text.into());
    }
    match Statement::read(engine, saver, None) {
        Ok(statement) => summary.facts.extend(holdings(&statement)),
        Err(error) if error.is_about_the_call() => {
            summary
                .warnings
                .push(format!("what it holds cannot be read: {error}").into());
        }
        Err(error) => return Err(error),
    }
    summary.question = (!summary.warnings.is_empty()).then(|| "Take it all the same?".into());

    // Until that ledger the former owner could still change the code.
    let account = saver.account.clone();
    Ok(plan.described(summary).map(move |engine, ()| {
        if account.code(&engine.client).is_ok_and(|now| now != code) {
            engine.warn("the account's code was changed just before you took it: pay nothing in until you have upgraded it");
        }
        Ok(())
    }))
}

/// Adopts `code`, or by default this build's. Yields the code that the account then runs.
pub fn upgrade(engine: &Engine, saver: &Saver, code: Option<Hash>) -> Result<Plan<Hash>> {
    let (code, running) = (
        code.unwrap_or_else(code::shipped),
        saver.account.code(&engine.client)?,
    );
    if code == running {
        return Ok(Plan::done(&saver.owner, code));
    }
    code::require_published(engine, &saver.factory(), &code)?;
    let summary = Summary {
        facts: vec![("From", describe(&running)), ("To", describe(&code))],
        question: Some("Give that code control of the account's money?".into()),
        ..Summary::default()
    };
    let plan = saver::plan(&saver.owner, saver.account.upgrade(&code));
    let plan = plan.then(Plan::all(&saver.owner, corrections(engine, saver)?));
    let conclude = move |engine: &Engine, ((), corrected): ((), Result<Vec<Result<()>>>)| {
        if let Err(error) = corrected.and_then(|each| each.into_iter().collect::<Result<()>>()) {
            engine.warn(format!(
                "a position's cost may be too low until the next rebalance: {error}"
            ));
        }
        Ok(code)
    };
    Ok(plan.map(conclude).described(summary))
}

/// 0.1.0 could record a cost far below a position's value, which would hide a fall. Accepting
/// its pool again sets the cost to the value.
fn corrections(engine: &Engine, saver: &Saver) -> Result<Vec<Plan<()>>> {
    // A pool that breaks every call must not stand in the way of the upgrade.
    let books = match saver.is_guarded() {
        true => Vec::new(),
        false => Book::all(engine, saver).unwrap_or_default(),
    };
    let positions = books.into_iter().flat_map(|book| book.positions);
    let understated = positions.filter(|position| {
        let gain = position.value.unwrap_or(0).saturating_sub(position.cost);
        !position.inherited && gain > tolerance(position.cost)
    });
    understated
        .map(|position| accept_pool(engine, saver, &position.pool, &Consent::Withheld))
        .collect()
}

fn describe(code: &Hash) -> String {
    let release = code::release_of(code).unwrap_or("unknown code");
    format!("{release} ({})", hex::encode(code))
}

fn holdings(statement: &Statement) -> Vec<(&'static str, String)> {
    let mut facts = Vec::new();
    for book in &statement.books {
        let token = &book.token;
        facts.push((
            "Holds",
            format!(
                "{}, of which {} is idle",
                token.show(book.total),
                token.figure(book.idle)
            ),
        ));
        for position in &book.positions {
            let pool = &position.pool;
            let value = position
                .value
                .map_or("an unknown amount".into(), |value| token.show(value));
            let mut text = format!("{value} in {} ({})", pool.address, kind_name(&pool.kind));
            text.extend(
                position
                    .ratio
                    .map(|ratio| format!(", set to {}", show_percent(ratio))),
            );
            text.extend(
                position
                    .impaired
                    .then(|| format!(", {} below its cost", token.figure(position.fall()))),
            );
            facts.push(("", text));
        }
    }
    if facts.is_empty() {
        facts.push(("Holds", "nothing".into()));
    }
    let rewards = statement.rewards.iter().filter_map(|reward| reward.amount);
    facts.extend(rewards.map(|amount| ("Can claim", show_blnd(amount))));
    facts
}
