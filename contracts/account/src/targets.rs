//! What each of a book's pools should hold.
//!
//! An impaired pool keeps exactly what it has. More would let it drain the account by
//! losing each top-up in turn. Less would take a loss, which only the owner may do.

use payrill_common::{
    require,
    savings::{Metrics, OracleClient, UNKNOWN_POOL},
};

use crate::{
    allocation::{self, Standing, part_floor},
    book::Book,
    error::Error,
    limits::MAX_POOLS,
    pools::LivePool,
    position::Position,
    types::Settings,
};

/// In the order of the book's positions.
pub type Targets = [i128; MAX_POOLS];

pub fn of(book: &Book, settings: &Settings) -> Result<Targets, Error> {
    if book.manual {
        Ok(by_ratios(book))
    } else {
        by_profile(book, settings)
    }
}

fn by_ratios(book: &Book) -> Targets {
    let total = book.total();
    let impaired = book.positions().filter(|position| position.is_impaired());
    let held = impaired.filter_map(Position::value);
    let mut left = total - held.fold(0, i128::saturating_add);
    let mut targets = [0; MAX_POOLS];
    for (position, target) in book.positions().zip(&mut targets) {
        if position.is_impaired() {
            *target = position.value().unwrap_or(0);
        } else {
            let part = part_floor(total, position.stored.ratio);
            *target = part.min(position.ceiling(total)).min(left);
            left -= *target;
        }
    }
    targets
}

/// Asks the oracle about each pool that may be moved. It is an error to learn nothing.
fn by_profile(book: &Book, settings: &Settings) -> Result<Targets, Error> {
    let (env, total, profile) = (book.asset.env(), book.total(), settings.risk_profile);
    let oracle = OracleClient::new(env, &settings.oracle);
    let mut standings = [Standing::Untracked; MAX_POOLS];
    let (mut asked, mut answered) = (false, false);
    for (position, standing) in book.positions().zip(&mut standings) {
        let Some(pool) = position.live() else {
            continue;
        };
        *standing = Standing::Held(pool.value);
        if position.is_impaired() {
            continue;
        }
        asked = true;
        *standing = match oracle.try_get_pool_metrics(&position.pool().id(env)) {
            Ok(Ok(metrics)) => rated(pool, metrics, position.ceiling(total), total, profile),
            Err(Ok(error)) if error == UNKNOWN_POOL => Standing::Untracked,
            _ => continue,
        };
        answered = true;
    }
    require(answered || !asked, Error::StaleMetrics)?;
    Ok(core::array::from_fn(|index| {
        allocation::target(total, profile, &standings, index)
    }))
}

/// Ranks a pool so that the account's own moves cannot change the order.
fn rated(pool: &LivePool, reported: Metrics, ceiling: i128, total: i128, profile: u32) -> Standing {
    // A pool that pays nothing gets no more. But a brief dip looks just like that,
    // so it keeps what it has until a pool that does pay can take it.
    let ceiling = if reported.apr == 0 {
        pool.value
    } else {
        ceiling
    };
    let mut metrics = reported;
    metrics.apr = pool.apr_without_account(&reported).max(1);
    let most = allocation::cap(total, profile, &metrics).min(ceiling);
    metrics.apr = allocation::favoured(metrics.apr, pool.value, most);
    Standing::Rated { metrics, ceiling }
}
