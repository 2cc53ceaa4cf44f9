//! The list of pools and their metrics.

pub mod history;
