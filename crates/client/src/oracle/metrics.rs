//! The four figures that the oracle keeps on a pool.

const BPS: f64 = 10_000.0;
const MAX_APR: f64 = 100_000.0;
pub(super) const MAX_RISK: u32 = 100;

/// Lending pools aim for 80% to 85% of use, so less than this left is a shortage.
const SCARCE: f64 = 0.15;

structs! {
    /// `apr` and `liquidity_distribution` are in basis points, `tvl` in the asset's smallest unit.
    pub struct Metrics {
        pub apr: u32,
        pub liquidity_distribution: u32,
        pub risk_score: u32,
        pub tvl: i128,
    }
}

impl Metrics {
    /// Rounds fractions into the oracle's units and ranges. The risk is `base_risk`, up to 30
    /// more for the part that cannot be withdrawn, and up to 30 more as the rest gets scarce.
    pub(super) fn rounded(apr: f64, liquid: f64, base_risk: u32, tvl: i128) -> Self {
        let liquid = liquid.clamp(0.0, 1.0);
        let shortage = (1.0 - liquid / SCARCE).max(0.0);
        let illiquidity_risk = (30.0 * (1.0 - liquid + shortage)).round() as u32;
        Self {
            apr: (apr * BPS).round().clamp(0.0, MAX_APR) as u32,
            liquidity_distribution: (liquid * BPS).round() as u32,
            risk_score: (base_risk + illiquidity_risk).min(MAX_RISK),
            tvl: tvl.max(0),
        }
    }
}
