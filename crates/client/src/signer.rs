use std::fmt;

use ed25519_dalek::{Signer as _, SigningKey};
use hmac::{Hmac, Mac};
use sha2::Sha512;
use stellar_strkey::ed25519::PrivateKey;

use crate::xdr::{AccountId, DecoratedSignature, PublicKey, SignatureHint, Uint256};
use crate::{Address, Error, Result};

const HARDENED: u32 = 1 << 31;

/// An account's secret key. It prints as the account's address.
#[derive(Clone)]
pub struct Signer(SigningKey);

impl Signer {
    pub fn from_seed(seed: [u8; 32]) -> Self {
        Self(SigningKey::from_bytes(&seed))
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
        let key = self.0.verifying_key().to_bytes();
        AccountId(PublicKey::PublicKeyTypeEd25519(Uint256(key)))
    }

    pub(crate) fn sign(&self, hash: &[u8; 32]) -> Result<DecoratedSignature> {
        let [.., a, b, c, d] = self.0.verifying_key().to_bytes();
        Ok(DecoratedSignature {
            hint: SignatureHint([a, b, c, d]),
            signature: self.0.sign(hash).to_vec().try_into()?,
        })
    }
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
