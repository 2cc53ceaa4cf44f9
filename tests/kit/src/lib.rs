//! Fixtures that the contracts' tests and cost measurements share.

#[cfg(feature = "contracts")]
pub mod asset;
#[cfg(feature = "contracts")]
pub mod auth;
#[cfg(feature = "contracts")]
pub mod contract;
pub mod files;
#[cfg(feature = "contracts")]
pub mod ledger;
#[cfg(feature = "contracts")]
pub mod meter;
#[cfg(feature = "contracts")]
pub mod odd_token;
pub mod property;
