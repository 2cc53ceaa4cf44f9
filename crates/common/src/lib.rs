//! What Payrill's contracts share. Nothing here is a contract of its own.
#![no_std]

pub mod savings;
pub mod token;
pub mod ttl;
