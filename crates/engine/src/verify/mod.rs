//! Checking the ledger through stellar-core nodes, with no trust in an RPC server.

pub mod contract;
pub mod payroll;
