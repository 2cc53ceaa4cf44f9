//! Numbers packed into bytes, little-endian. As separate values they would take
//! three times the space, and rent on space is nearly all that a stream costs.

use soroban_sdk::{Bytes, Env};

/// Room for the longest record, and for a whole `u128` past its last field.
const CAPACITY: usize = 128;
const WIDEST: usize = size_of::<u128>();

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

    pub fn put(&mut self, width: usize, value: u128) {
        assert!(width_of(value) <= width);
        self.bytes[self.position..][..WIDEST].copy_from_slice(&value.to_le_bytes());
        self.position += width;
    }

    pub fn take(&mut self, width: usize) -> u128 {
        let mut field = [0; WIDEST];
        field[..width].copy_from_slice(&self.bytes[self.position..][..width]);
        self.position += width;
        u128::from_le_bytes(field)
    }
}

/// The fewest bytes that hold `value`.
pub fn width_of(value: u128) -> usize {
    WIDEST - value.leading_zeros() as usize / 8
}
