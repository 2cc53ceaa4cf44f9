//! A local Stellar ledger that can skip ahead in time.
//!
//! It applies transactions with the Soroban host and simulates them with `soroban-simulation`,
//! the crates that the network uses, and keeps its state in SQLite. One loopback port serves
//! Stellar RPC, a friendbot and stellar-core's query endpoints.
//!
//! ```no_run
//! use std::time::Duration;
//!
//! let ledger = payrill_sandbox::Ledger::open("ledger")?;
//! let server = ledger.serve(0)?;
//! println!("RPC is at {}", server.url());
//! ledger.advance(Duration::from_secs(10 * 24 * 60 * 60))?;
//! # Ok::<(), payrill_sandbox::Error>(())
//! ```
#![warn(missing_docs)]

mod account;
mod classic;
mod clock;
mod codec;
mod core_api;
mod draft;
mod entries;
mod error;
mod friendbot;
mod halt;
mod ledger;
mod network;
mod queue;
mod reply;
mod root;
mod rpc;
mod server;
mod site;
mod soroban;
mod store;
mod transaction;

pub use clock::Clock;
pub use error::Error;
pub use ledger::Ledger;
pub use network::PASSPHRASE;
pub use server::Server;
