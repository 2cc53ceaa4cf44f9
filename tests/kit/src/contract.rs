//! Deploys the contract under test, from its source or as it is shipped.

use std::{env::var_os, fs, path::Path};

use soroban_sdk::{Address, ConstructorArgs, Env, testutils::Register};

/// Registers the `native` contract, which is what cargo-mutants changes. With
/// `PAYRILL_TEST_WASM` set, the same test runs on the optimised WASM instead.
pub fn deploy(env: &Env, name: &str, native: impl Register, args: impl ConstructorArgs) -> Address {
    if var_os("PAYRILL_TEST_WASM").is_none() {
        return env.register(native, args);
    }
    let shipped = Path::new(env!("CARGO_MANIFEST_DIR"))
        .join(format!("../../crates/wasm/contracts/{name}.wasm"));
    env.register(fs::read(shipped).unwrap().as_slice(), args)
}
