//! One person's savings account.

contract!("contracts/account.wasm");
