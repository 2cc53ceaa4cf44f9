//! Withdrawing and claiming.

use payrill_client::Address;
use payrill_client::savings::Claim;

use super::book::Book;
use super::consent::{Consent, Loss};
use super::saver::{self, Saver, rehearse};
use super::{receiver, rewards, unguarded};
use crate::amount::Currency;
use crate::engine::Engine;
use crate::error::Result;
use crate::plan::Plan;
use crate::remedy::Remedy;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Amount {
    Exactly(i128),
    /// Whatever can be paid now.
    All,
}

/// `least` is what the owner will take if the pools cannot pay it all. Yields what was paid.
pub fn withdraw(
    engine: &Engine,
    saver: &Saver,
    token: &Currency,
    amount: Amount,
    least: Option<i128>,
    to: &Address,
    consent: &Consent,
) -> Result<Plan<i128>> {
    receiver::check(engine, saver, token, to)?;
    let (account, asset) = (&saver.account, token.address());
    let most = match amount {
        Amount::Exactly(amount) => amount,
        Amount::All => i128::MAX,
    };
    let trial = account.withdraw(asset, most, 0, to);
    let available = rehearse(engine, trial.clone())?;
    let least = least.unwrap_or(match amount {
        Amount::Exactly(amount) => amount,
        // Guards against a fall between now and the ledger that applies it.
        Amount::All => available - available / 10_000,
    });
    ensure!(
        least <= most,
        Invalid("the minimum is more than the amount")
    );

    let (plan, loss) = if saver.is_guarded() {
        let bounded = |least, max_loss| account.withdraw_within(asset, most, least, to, max_loss);
        let loss = Loss::exactly(token, rehearse(engine, bounded(0, i128::MAX))?.lost);
        let plan = saver::plan(&saver.owner, bounded(least, loss.bound()));
        (plan.map(|_, payout| Ok(payout.paid)), loss)
    } else {
        let loss = unguarded::withdrawal_loss(engine, saver, token, most, available)?;
        (
            saver::plan(&saver.owner, account.withdraw(asset, most, least, to)),
            loss,
        )
    };
    if least > available {
        let text = format!("only {} is available now", token.show(available));
        return Err(match loss.amount {
            0 => error!(Refused("{text}"), Remedy::WithdrawLess),
            _ => error!(Refused(
                "{text}, and taking it would lose {} for good",
                loss.words()
            )),
        });
    }

    let (held, shown) = (saver.clone(), token.clone());
    let plan = match saver.is_guarded() {
        true => consent.given_for(plan, &[loss])?,
        false => unguarded::guard(engine, plan, consent, move |engine| {
            let paid = rehearse(engine, trial.clone())?;
            Ok(vec![unguarded::withdrawal_loss(
                engine, &held, &shown, most, paid,
            )?])
        })?,
    };
    let (saver, token) = (saver.clone(), token.clone());
    Ok(plan.map(move |engine, paid| {
        if amount == Amount::All {
            note_remainder(engine, &saver, &token);
        }
        Ok(paid)
    }))
}

/// Takes out the yield and the rewards. With nothing to claim, nothing is sent.
pub fn claim(
    engine: &Engine,
    saver: &Saver,
    token: &Currency,
    to: &Address,
    consent: &Consent,
) -> Result<Plan<Claim>> {
    receiver::check(engine, saver, token, to)?;
    let call = saver.account.claim_fees(token.address(), to);
    let due = rehearse(engine, call.clone())?;
    let mut plan = match due {
        Claim {
            earned: 0,
            rewards: 0,
        } => Plan::done(&saver.owner, due),
        _ => saver::plan(&saver.owner, call.clone()),
    };
    plan.summary.warnings = rewards::undeliverable(engine, saver, Some(token.address()), to)?;
    if saver.is_guarded() {
        return Ok(plan);
    }
    let (saver, token) = (saver.clone(), token.clone());
    unguarded::guard(engine, plan, consent, move |engine| {
        let book = Book::of(engine, &saver, &token)?;
        let from_pools = rehearse(engine, call.clone())?.earned - book.idle;
        Ok(vec![Loss::up_to(
            &token,
            unguarded::fall_in_taking(&book, from_pools),
        )])
    })
}

fn note_remainder(engine: &Engine, saver: &Saver, token: &Currency) {
    let Ok(book) = Book::of(engine, saver, token) else {
        return;
    };
    if book.total > 0 {
        engine.note(format!(
            "{} is in pools that cannot pay it now",
            token.show(book.total)
        ));
    }
    for position in book
        .positions
        .iter()
        .filter(|position| position.value.is_none())
    {
        let pool = &position.pool.address;
        engine.note(format!(
            "{pool} is left out or does not answer, and may hold more"
        ));
    }
}
