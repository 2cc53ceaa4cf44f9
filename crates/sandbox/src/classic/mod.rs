//! The classic operations that it takes to hold and move a token.

pub mod asset;
pub mod options;
pub mod payment;
pub mod trust;
