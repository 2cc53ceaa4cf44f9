use std::hash::{BuildHasher, RandomState};

/// Bytes that differ from call to call. They keep things apart, and are no secret.
pub fn random() -> [u8; 8] {
    RandomState::new().hash_one(()).to_be_bytes()
}
