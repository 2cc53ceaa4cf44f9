//! Payrill's built contracts.
//!
//! Each module holds a contract's `WASM` and, with the default `clients`
//! feature, its types and a typed `Client` for soroban-sdk.
#![no_std]
// The clients are generated, with one argument for each of the contract's.
#![allow(clippy::too_many_arguments)]

pub mod releases;

macro_rules! contracts {
    ($($(#[$doc:meta])* $name:ident = $file:literal;)*) => {$(
        $(#[$doc])*
        pub mod $name {
            #[cfg(feature = "clients")]
            soroban_sdk::contractimport!(file = $file);

            #[cfg(not(feature = "clients"))]
            pub const WASM: &[u8] = include_bytes!(concat!("../", $file));
        }
    )*};
}

contracts! {
    /// Payroll streams.
    streaming = "contracts/streaming.wasm";
    /// Open-ended salaries.
    salary = "contracts/salary.wasm";
    /// All-or-nothing goal campaigns.
    vault = "contracts/vault.wasm";
    /// The list of savings pools and their metrics.
    oracle = "contracts/oracle.wasm";
    /// Deploys and finds savings accounts.
    factory = "contracts/factory.wasm";
    /// One person's savings account.
    account = "contracts/account.wasm";
    /// A SEP-56 pool with pretend interest, for the local ledger and tests only.
    demo_pool = "contracts/demo-pool.wasm";
}
