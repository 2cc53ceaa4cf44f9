//! Payrill's built contracts.
//!
//! Each module holds a contract's `WASM` and, with the default `clients`
//! feature, its types and a typed `Client` for soroban-sdk.
#![no_std]
// The clients are generated, with one argument for each of the contract's.
#![allow(clippy::too_many_arguments)]

macro_rules! contract {
    ($file:literal) => {
        #[cfg(feature = "clients")]
        soroban_sdk::contractimport!(file = $file);

        #[cfg(not(feature = "clients"))]
        pub const WASM: &[u8] = include_bytes!(concat!("../", $file));
    };
}

pub mod account;
pub mod demo_pool;
pub mod factory;
pub mod oracle;
pub mod streaming;
pub mod vault;
