//! The account that starts with every lumen.

use ed25519_dalek::SigningKey;
use stellar_xdr::{AccountId, LedgerEntry, LedgerEntryData, LedgerEntryExt, PublicKey, Uint256};

use crate::{
    account,
    network::{self, TOTAL_COINS},
};

pub fn account() -> LedgerEntry {
    LedgerEntry {
        last_modified_ledger_seq: 1,
        data: LedgerEntryData::Account(account::new(id(), TOTAL_COINS, 0)),
        ext: LedgerEntryExt::V0,
    }
}

/// As on every Stellar network, the root's seed is the network's id.
pub fn key() -> SigningKey {
    SigningKey::from_bytes(&network::id())
}

pub fn id() -> AccountId {
    AccountId(PublicKey::PublicKeyTypeEd25519(Uint256(
        key().verifying_key().to_bytes(),
    )))
}
