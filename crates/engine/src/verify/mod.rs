//! Checking the ledger through stellar-core nodes, with no trust in an RPC server.

mod findings;

pub mod contract;
pub mod deployment;
pub mod payroll;

pub use findings::Findings;
