//! One person's savings account.
//!
//! The account keeps a `book` on each asset: its `idle` funds, and a `position` in each
//! pool that the owner has accepted. A position reaches its pool through `pools`.
//!
//! `contract` is the interface, and its work is done in `invest`, `leave`, `choices`,
//! `ownership` and `view`. `targets` decides where money belongs. `allocation` and `loss`
//! are the arithmetic. The invariants are in docs/account.md.
#![no_std]

pub mod allocation;
mod book;
mod choices;
mod contract;
mod error;
pub mod events;
mod idle;
mod invest;
mod leave;
mod limits;
mod loss;
mod ownership;
mod pools;
mod position;
mod storage;
mod targets;
mod types;
mod view;

pub use contract::{Account, AccountClient};
pub use error::{Error, Safeguard};
pub use types::{AcceptedPool, Allocation, Balance, Claim, Payout, Settings};

soroban_sdk::contractmeta!(key = "name", val = "payrill-account");
soroban_sdk::contractmeta!(key = "version", val = env!("CARGO_PKG_VERSION"));
