//! The list of pools and their metrics.

/// The shipped code whose errors are shown as sentences.
pub(crate) const CODE: &[&[u8]] = &[];
