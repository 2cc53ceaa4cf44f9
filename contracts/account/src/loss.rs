//! What counts as a loss.

use soroban_sdk::{Env, assert_with_error};

use crate::error::Safeguard;

/// What taking money out of pools lost for good.
#[derive(Clone, Copy, Default)]
pub struct Loss {
    /// How much less the shares were worth than they had cost, in impaired pools.
    pub fall: i128,
    /// How much less the pools paid than the shares were worth, beyond rounding.
    pub kept_back: i128,
}

impl Loss {
    pub fn total(self) -> i128 {
        self.fall.saturating_add(self.kept_back)
    }

    pub fn plus(self, other: Self) -> Self {
        Self {
            fall: self.fall.saturating_add(other.fall),
            kept_back: self.kept_back.saturating_add(other.kept_back),
        }
    }
}

/// Whether `got` is all of `due` but for rounding: two units and a millionth.
pub fn within_rounding(due: i128, got: i128) -> bool {
    got >= due - due / 1_000_000 - 2
}

/// Whether a position is down by more than the tolerance: a thousandth of its
/// cost, and a hundred units.
pub fn is_impaired(cost: i128, value: i128) -> bool {
    value < cost - cost / 1_000 - 100
}

/// Undoes the whole call if it lost more than the owner agreed to.
pub fn require_agreed(env: &Env, lost: i128, max_loss: i128) {
    assert_with_error!(env, lost <= max_loss, Safeguard::LossNotAgreed);
}
