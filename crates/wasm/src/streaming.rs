//! Payroll streams.

contract!("contracts/streaming.wasm");
