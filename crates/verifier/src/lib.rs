//! Reads and cross-checks ledger entries from stellar-core.
