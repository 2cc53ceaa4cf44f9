//! Everything that is stored, and under which key.
//!
//! | Key                          | Value                              |
//! |------------------------------|------------------------------------|
//! | 32 bytes                     | a stream                           |
//! | an `i128`                    | a batch                            |
//! | 16 bytes                     | the id of a run's newest batch     |
//! | `(tenant, sender)`           | that sender's own fees             |
//! | `(split, receiver, token)`   | that receiver's split              |
//! | `(fees, recipient, token)`   | fees that could not be delivered   |
//! | `config`, on the instance    | the settings                       |
//! | `padding`, on the instance   | room for the settings to grow      |
//!
//! The first three pay rent for every stream, so their type alone tells them
//! apart. All are persistent, and a stream is never deleted: its entry is what
//! stops a batch from being paid twice.

use payrill_common::ttl;
use soroban_sdk::{
    Address, Bytes, BytesN, Env, IntoVal, Symbol, TryFromVal, Val, symbol_short,
    unwrap::UnwrapOptimized, xdr::ToXdr,
};

use crate::{
    limits::{MAX_CONFIG_BYTES, MAX_REFERENCE_BYTES},
    record::{BatchRecord, StreamRecord},
    types::{Config, FeeConfig, Split},
};

const CONFIG: Symbol = symbol_short!("config");
const PADDING: Symbol = symbol_short!("padding");

fn tenant_key(sender: &Address) -> (Symbol, Address) {
    (symbol_short!("tenant"), sender.clone())
}

fn split_key(receiver: &Address, token: &Address) -> (Symbol, Address, Address) {
    (symbol_short!("split"), receiver.clone(), token.clone())
}

fn fees_key(recipient: &Address, token: &Address) -> (Symbol, Address, Address) {
    (symbol_short!("fees"), recipient.clone(), token.clone())
}

pub fn config(env: &Env) -> Config {
    env.storage().instance().get(&CONFIG).unwrap_optimized()
}

/// Every call pays by the byte to load the instance. Its size is therefore fixed,
/// or an owner who enlarged the settings would fail withdrawals that were on their way.
pub fn set_config(env: &Env, config: &Config) {
    let spare = MAX_CONFIG_BYTES - config.clone().to_xdr(env).len() as usize;
    let padding = Bytes::from_slice(env, &[0; MAX_CONFIG_BYTES][..spare]);
    env.storage().instance().set(&CONFIG, config);
    env.storage().instance().set(&PADDING, &padding);
}

pub fn has_stream(env: &Env, id: &BytesN<32>) -> bool {
    env.storage().persistent().has(id)
}

pub fn stream(env: &Env, id: &BytesN<32>) -> Option<StreamRecord> {
    get(env, id).map(|stored| StreamRecord::decode(env, stored))
}

pub fn set_stream(env: &Env, id: &BytesN<32>, record: &StreamRecord) {
    env.storage().persistent().set(id, &record.encode(env));
}

pub fn batch(env: &Env, id: i128) -> Option<BatchRecord> {
    get(env, &id).map(BatchRecord::decode)
}

pub fn set_batch(env: &Env, id: i128, record: BatchRecord) {
    set(env, &id, Some(record.encode(env)));
}

pub fn newest_batch(env: &Env, run: &BytesN<16>) -> Option<i128> {
    get(env, run)
}

pub fn set_newest_batch(env: &Env, run: &BytesN<16>, batch: i128) {
    set(env, run, Some(batch));
}

pub fn tenant(env: &Env, sender: &Address) -> Option<FeeConfig> {
    get(env, &tenant_key(sender))
}

pub fn set_tenant(env: &Env, sender: &Address, fees: Option<FeeConfig>) {
    set(env, &tenant_key(sender), fees);
}

pub fn split(env: &Env, receiver: &Address, token: &Address) -> Option<Split> {
    get(env, &split_key(receiver, token))
}

pub fn set_split(env: &Env, receiver: &Address, token: &Address, split: Option<Split>) {
    set(env, &split_key(receiver, token), split);
}

pub fn unpaid_fees(env: &Env, recipient: &Address, token: &Address) -> i128 {
    get(env, &fees_key(recipient, token)).unwrap_or(0)
}

pub fn set_unpaid_fees(env: &Env, recipient: &Address, token: &Address, amount: i128) {
    set(
        env,
        &fees_key(recipient, token),
        (amount != 0).then_some(amount),
    );
}

pub fn keep_stream_alive(env: &Env, id: &BytesN<32>) {
    ttl::keep_alive(env, id);
}

/// Extends a batch that runs low by one stream's share, so that nobody pays for
/// everyone. A roster as long as a hundred of the longest ids gains a hundredth of the time.
pub fn share_batch_rent(env: &Env, batch: i128, roster_bytes: u32) {
    let share = ttl::FULL / roster_bytes.div_ceil(MAX_REFERENCE_BYTES + 1);
    // Where one share does not renew it, a month's withdrawals must carry it past the next month's.
    let low = if share < ttl::FULL {
        2 * ttl::LOW
    } else {
        ttl::LOW
    };
    let extend_to = (low + share).min(ttl::FULL);
    env.storage()
        .persistent()
        .extend_ttl_with_limits(&batch, extend_to, extend_to - low, share);
}

pub fn renew_stream(env: &Env, id: &BytesN<32>, batch: i128, run: &BytesN<16>) {
    ttl::renew(env, id);
    ttl::renew(env, &batch);
    ttl::renew(env, run);
}

pub fn renew_split(env: &Env, receiver: &Address, token: &Address) {
    let key = split_key(receiver, token);
    if env.storage().persistent().has(&key) {
        ttl::renew(env, &key);
    }
}

fn get<T: TryFromVal<Env, Val>>(env: &Env, key: &impl IntoVal<Env, Val>) -> Option<T> {
    env.storage().persistent().get::<Val, T>(&key.into_val(env))
}

/// Writes a value and keeps it alive, or removes it.
fn set(env: &Env, key: &impl IntoVal<Env, Val>, value: Option<impl IntoVal<Env, Val>>) {
    let key: Val = key.into_val(env);
    if let Some(value) = value {
        env.storage()
            .persistent()
            .set::<Val, Val>(&key, &value.into_val(env));
        ttl::keep_alive(env, &key);
    } else {
        env.storage().persistent().remove(&key);
    }
}
