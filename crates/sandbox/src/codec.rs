//! XDR, within limits that no input can turn into a deep stack or a large allocation.

use sha2::{Digest, Sha256};
use stellar_xdr::{Hash, Limits, ReadXdr, WriteXdr};

use crate::Error;

/// stellar-core's limit for what it is sent.
const INPUT_DEPTH: u32 = 500;

/// Reads what a client sent.
pub fn parse<T: ReadXdr>(base64: &str) -> Result<T, stellar_xdr::Error> {
    let limits = Limits {
        depth: INPUT_DEPTH,
        len: base64.len(),
    };
    T::from_xdr_base64(base64, limits)
}

/// Reads what the sandbox or the host wrote, which may wrap an input in a few more layers.
pub fn decode<T: ReadXdr>(bytes: &[u8]) -> Result<T, Error> {
    let limits = Limits {
        depth: 2 * INPUT_DEPTH,
        len: bytes.len(),
    };
    Ok(T::from_xdr(bytes, limits)?)
}

pub fn encode(value: &impl WriteXdr) -> Result<Vec<u8>, Error> {
    Ok(value.to_xdr(Limits::none())?)
}

pub fn base64(value: &impl WriteXdr) -> Result<String, Error> {
    Ok(value.to_xdr_base64(Limits::none())?)
}

pub fn base64_each(values: &[impl WriteXdr]) -> Result<Vec<String>, Error> {
    values.iter().map(base64).collect()
}

pub fn size(value: &impl WriteXdr) -> Result<u32, Error> {
    Ok(count(encode(value)?.len()))
}

/// A length as the network counts it. One too large for that passes no limit.
pub fn count(length: usize) -> u32 {
    length.try_into().unwrap_or(u32::MAX)
}

pub fn sha256(bytes: &[u8]) -> [u8; 32] {
    Sha256::digest(bytes).into()
}

pub fn hash(value: &impl WriteXdr) -> Result<Hash, Error> {
    Ok(Hash(sha256(&encode(value)?)))
}
