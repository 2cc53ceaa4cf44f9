//! Deploys and finds savings accounts.

contract!("contracts/factory.wasm");
