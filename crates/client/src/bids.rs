//! What to bid first for a place in a ledger.

use std::sync::atomic::{AtomicU32, Ordering};
use std::sync::{Mutex, PoisonError};
use std::time::{Duration, Instant};

use crate::options::BASE_FEE;
use crate::pool::Pool;
use crate::rpc::FeeStats;
use crate::xdr::{Transaction, TransactionExt};

const STATS_LIFE: Duration = Duration::from_secs(60);
/// The going rate is the lowest bid that got in, so one that only matches it may not.
const MARGIN: u64 = 2;

#[derive(Default)]
pub(crate) struct Bids {
    /// A bid that had to be raised stays raised.
    raised: AtomicU32,
    /// When the server was last asked, and its answer if it had one.
    stats: Mutex<Option<(Instant, Option<FeeStats>)>>,
}

impl Bids {
    /// In stroops per operation.
    pub(crate) fn opening(&self, pool: &Pool, transaction: &Transaction) -> u32 {
        let options = &pool.options;
        let mut bid = options.inclusion_fee;
        if options.follow_going_rate && bid == BASE_FEE {
            let rate = self.going_rate(pool, transaction);
            if let Some(rate) = rate.filter(|rate| *rate > BASE_FEE.into()) {
                bid = rate.saturating_mul(MARGIN).try_into().unwrap_or(u32::MAX);
            }
        }
        let raised = self.raised.load(Ordering::Relaxed);
        bid.max(raised).min(options.max_inclusion_fee)
    }

    pub(crate) fn raise_to(&self, bid: u32) {
        self.raised.fetch_max(bid, Ordering::Relaxed);
    }

    fn going_rate(&self, pool: &Pool, transaction: &Transaction) -> Option<u64> {
        let mut cached = self.stats.lock().unwrap_or_else(PoisonError::into_inner);
        cached.take_if(|(asked, _)| asked.elapsed() >= STATS_LIFE);
        let (_, stats) = cached.get_or_insert_with(|| {
            let stats = pool.with_patience(pool.options.short_wait()).fee_stats();
            (Instant::now(), stats.ok())
        });
        // Classic and contract transactions compete for different room.
        stats.as_ref().map(|stats| match transaction.ext {
            TransactionExt::V0 => stats.inclusion_fee.p90,
            TransactionExt::V1(_) => stats.soroban_inclusion_fee.p90,
        })
    }
}
