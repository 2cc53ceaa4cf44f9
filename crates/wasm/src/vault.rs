//! All-or-nothing goal campaigns.

contract!("contracts/vault.wasm");
