//! Ids are hashes of what the sender chose, never counters. So every key is
//! known before a transaction is signed, and nobody can take another's.

use soroban_sdk::{Address, BytesN, Env, String, unwrap::UnwrapOptimized, xdr::ToXdr};

pub fn stream(env: &Env, sender: &Address, run: &String, receiver_id: &String) -> BytesN<32> {
    let preimage = (sender.clone(), run.clone(), receiver_id.clone()).to_xdr(env);
    env.crypto().sha256(&preimage).to_bytes()
}

/// A run is keyed as a stream of it with no receiver id would be, which cannot exist.
pub fn run(env: &Env, sender: &Address, run: &String) -> BytesN<16> {
    let hash = stream(env, sender, run, &String::from_str(env, ""));
    BytesN::from_array(env, &first_half(&hash))
}

/// A batch is named after its first stream. The type is the one amounts have,
/// since each further type adds host functions that every call pays to link.
pub fn batch(first_stream: &BytesN<32>) -> i128 {
    i128::from_be_bytes(first_half(first_stream)) & i128::MAX
}

/// Half a hash halves the rent, and matching another's still takes 2^127 tries.
fn first_half(hash: &BytesN<32>) -> [u8; 16] {
    hash.to_array().first_chunk().copied().unwrap_optimized()
}
