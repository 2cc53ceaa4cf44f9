//! The safeguards that an account on 0.1.0 lacks, as far as they can be kept from outside it.
//!
//! They rest on simulations, so a pool that changes before the next ledger can still slip past.

use payrill_client::Address;
use payrill_client::oracle::{Oracle, Pool};
use payrill_client::savings::{Moves, POOL_SHORT_CHANGED};

use super::book::Book;
use super::caps::{self, part};
use super::consent::{Consent, Loss, tolerance};
use super::saver::Saver;
use crate::amount::Currency;
use crate::engine::Engine;
use crate::error::Result;
use crate::plan::Plan;
use crate::remedy::Remedy;
use crate::token::answer;

/// Obtains consent for the losses that `estimate` finds, and estimates again just before sending,
/// since a question may wait long for its answer.
pub(super) fn guard<T: 'static>(
    engine: &Engine,
    plan: Plan<T>,
    consent: &Consent,
    estimate: impl Fn(&Engine) -> Result<Vec<Loss>> + Send + 'static,
) -> Result<Plan<T>> {
    let agreed = estimate(engine)?;
    let mut plan = consent.given_for(plan, &agreed)?;
    if engine.client.is_proposing() {
        let text =
            "this call cannot bound a loss, so a proposal takes any that there is when it is sent";
        plan.summary.warnings.push(text.into());
    }
    Ok(plan.provided(move |engine| {
        for loss in estimate(engine)? {
            let same = agreed
                .iter()
                .find(|agreed| agreed.token.address() == loss.token.address());
            ensure!(
                loss.amount <= same.map_or(0, Loss::bound),
                Refused(
                    "the loss has grown to {}, so nothing was sent",
                    loss.token.show(loss.amount)
                )
            );
        }
        Ok(())
    }))
}

/// What a rebalance's moves would lose. Refuses them if one goes where it could not come back from.
pub(super) fn check_moves(
    engine: &Engine,
    saver: &Saver,
    token: &Currency,
    moves: &Moves,
) -> Result<Loss> {
    let book = Book::of(engine, saver, token)?;
    for position in &book.positions {
        if let Some(&sent @ 1..) = moves.get(&position.pool.address) {
            let size = position.value.unwrap_or(0).saturating_add(sent);
            require_way_back(engine, &position.pool, saver.address(), size)?;
        }
    }
    Ok(Loss::up_to(token, fall_in(&book, moves)))
}

/// The same for a deposit, whose moves no simulation returns. It takes out no more than a
/// rebalance would now, and may fill any pool to its cap.
pub(super) fn check_deposit(
    engine: &Engine,
    saver: &Saver,
    token: &Currency,
    amount: i128,
) -> Result<Loss> {
    let book = Book::of(engine, saver, token)?;
    let (oracle, total) = (
        Oracle(saver.settings.oracle.clone()),
        book.total.saturating_add(amount),
    );
    for position in book
        .positions
        .iter()
        .filter(|position| !position.inherited && !position.impaired)
    {
        let cap = match position.ratio {
            Some(ratio) => part(total, ratio),
            None => {
                caps::cap(
                    engine,
                    &oracle,
                    saver.settings.risk_profile,
                    &position.pool,
                    total,
                )?
                .0
            }
        };
        if position
            .value
            .is_some_and(|value| cap - value > caps::drift(total))
        {
            require_way_back(engine, &position.pool, saver.address(), cap)?;
        }
    }
    let preview = engine
        .client
        .read(saver.account.preview_allocation(token.address()));
    let targets = answer(preview)?
        .map(|allocation| allocation.pools)
        .unwrap_or_default();
    let moves = targets.into_iter().filter_map(|(pool, target)| {
        let value = book.position_in(&pool)?.value?;
        Some((pool, target.saturating_sub(value)))
    });
    Ok(Loss::up_to(token, fall_in(&book, &moves.collect())))
}

pub(super) fn require_way_back(
    engine: &Engine,
    pool: &Pool,
    account: &Address,
    size: i128,
) -> Result<()> {
    ensure!(
        caps::could_pay_out(engine, pool, account, size)?,
        Refused(
            "0.1.0's code would supply {}, which could not pay it back now",
            pool.address
        ),
        Remedy::UpgradeOrLeavePoolOut
    );
    Ok(())
}

/// The most that it could lose to get `paid` out, having asked for `amount`. Any pool may be drawn
/// on for what is not idle, since those before it may be unable to pay.
pub(super) fn withdrawal_loss(
    engine: &Engine,
    saver: &Saver,
    token: &Currency,
    amount: i128,
    paid: i128,
) -> Result<Loss> {
    // Idle funds leave without a call to any pool, and so past one that breaks every call.
    if amount <= engine.read(token.contract.balance(saver.address()))? {
        return Ok(Loss::up_to(token, 0));
    }
    let book = Book::of(engine, saver, token)?;
    let due = amount.min(book.total);
    let mut lost = fall_in_taking(&book, due - book.idle);
    // Money that does not come is either still in its pool or was kept back. Only emptying a pool
    // tells which, by its error.
    let keeps_back = |pool: &Address| {
        let removal = engine
            .client
            .read(saver.account.remove_pool(token.address(), pool));
        match removal {
            Err(error) if error.contract_code() == Some(POOL_SHORT_CHANGED) => Ok(true),
            other => answer(other).map(|_| false),
        }
    };
    for position in book.positions.iter().filter(|_| paid < due) {
        if keeps_back(&position.pool.address)? {
            lost = lost.saturating_add(due - paid);
            break;
        }
    }
    Ok(Loss::up_to(token, lost))
}

/// The most that could be lost by taking `amount` out of the book's pools.
pub(super) fn fall_in_taking(book: &Book, amount: i128) -> i128 {
    let falls = book
        .positions
        .iter()
        .map(|position| position.fall_in_taking(amount));
    let falls = falls.fold(0, i128::saturating_add);
    // 0.1.0 can understate a position's cost, and then only the principal shows its fall.
    let shortfall = book.gain().saturating_neg();
    let is_all_read = book
        .positions
        .iter()
        .all(|position| position.value.is_some());
    let draws_on_pools = amount > 0 && book.total > book.idle;
    match is_all_read && draws_on_pools && shortfall > tolerance(book.principal) {
        true => falls.max(shortfall),
        false => falls,
    }
}

fn fall_in(book: &Book, moves: &Moves) -> i128 {
    let falls = moves.iter().filter_map(|(pool, moved)| {
        Some(
            book.position_in(pool)?
                .fall_in_taking(moved.saturating_neg()),
        )
    });
    falls.fold(0, i128::saturating_add)
}
