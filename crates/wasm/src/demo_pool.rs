//! A SEP-56 pool for the local ledger and tests only.

contract!("contracts/demo-pool.wasm");
