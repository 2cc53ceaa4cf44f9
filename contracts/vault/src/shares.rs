//! Dividing a sum so that nothing is left over.

use soroban_sdk::Env;
use stellar_contract_utils::math::i128_fixed_point::checked_mul_div;

/// The basis points in a whole.
pub const ALL_BPS: i128 = 10_000;

/// `pot * part / whole`, rounded down, for `0 <= part <= whole`.
pub fn portion_floor(env: &Env, pot: i128, part: i128, whole: i128) -> i128 {
    // The result is at most `pot`, so only an empty whole has no answer.
    checked_mul_div(env, &pot, &part, &whole).unwrap_or(0)
}

/// The share of `pot` for `weight`, once `served` of the `whole` has had its own.
///
/// Each share is the step between two rounded running totals. It is within one
/// unit of exact, and the shares add up to `pot` in whatever order they are taken.
pub fn next_share(env: &Env, pot: i128, served: i128, weight: i128, whole: i128) -> i128 {
    portion_floor(env, pot, served + weight, whole) - portion_floor(env, pot, served, whole)
}
