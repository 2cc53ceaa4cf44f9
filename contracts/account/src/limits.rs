/// Closing, the heaviest call, must fit in a transaction with a fifth to spare.
pub const MAX_POOLS: usize = 8;

pub const MAX_ASSETS: u32 = 5;

/// A difference of this much of the balance or less is not worth a move, in basis points.
pub const DRIFT: u32 = 10;

/// Whether `got` is all of `due` but for rounding: two units and a millionth.
pub fn within_rounding(due: i128, got: i128) -> bool {
    got >= due - due / 1_000_000 - 2
}

/// Whether a position has lost more than rounding explains: a thousandth of
/// what was sent to it, and a hundred units.
pub fn is_impaired(sent: i128, value: i128) -> bool {
    value < sent - sent / 1_000 - 100
}
