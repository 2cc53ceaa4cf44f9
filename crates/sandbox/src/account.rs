//! The network's rules for an account entry.

use stellar_xdr::{
    AccountEntry, AccountEntryExt, AccountEntryExtensionV1, AccountEntryExtensionV1Ext,
    AccountEntryExtensionV2, AccountEntryExtensionV2Ext, AccountEntryExtensionV3, AccountId,
    PublicKey, SequenceNumber, Signer, SignerKey, SponsorshipDescriptor, Thresholds, TimePoint,
};

use crate::{Clock, Error, network::BASE_RESERVE};

pub fn new(account_id: AccountId, balance: i64, sequence: i64) -> AccountEntry {
    AccountEntry {
        account_id,
        balance,
        seq_num: SequenceNumber(sequence),
        thresholds: Thresholds([1, 0, 0, 0]),
        ..Default::default()
    }
}

/// The sequence number that an account created in this ledger starts with.
pub fn starting_sequence(clock: Clock) -> i64 {
    i64::from(clock.sequence) << 32
}

/// The balance above the reserve, which is negative when the reserve is not met.
pub fn spendable(account: &AccountEntry) -> i64 {
    account.balance - (2 + i64::from(account.num_sub_entries)) * i64::from(BASE_RESERVE)
}

pub fn master_key(id: &AccountId) -> SignerKey {
    let PublicKey::PublicKeyTypeEd25519(key) = &id.0;
    SignerKey::Ed25519(key.clone())
}

/// When the account last used a sequence number, or zeroes if it never has.
pub fn last_used(account: &AccountEntry) -> Clock {
    if let AccountEntryExt::V1(v1) = &account.ext
        && let AccountEntryExtensionV1Ext::V2(v2) = &v1.ext
        && let AccountEntryExtensionV2Ext::V3(v3) = &v2.ext
    {
        return Clock {
            sequence: v3.seq_ledger,
            time: v3.seq_time.0,
        };
    }
    Clock {
        sequence: 0,
        time: 0,
    }
}

/// Rebuilds the account's extensions, which hold nothing else where there are no offers or sponsors.
pub fn set_last_used(account: &mut AccountEntry, clock: Clock) -> Result<(), Error> {
    let v3 = AccountEntryExtensionV3 {
        seq_ledger: clock.sequence,
        seq_time: TimePoint(clock.time),
        ..Default::default()
    };
    let v2 = AccountEntryExtensionV2 {
        signer_sponsoring_i_ds: vec![SponsorshipDescriptor(None); account.signers.len()]
            .try_into()?,
        ext: AccountEntryExtensionV2Ext::V3(v3),
        ..Default::default()
    };
    account.ext = AccountEntryExt::V1(AccountEntryExtensionV1 {
        ext: AccountEntryExtensionV1Ext::V2(v2),
        ..Default::default()
    });
    Ok(())
}

/// A signed-payload key with nothing to sign, which the network takes nowhere.
pub fn has_empty_payload(key: &SignerKey) -> bool {
    matches!(key, SignerKey::Ed25519SignedPayload(key) if key.payload.is_empty())
}

pub fn has_signer(account: &AccountEntry, key: &SignerKey) -> bool {
    account.signers.iter().any(|signer| signer.key == *key)
}

/// Adds or changes a signer, or removes it when `weight` is zero.
pub fn set_signer(account: &mut AccountEntry, key: &SignerKey, weight: u32) -> Result<(), Error> {
    let mut signers = account.signers.to_vec();
    if has_signer(account, key) {
        signers.retain(|signer| signer.key != *key);
        account.num_sub_entries -= 1;
    }
    if weight > 0 {
        signers.push(Signer {
            key: key.clone(),
            weight,
        });
        signers.sort();
        account.num_sub_entries += 1;
    }
    account.signers = signers.try_into()?;
    set_last_used(account, last_used(account))
}
