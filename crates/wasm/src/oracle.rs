//! The list of savings pools and their metrics.

contract!("contracts/oracle.wasm");
