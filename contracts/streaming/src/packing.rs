//! Numbers packed into bytes, little-endian. As separate values they would take
//! three times the space, and rent on space is nearly all that a stream costs.

use soroban_sdk::{Bytes, Env};

/// The longest record: a stream whose five totals take sixteen bytes each.
const CAPACITY: usize = 110;

/// Fields are written, and read back, one after another.
pub struct Packed {
    bytes: [u8; CAPACITY],
    position: usize,
}

impl Packed {
    pub fn new() -> Self {
        Self {
            bytes: [0; CAPACITY],
            position: 0,
        }
    }

    pub fn load(stored: &Bytes) -> Self {
        let mut packed = Self::new();
        stored.copy_into_slice(&mut packed.bytes[..stored.len() as usize]);
        packed
    }

    pub fn store(&self, env: &Env) -> Bytes {
        Bytes::from_slice(env, &self.bytes[..self.position])
    }

    /// Writes up to eight bytes.
    pub fn put(&mut self, width: usize, mut value: u64) {
        for _ in 0..width {
            self.bytes[self.position] = value as u8;
            self.position += 1;
            value >>= 8;
        }
        assert!(value == 0, "wider than its field");
    }

    pub fn take(&mut self, width: usize) -> u64 {
        let field = &self.bytes[self.position..][..width];
        self.position += width;
        field
            .iter()
            .rfold(0, |value, &byte| (value << 8) + u64::from(byte))
    }

    /// Writes up to sixteen bytes of a number that is not negative.
    pub fn put_wide(&mut self, width: usize, value: i128) {
        self.put(width.min(8), value as u64);
        self.put(width.saturating_sub(8), (value >> 64) as u64);
    }

    pub fn take_wide(&mut self, width: usize) -> i128 {
        let low = self.take(width.min(8));
        (i128::from(self.take(width.saturating_sub(8))) << 64) + i128::from(low)
    }
}

/// The fewest bytes that hold `value`.
pub fn width_of(value: i128) -> usize {
    size_of::<i128>() - value.leading_zeros() as usize / 8
}
