//! The thinnest contracts that OpenZeppelin's `stellar-accounts` can be run as.
#![no_std]

#[cfg(feature = "account")]
mod account;
#[cfg(feature = "policy")]
mod policy;
#[cfg(feature = "verifier")]
mod verifier;
