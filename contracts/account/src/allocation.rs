//! How much of a balance belongs in each pool.
//!
//! Pools are filled in order of APR, each up to its cap, which gives the
//! highest expected APR that the caps allow. A higher profile only admits more
//! pools and raises caps, so it never lowers that APR.

use core::cmp::Reverse;

use payrill_common::savings::{BPS, Metrics};

/// The most of a pool's TVL that one account takes, in basis points.
const TVL_CAP: u32 = 1_000;

/// Where a pool stands when a balance is shared out.
#[derive(Clone, Copy, Debug, Eq, PartialEq)]
pub enum Standing {
    /// The oracle has fresh metrics. The pool would take money up to `ceiling` in all.
    Rated { metrics: Metrics, ceiling: i128 },
    /// The oracle does not track it, so it gets nothing.
    Untracked,
    /// Its metrics are stale, or leaving it would take a loss, so it keeps the amount it has.
    Held(i128),
}

/// What the pool at `index` should hold of `balance`.
pub fn target(balance: i128, profile: u32, pools: &[Standing], index: usize) -> i128 {
    let (own, own_ceiling) = match pools.get(index) {
        Some(Standing::Rated { metrics, ceiling }) => (metrics, *ceiling),
        Some(Standing::Held(amount)) => return *amount,
        Some(Standing::Untracked) | None => return 0,
    };
    let mut left = balance;
    for (other_index, other) in pools.iter().enumerate() {
        let taken_first = match other {
            Standing::Held(amount) => *amount,
            Standing::Rated { metrics, ceiling }
                if rank(metrics, other_index) < rank(own, index) =>
            {
                cap(balance, profile, metrics).min(*ceiling)
            }
            _ => 0,
        };
        left -= taken_first.min(left);
    }
    left.min(cap(balance, profile, own)).min(own_ceiling)
}

/// The most that a pool may hold of `balance`.
pub fn cap(balance: i128, profile: u32, metrics: &Metrics) -> i128 {
    if metrics.risk_score > profile || metrics.apr == 0 {
        return 0;
    }
    // A lending pool's APR peaks just when nobody can leave it, so the account
    // also holds no more than the pool could pay out now.
    let of_pool = TVL_CAP.min(metrics.liquidity_distribution);
    let of_balance = 2_000 + 60 * profile;
    part_floor(balance, of_balance).min(part_floor(metrics.tvl, of_pool))
}

/// The APR that a pool is ranked by when it holds `value` of the `most` that it may.
///
/// A full pool is favoured by a tenth of its APR and five basis points, and a half-full one
/// by half of that, so that money does not chase a lead too small to last.
pub fn favoured(apr: u32, value: i128, most: i128) -> u32 {
    let favour = i128::from(apr / 10 + 5);
    let earned = value.saturating_mul(favour).checked_div(most).unwrap_or(0);
    apr.saturating_add(earned.min(favour) as u32)
}

/// Up to 10,000 basis points of an amount, exact for the largest amounts too.
pub fn part_floor(amount: i128, basis_points: u32) -> i128 {
    let (whole, part) = (i128::from(BPS), i128::from(basis_points));
    amount / whole * part + amount % whole * part / whole
}

/// Lowest first: the better APR, then the lower risk, then the pool accepted earlier.
fn rank(metrics: &Metrics, index: usize) -> impl Ord {
    (Reverse(metrics.apr), metrics.risk_score, index)
}
