//! Weighing an envelope's signatures against accounts' signers.

use ed25519_dalek::{Signature, VerifyingKey};
use stellar_xdr::{
    AccountEntry, DecoratedSignature, Hash, Signer, SignerKey, ThresholdIndexes, Uint256,
};

use crate::{account, codec};

/// The most ed25519 verifications for one envelope. Each operation makes its own.
const MAX_VERIFICATIONS: u32 = 1_000;

pub struct Signatures<'a> {
    signatures: &'a [DecoratedSignature],
    used: Vec<bool>,
    checker: Checker<'a>,
}

impl<'a> Signatures<'a> {
    pub fn new(hash: &'a Hash, signatures: &'a [DecoratedSignature]) -> Self {
        Self {
            signatures,
            used: vec![false; signatures.len()],
            checker: Checker {
                hash,
                verifications: 0,
            },
        }
    }

    pub fn authorise(&mut self, account: &AccountEntry, level: ThresholdIndexes) -> bool {
        let threshold = |index: ThresholdIndexes| u32::from(account.thresholds.0[index as usize]);
        let mut signers = account.signers.to_vec();
        let weight = threshold(ThresholdIndexes::MasterWeight);
        if weight > 0 {
            let key = account::master_key(&account.account_id);
            signers.insert(0, Signer { key, weight });
        }
        self.reach(signers, threshold(level))
    }

    pub fn include(&mut self, key: SignerKey) -> bool {
        self.reach(vec![Signer { key, weight: 1 }], 1)
    }

    /// The network refuses a signature that no threshold needed.
    pub fn all_used(&self) -> bool {
        self.used.iter().all(|used| *used)
    }

    /// Why a signature was not accepted, if it was for want of a verification.
    pub fn exhaustion(&self) -> Option<String> {
        (self.checker.verifications == MAX_VERIFICATIONS).then(|| {
            format!("the transaction has used up its {MAX_VERIFICATIONS} signature checks")
        })
    }

    /// Counts in the network's order and stops where it does, since that decides which are used.
    fn reach(&mut self, mut signers: Vec<Signer>, threshold: u32) -> bool {
        use stellar_xdr::SignerKeyType::{Ed25519, Ed25519SignedPayload, HashX};
        let needed = threshold.max(1);
        let pre_authorised = SignerKey::PreAuthTx(Uint256(self.checker.hash.0));
        let mut weight = signers
            .iter()
            .find(|signer| signer.key == pre_authorised)
            .map_or(0, |signer| signer.weight);
        for kind in [HashX, Ed25519, Ed25519SignedPayload] {
            for (signature, used) in self.signatures.iter().zip(&mut self.used) {
                if weight >= needed {
                    return true;
                }
                let signed = |signer: &Signer| {
                    signer.key.discriminant() == kind
                        && self.checker.accepts(signature, &signer.key)
                };
                if let Some(index) = signers.iter().position(signed) {
                    weight += signers.remove(index).weight;
                    *used = true;
                }
            }
        }
        weight >= needed
    }
}

struct Checker<'a> {
    hash: &'a Hash,
    verifications: u32,
}

impl Checker<'_> {
    fn accepts(&mut self, decorated: &DecoratedSignature, key: &SignerKey) -> bool {
        let (given_hint, signature) = (decorated.hint.0, decorated.signature.as_slice());
        match key {
            SignerKey::PreAuthTx(_) => false,
            SignerKey::HashX(image) => {
                given_hint == hint(&image.0) && codec::sha256(signature) == image.0
            }
            SignerKey::Ed25519(key) => {
                given_hint == hint(&key.0) && self.verifies(key, &self.hash.0, signature)
            }
            SignerKey::Ed25519SignedPayload(signer) => {
                let (of_key, of_payload) = (hint(&signer.ed25519.0), hint(&signer.payload));
                given_hint == std::array::from_fn(|index| of_key[index] ^ of_payload[index])
                    && self.verifies(&signer.ed25519, &signer.payload, signature)
            }
        }
    }

    /// As on the network, a signature of the wrong length is not counted.
    fn verifies(&mut self, key: &Uint256, message: &[u8], signature: &[u8]) -> bool {
        let Ok(signature) = Signature::from_slice(signature) else {
            return false;
        };
        if self.verifications == MAX_VERIFICATIONS {
            return false;
        }
        self.verifications += 1;
        VerifyingKey::from_bytes(&key.0)
            .and_then(|key| key.verify_strict(message, &signature))
            .is_ok()
    }
}

/// The last four bytes, padded with zeroes if there are fewer.
pub fn hint(bytes: &[u8]) -> [u8; 4] {
    let tail = &bytes[bytes.len().saturating_sub(4)..];
    std::array::from_fn(|index| tail.get(index).copied().unwrap_or(0))
}
