//! Fixtures that the contracts' tests and cost measurements share.

pub mod asset;
pub mod auth;
pub mod contract;
pub mod files;
pub mod ledger;
pub mod meter;
pub mod odd_token;
pub mod property;
