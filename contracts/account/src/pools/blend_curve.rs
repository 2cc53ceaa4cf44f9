//! How a Blend pool's rate follows its utilisation.

/// Full utilisation. Rates and their modifier have the same scale.
pub const FULL_USE: i128 = 10_000_000;

/// The utilisation above which the steepest stretch applies.
const STEEP_FROM: i128 = 9_500_000;

/// Blend keeps its modifier at ten or less.
const MAX_MODIFIER: i128 = 10 * FULL_USE;

/// All but the modifier were `u32`s, so nothing here overflows.
pub struct Curve {
    pub target_use: i128,
    /// What borrowers pay at no use.
    pub base: i128,
    /// How much more they pay by the target, by 95% and by full use.
    pub rises: [i128; 3],
    /// Scales all of that but the last rise.
    pub modifier: i128,
}

impl Curve {
    /// In proportion to what suppliers earn when `used` of the pool is lent.
    pub fn supply_rate(&self, used: i128) -> i128 {
        let used = used.clamp(0, FULL_USE);
        let climbed = |rise: i128, from: i128, to: i128| {
            let length = (to - from).max(1);
            rise * (used - from).clamp(0, length) / length
        };
        let [first, second, last] = self.rises;
        let modified = self.base
            + climbed(first, 0, self.target_use)
            + climbed(second, self.target_use, STEEP_FROM);
        let borrow_rate = modified * self.modifier.clamp(0, MAX_MODIFIER) / FULL_USE
            + climbed(last, STEEP_FROM, FULL_USE);
        borrow_rate * used
    }
}
