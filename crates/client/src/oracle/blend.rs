//! A Blend v2 pool's state, and the metrics that follow from it.

use std::collections::BTreeMap;

use super::metrics::{MAX_RISK, Metrics};
use crate::Address;

/// The scale of b-token and d-token rates, and of everything else.
const RATE_ONE: f64 = 1e12;
const ONE: f64 = 1e7;

/// The utilisation above which the steepest part of the rate curve applies.
const STEEP_FROM: f64 = 0.95;

contract! {
    /// What Payrill reads of a Blend v2 pool.
    pub struct BlendPool {
        fn get_reserve(asset: &Address) -> BlendReserve;
        fn get_config() -> BlendConfig;
        fn get_positions(holder: &Address) -> BlendPositions;
        fn claim(from: &Address, reserve_token_ids: &[u32], to: &Address) -> i128;
    }
}

structs! {
    /// One asset of a Blend pool, with interest accrued to the time it was read.
    pub struct BlendReserve {
        config: Curve,
        data: Totals,
    }

    /// A Blend pool's settings.
    pub struct BlendConfig {
        bstop_rate: u32,
        status: u32,
    }

    /// What someone has in a Blend pool.
    pub struct BlendPositions {
        supply: BTreeMap<u32, i128>,
    }

    struct Curve {
        index: u32,
        enabled: bool,
        util: u32,
        r_base: u32,
        r_one: u32,
        r_two: u32,
        r_three: u32,
    }

    struct Totals {
        b_rate: i128,
        b_supply: i128,
        d_rate: i128,
        d_supply: i128,
        ir_mod: i128,
    }
}

impl BlendReserve {
    /// What `payrill oracle report` sends, by the formulas in docs/oracle.md.
    pub fn metrics(&self, pool: &BlendConfig) -> Metrics {
        let supplied = self.supplied();
        let used = (self.lent() / supplied.max(1.0)).clamp(0.0, 1.0);
        let suppliers_part = 1.0 - f64::from(pool.bstop_rate) / ONE;
        let base_risk = match (self.config.enabled, pool.status) {
            // Active, then on ice.
            (true, 0 | 1) => 10,
            (true, 2 | 3) => 30,
            _ => MAX_RISK,
        };
        let apr = self.borrow_rate(used) * used * suppliers_part;
        Metrics::rounded(apr, 1.0 - used, base_risk, supplied as i128)
    }

    /// What has been supplied and is not lent out. Nothing if the pool has no borrowers,
    /// since all that it is given can then come back.
    pub fn cash_if_lending(&self) -> Option<i128> {
        (self.data.d_supply > 0).then(|| (self.supplied() - self.lent()).max(0.0) as i128)
    }

    /// What a holder's supply of this asset is worth.
    pub fn worth(&self, positions: &BlendPositions) -> i128 {
        let shares = positions
            .supply
            .get(&self.config.index)
            .copied()
            .unwrap_or(0);
        (shares as f64 * self.data.b_rate as f64 / RATE_ONE) as i128
    }

    /// The id under which its suppliers [`claim`](BlendPool::claim) their rewards.
    pub fn supply_token_id(&self) -> u32 {
        self.config.index.saturating_mul(2) | 1
    }

    fn supplied(&self) -> f64 {
        self.data.b_supply as f64 * self.data.b_rate as f64 / RATE_ONE
    }

    fn lent(&self) -> f64 {
        self.data.d_supply as f64 * self.data.d_rate as f64 / RATE_ONE
    }

    fn borrow_rate(&self, used: f64) -> f64 {
        let curve = &self.config;
        let [target, base, one, two, three] = [
            curve.util,
            curve.r_base,
            curve.r_one,
            curve.r_two,
            curve.r_three,
        ]
        .map(|scaled| f64::from(scaled) / ONE);
        // How far utilisation has come through one stretch of the curve.
        let through = |from: f64, to: f64| match used {
            _ if used <= from => 0.0,
            _ if used >= to => 1.0,
            _ => (used - from) / (to - from),
        };
        let upper = if used > STEEP_FROM {
            1.0
        } else {
            through(target, STEEP_FROM)
        };
        let modified = base + one * through(0.0, target) + two * upper;
        modified * self.data.ir_mod as f64 / ONE + three * through(STEEP_FROM, 1.0)
    }
}
