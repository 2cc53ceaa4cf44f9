use std::collections::BTreeMap;
use std::fmt;

use ed25519_dalek::{Signature, Signer as _, SigningKey, VerifyingKey};
use hmac::{Hmac, Mac};
use sha2::Sha512;
use stellar_strkey::ed25519::PrivateKey;

use crate::xdr::{AccountId, DecoratedSignature, PublicKey, SignatureHint, Uint256, VecM};
use crate::{Address, Error, Result};

const HARDENED: u32 = 1 << 31;

/// Signatures of one hash, by their keys.
pub type Signatures = BTreeMap<AccountId, [u8; 64]>;

/// An account's secret key, or [several of them](crate::Client::joint_signer). It prints as the
/// account's address.
#[derive(Clone)]
pub struct Signer {
    account: AccountId,
    keys: Vec<SigningKey>,
    /// How many of the first keys reach the account's low threshold.
    light_keys: usize,
}

impl Signer {
    pub fn from_seed(seed: [u8; 32]) -> Self {
        let key = SigningKey::from_bytes(&seed);
        Self {
            account: id_of(&key),
            keys: vec![key],
            light_keys: 1,
        }
    }

    pub(crate) fn joint<'a>(
        account: AccountId,
        signers: impl Iterator<Item = &'a Self>,
        light_keys: usize,
    ) -> Self {
        Self {
            account,
            keys: signers.flat_map(|signer| signer.keys.clone()).collect(),
            light_keys,
        }
    }

    /// Reads a secret key (`S…`).
    pub fn from_secret(secret: &str) -> Result<Self> {
        let key = PrivateKey::from_string(secret.trim())
            .map_err(|_| Error::Input("the secret key is not valid".into()))?;
        Ok(Self::from_seed(key.0))
    }

    /// Derives account number `index` from a seed phrase, as SEP-5 specifies.
    pub fn from_phrase(phrase: &str, index: u32) -> Result<Self> {
        let mnemonic = bip39::Mnemonic::parse(phrase)
            .map_err(|_| Error::Input("the seed phrase is not valid".into()))?;
        if index >= HARDENED {
            return Err(Error::Input(format!(
                "a seed phrase has no account number {index}"
            )));
        }
        // SLIP-10, along the path m/44'/148'/index'.
        let (mut key, mut chain) = derive(b"ed25519 seed", &mnemonic.to_seed(""));
        for step in [44, 148, index] {
            (key, chain) = derive(
                &chain,
                &[&[0], &key[..], &(HARDENED + step).to_be_bytes()].concat(),
            );
        }
        Ok(Self::from_seed(key))
    }

    pub fn address(&self) -> Address {
        Address::Account(self.account_id())
    }

    pub fn account_id(&self) -> AccountId {
        self.account.clone()
    }

    /// Each key's signature of a hash. Whoever asks must know what it is the hash of.
    pub fn signatures(&self, hash: &[u8; 32]) -> Signatures {
        signatures(&self.keys, hash)
    }

    /// The signatures that a transaction with a call or a payment takes.
    pub(crate) fn sign(&self, hash: &[u8; 32]) -> Result<VecM<DecoratedSignature, 20>> {
        decorated(self.signatures(hash))
    }

    /// The signatures that a restore or a fee bump takes.
    pub(crate) fn sign_lightly(&self, hash: &[u8; 32]) -> Result<VecM<DecoratedSignature, 20>> {
        decorated(signatures(&self.keys[..self.light_keys], hash))
    }
}

fn signatures(keys: &[SigningKey], hash: &[u8; 32]) -> Signatures {
    let sign = |key: &SigningKey| (id_of(key), key.sign(hash).to_bytes());
    keys.iter().map(sign).collect()
}

/// Signatures as an envelope holds them.
pub fn decorated(signatures: Signatures) -> Result<VecM<DecoratedSignature, 20>> {
    let mut decorated = Vec::new();
    for (key, signature) in signatures {
        let [.., a, b, c, d] = key_bytes(&key);
        decorated.push(DecoratedSignature {
            hint: SignatureHint([a, b, c, d]),
            signature: signature.to_vec().try_into()?,
        });
    }
    Ok(decorated.try_into()?)
}

/// Whether this key made this signature of a hash.
pub fn is_signature(key: &AccountId, hash: &[u8; 32], signature: &[u8; 64]) -> bool {
    let (key, signature) = (key_bytes(key), Signature::from_bytes(signature));
    VerifyingKey::from_bytes(&key).is_ok_and(|key| key.verify_strict(hash, &signature).is_ok())
}

fn id_of(key: &SigningKey) -> AccountId {
    key_id(key.verifying_key().to_bytes())
}

pub(crate) fn key_id(key: [u8; 32]) -> AccountId {
    AccountId(PublicKey::PublicKeyTypeEd25519(Uint256(key)))
}

pub(crate) fn key_bytes(AccountId(PublicKey::PublicKeyTypeEd25519(key)): &AccountId) -> [u8; 32] {
    key.0
}

/// One step of a derivation: a key, and the chain code for the next step.
fn derive(chain: &[u8], data: &[u8]) -> ([u8; 32], [u8; 32]) {
    let mac = Hmac::<Sha512>::new_from_slice(chain).expect("HMAC takes a key of any length");
    let output = mac.chain_update(data).finalize().into_bytes();
    let half = |start: usize| std::array::from_fn(|offset| output[start + offset]);
    (half(0), half(32))
}

impl fmt::Debug for Signer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Signer({})", self.address())
    }
}
