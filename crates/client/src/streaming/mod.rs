//! Payroll streams. The contract's manual explains each field and call.

mod describe;
mod entries;
mod interface;
mod keys;
mod read;
pub mod records;
mod rent;
mod schedule;
mod stream;
mod views;

pub use interface::*;
pub use keys::{stream_id, stream_id_of_bytes};
pub use stream::Forfeit;

/// The shipped code whose errors are shown as sentences.
pub(crate) const CODE: &[&[u8]] = &[payrill_wasm::streaming::WASM];
