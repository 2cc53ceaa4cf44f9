//! Exact fractions of any amount from 0 to `i128::MAX`.

use crate::limits::WHOLE_BPS;

pub fn bps_floor(amount: i128, bps: u32) -> i128 {
    share_floor(amount, bps.into(), WHOLE_BPS.into())
}

pub fn bps_ceil(amount: i128, bps: u32) -> i128 {
    amount - bps_floor(amount, WHOLE_BPS - bps)
}

/// `amount * part / whole`, for `part <= whole < 2^32`.
///
/// This is long multiplication and long division, on digits of 32 bits. The
/// product has five, so it cannot overflow, and no step needs more than the 64
/// bits that WASM works in.
pub fn share_floor(amount: i128, part: u64, whole: u64) -> i128 {
    let mut digits = [0; 5];
    let (mut rest, mut carry) = (amount, 0);
    for digit in &mut digits {
        let product = u64::from(rest as u32) * part + carry;
        (*digit, carry) = (product as u32, product >> 32);
        rest >>= 32;
    }
    let (mut quotient, mut remainder) = (0, 0);
    for &digit in digits.iter().rev() {
        let dividend = (remainder << 32) + u64::from(digit);
        quotient = (quotient << 32) + i128::from(dividend / whole);
        remainder = dividend % whole;
    }
    quotient
}
