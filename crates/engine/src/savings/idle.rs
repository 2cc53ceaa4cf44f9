//! Why money is idle, and what would change that.

use payrill_client::oracle::{Oracle, PoolKind};
use payrill_client::savings::VAULT_LOCKED;

use super::book::{Book, Position};
use super::caps::{self, Limit, drift, part};
use super::saver::Saver;
use crate::amount::{Currency, WHOLE_BPS, show_percent};
use crate::engine::Engine;
use crate::error::Result;
use crate::remedy::{Remark, Remedy};
use crate::token::answer;
use crate::words::short;

/// Nothing if what is idle is too little to be worth a move.
pub(super) fn reasons(engine: &Engine, saver: &Saver, book: &Book) -> Result<Vec<Remark>> {
    let (token, slack) = (&book.token, drift(book.total));
    if book.idle <= slack {
        return Ok(Vec::new());
    }
    if saver.settings.closed {
        return Ok(vec![Remark::new(
            "the account is closed",
            Remedy::Withdraw(token.address().clone()),
        )]);
    }
    if book.positions.is_empty() {
        let text = format!("the account has no pool for {}", token.symbol);
        return Ok(vec![Remark::new(text, Remedy::AddPool)]);
    }

    let mut reasons = Vec::new();
    let moves = engine
        .client
        .read(saver.account.rebalance(&saver.owner, token.address()));
    if moves
        .as_ref()
        .is_err_and(|error| error.contract_code() == Some(VAULT_LOCKED))
    {
        let text = "a vault would not pay back what it is due to get, which stops every rebalance";
        return Ok(vec![Remark::new(text, Remedy::LeavePoolOut)]);
    }
    let moves = answer(moves)?.unwrap_or_default();
    let waiting = moves.values().copied().fold(0, i128::saturating_add);
    if waiting > slack {
        let text = format!("{} waits for a rebalance", token.show(waiting));
        reasons.push(Remark::new(text, Remedy::Rebalance));
    }
    if book.idle.saturating_sub(waiting) <= slack {
        return Ok(reasons);
    }

    let ratios = book.positions.iter().filter_map(|position| position.ratio);
    if let Some(given @ ..WHOLE_BPS) = ratios.reduce(u32::saturating_add) {
        let text = format!("your ratios leave {} idle", show_percent(WHOLE_BPS - given));
        reasons.push(Remark::new(text, Remedy::ChangeRatios));
    }
    for position in &book.positions {
        let moved = moves.get(&position.pool.address).copied().unwrap_or(0);
        let held = position.value.unwrap_or(0).saturating_add(moved);
        if let Some((why, remedy)) = why_no_more(engine, saver, book, position, held)? {
            let text = format!("{} {why}", short(&position.pool.address));
            reasons.push(Remark::new(text, remedy));
        }
    }
    Ok(reasons)
}

/// Why a pool would have only `held` after a rebalance, unless that is the owner's own ratio.
fn why_no_more(
    engine: &Engine,
    saver: &Saver,
    book: &Book,
    position: &Position,
    held: i128,
) -> Result<Option<(String, Remedy)>> {
    let (pool, profile) = (&position.pool, saver.settings.risk_profile);
    let say = |why: &str, remedy| Ok(Some((why.to_owned(), remedy)));
    let accept = Remedy::AcceptPool(pool.address.clone());
    match position {
        Position { left_out: true, .. } => {
            return say("is left out", Remedy::ResumePool(pool.address.clone()));
        }
        Position { value: None, .. } => return say("does not answer", Remedy::AddPool),
        Position {
            inherited: true, ..
        } => return say("was a former owner's choice", accept),
        Position { impaired: true, .. } => return say("has lost money", accept),
        _ => {}
    }
    let (cap, limit) = match position.ratio {
        Some(ratio) => (part(book.total, ratio), None),
        None => {
            let oracle = Oracle(saver.settings.oracle.clone());
            let (cap, limit) = caps::cap(engine, &oracle, profile, pool, book.total)?;
            (cap, Some(limit))
        }
    };
    if held < cap - drift(book.total) {
        // Blend's cash includes the position's own, which does not count.
        let is_blend = pool.kind == PoolKind::BlendV2;
        let size = cap.saturating_add(if is_blend { held } else { 0 });
        return match caps::could_pay_out(engine, pool, saver.address(), size)? {
            false => say("could not pay more back now", Remedy::AddPool),
            true => say(
                "takes no more now: it is full or frozen, or charges a fee",
                Remedy::AddPool,
            ),
        };
    }
    let Some(limit) = limit else {
        return Ok(None);
    };
    match limit {
        Limit::Untracked => say("is not tracked by the oracle", Remedy::ChangeRatios),
        Limit::Stale => say("has no fresh metrics", Remedy::ReportMetrics),
        Limit::Risk(score) => say(
            &format!("has a risk score of {score}, above your profile of {profile}"),
            Remedy::RaiseProfile(score),
        ),
        Limit::NoYield => say("pays nothing at present", Remedy::AddPool),
        Limit::Balance(most) => say(
            &format!(
                "may have {} of the balance at a profile of {profile}",
                show_percent(most)
            ),
            Remedy::AddPoolOrRaiseProfile,
        ),
        Limit::Tvl => say(
            "is so small that you may have only a tenth of it",
            Remedy::AddPool,
        ),
        Limit::Liquidity => say("is reported unable to pay more back", Remedy::AddPool),
    }
}

/// After money has moved, says why some of it is still idle. Failing to find out is no failure.
pub(super) fn explain(engine: &Engine, saver: &Saver, token: &Currency) {
    let Ok(book) = Book::of(engine, saver, token) else {
        return;
    };
    for mut reason in reasons(engine, saver, &book).unwrap_or_default() {
        reason.text = format!("{} is idle: {}", token.show(book.idle), reason.text);
        engine.note(reason);
    }
}
