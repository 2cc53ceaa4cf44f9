//! Deploys savings accounts and keeps the register of them.
//!
//! The factory holds no money and has no say in an account once it exists.
//! The invariants are in docs/factory.md.
#![no_std]

mod contract;
mod deploy;
mod error;
pub mod events;
mod register;
mod storage;

pub use contract::{Deposit, Factory, FactoryClient};
pub use error::Error;

soroban_sdk::contractmeta!(key = "name", val = "payrill-factory");
soroban_sdk::contractmeta!(key = "version", val = env!("CARGO_PKG_VERSION"));
