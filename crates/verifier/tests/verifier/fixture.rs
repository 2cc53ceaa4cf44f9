//! A small ledger with one entry of each kind.

use std::fmt::Debug;
use std::time::Duration;

use payrill_verifier::xdr::*;
use payrill_verifier::{Error, Limits};

pub const NEWEST: u32 = 1_000;
pub const LIVE: u32 = 1;
/// Live in the newest ledger, and in no later one.
pub const LAST_CHANCE: u32 = 2;
pub const ARCHIVED: u32 = 3;
pub const TEMPORARY: u32 = 4;
pub const EXPIRED_TEMPORARY: u32 = 5;
pub const CLASSIC: u32 = 6;
pub const ABSENT: u32 = 7;
pub const ALL: [u32; 7] = [
    LIVE,
    LAST_CHANCE,
    ARCHIVED,
    TEMPORARY,
    EXPIRED_TEMPORARY,
    CLASSIC,
    ABSENT,
];

/// Retries without waiting.
pub fn impatient() -> Limits {
    let mut limits = Limits::default();
    limits.retry_delay = Duration::ZERO;
    limits
}

pub fn limits(change: impl FnOnce(&mut Limits)) -> Limits {
    let mut limits = impatient();
    change(&mut limits);
    limits
}

pub fn holding(n: u32, val: ScVal) -> LedgerEntry {
    // These bytes put both `+` and `/` into a key's base64.
    let owner = std::array::from_fn(|place| if place < 16 { 0xfb } else { 0xff });
    let data = match n {
        CLASSIC => LedgerEntryData::Data(DataEntry {
            account_id: AccountId(PublicKey::PublicKeyTypeEd25519(Uint256(owner))),
            ..DataEntry::default()
        }),
        _ => LedgerEntryData::ContractData(ContractDataEntry {
            ext: ExtensionPoint::V0,
            contract: ScAddress::Contract(ContractId(Hash(owner))),
            key: n.into(),
            durability: match n {
                TEMPORARY | EXPIRED_TEMPORARY => ContractDataDurability::Temporary,
                _ => ContractDataDurability::Persistent,
            },
            val,
        }),
    };
    LedgerEntry {
        last_modified_ledger_seq: 10,
        data,
        ext: LedgerEntryExt::V0,
    }
}

pub fn entry(n: u32) -> LedgerEntry {
    holding(n, (n * 100).into())
}

pub fn ttl(n: u32) -> Option<u32> {
    match n {
        CLASSIC => None,
        LAST_CHANCE => Some(NEWEST),
        ARCHIVED | EXPIRED_TEMPORARY => Some(NEWEST - 1),
        _ => Some(5_000),
    }
}

pub fn key(n: u32) -> LedgerKey {
    entry(n).to_key()
}

pub fn keys(numbers: impl IntoIterator<Item = u32>) -> Vec<LedgerKey> {
    numbers.into_iter().map(key).collect()
}

pub fn base64(value: &impl WriteXdr) -> String {
    value.to_xdr_base64(stellar_xdr::Limits::none()).unwrap()
}

#[track_caller]
pub fn assert_refused(outcome: Result<impl Debug, Error>, phrase: &str) -> Error {
    let error = outcome.unwrap_err();
    assert!(
        error.to_string().contains(phrase),
        "no {phrase:?} in: {error}"
    );
    error
}
