//! What Payrill's contracts share. Nothing here is a contract of its own.
#![no_std]

pub mod savings;
pub mod token;
pub mod ttl;

/// Refuses with `otherwise` unless the condition holds.
pub fn require<E>(condition: bool, otherwise: E) -> Result<(), E> {
    if condition { Ok(()) } else { Err(otherwise) }
}
