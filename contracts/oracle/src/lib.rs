//! The list of savings pools and their metrics.
//!
//! The oracle holds no money and only advises: an account supplies to no pool
//! that its owner has not accepted. The invariants are in docs/oracle.md.
#![no_std]

mod contract;
mod error;
pub mod events;
mod listings;
pub mod median;
mod panel;
mod reports;
mod storage;
mod types;

pub use contract::{Oracle, OracleClient};
pub use error::Error;
pub use types::{Listing, Report, Reporters};

soroban_sdk::contractmeta!(key = "name", val = "payrill-oracle");
soroban_sdk::contractmeta!(key = "version", val = env!("CARGO_PKG_VERSION"));
