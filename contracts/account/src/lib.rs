//! One person's savings account.
//!
//! `contract` is the interface. `pools` speaks to Blend and to SEP-56 vaults,
//! `moves` books what they do in a `portfolio`, and `allocation` is the arithmetic, which
//! needs no ledger. The invariants are in docs/account.md.
#![no_std]

pub mod allocation;
mod choices;
mod contract;
mod error;
pub mod events;
mod invest;
mod leave;
mod limits;
mod moves;
mod ownership;
mod pools;
mod portfolio;
mod storage;
mod types;
mod view;

pub use contract::{Account, AccountClient};
pub use error::Error;
pub use types::{AcceptedPool, Allocation, Balance, Claim, Settings};

soroban_sdk::contractmeta!(key = "name", val = "payrill-account");
soroban_sdk::contractmeta!(key = "version", val = env!("CARGO_PKG_VERSION"));
