//! Calls Payrill's contracts over Stellar RPC.
//!
//! Each contract's module builds typed [`Call`]s. A [`Client`] answers one
//! without a transaction ([`Client::read`]), or simulates, signs, sends and
//! confirms it ([`Client::send`]). Whatever the network does meanwhile, a call
//! that is sent once is applied at most once, and no answer comes from an older
//! ledger than an earlier one did.
#![allow(clippy::too_many_arguments)] // A call has the contract's arguments.

#[macro_use]
mod macros;

mod approval;
mod backoff;
mod bids;
mod call;
mod classic;
mod client;
mod credentials;
mod deploy;
mod error;
mod events;
mod flight;
mod headroom;
mod http;
mod ledger;
mod limits;
mod notes;
mod options;
mod pack;
mod pool;
mod quorum;
mod refusal;
mod rpc;
mod signer;
mod simulate;
mod submit;
mod value;
mod watermark;

pub mod oracle;
pub mod salary;
pub mod savings;
pub mod streaming;
pub mod token;
pub mod vault;

pub use stellar_xdr as xdr;

pub use approval::Approval;
pub use call::Call;
pub use classic::{asset, change_trust, create_account, payment};
pub use client::Client;
pub use deploy::{asset_address, contract_address, wasm_hash};
pub use error::{Error, Result};
pub use events::{Event, Scan};
pub use flight::Receipt;
pub use ledger::{Entry, Ledger, code_key, data_key, instance_key};
pub use options::Options;
pub use pack::Packer;
pub use quorum::{Member, Quorum};
pub use signer::{Signatures, Signer, decorated, is_signature};
pub use simulate::Prepared;
pub use value::{FromVal, ToVal, field, symbol};

/// An account (`G…`) or a contract (`C…`). It parses from and displays as text.
pub type Address = xdr::ScAddress;
