//! All-or-nothing goal campaigns.
//!
//! The vault has no admin and no fee, and each campaign keeps its own books.
//! docs/vault.md gives the rules and the invariants.
#![no_std]

mod campaign;
mod contract;
mod error;
mod events;
mod pledges;
mod refunds;
mod releases;
mod shares;
mod storage;
mod terms;
mod types;
mod views;

pub use contract::{Vault, VaultClient};
pub use error::Error;
pub use events::*;
pub use types::*;
