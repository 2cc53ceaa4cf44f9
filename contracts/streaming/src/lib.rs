//! Payroll streams.
//!
//! `contract` is the interface. `shares`, `schedule`, `clock` and `books` hold
//! the arithmetic and need no ledger; `state` joins them into one stream. The
//! invariants are written out in docs/streaming.md.
#![no_std]

mod batch;
mod bill;
mod books;
mod clock;
mod contract;
mod create;
mod delivery;
mod error;
pub mod events;
mod fees;
mod funding;
mod ids;
mod lifecycle;
mod limits;
mod packing;
mod payout;
mod record;
mod refund;
mod schedule;
mod settings;
mod shares;
mod split;
mod state;
mod storage;
mod types;
mod view;

pub use contract::{Streaming, StreamingClient};
pub use error::Error;
pub use types::*;

soroban_sdk::contractmeta!(key = "name", val = "payrill-streaming");
soroban_sdk::contractmeta!(key = "version", val = env!("CARGO_PKG_VERSION"));
