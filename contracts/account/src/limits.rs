/// Closing, the heaviest call, must fit in a transaction with a fifth to spare.
pub const MAX_POOLS: usize = 8;

pub const MAX_ASSETS: u32 = 5;

/// A difference of this much of the balance or less is not worth a move, in basis points.
pub const DRIFT: u32 = 10;
