//! Savings accounts and their factory.

/// The shipped code whose errors are shown as sentences.
pub(crate) const CODE: &[&[u8]] = &[];
