use std::fmt;

use ed25519_dalek::{Signer as _, SigningKey};
use stellar_strkey::ed25519::PrivateKey;

use crate::xdr::{AccountId, DecoratedSignature, PublicKey, SignatureHint, Uint256};
use crate::{Address, Error, Result};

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
        let seed = mnemonic.to_seed("");
        format!("m/44'/148'/{index}'")
            .parse()
            .and_then(|path| {
                slipped10::derive_key_from_path(&seed, slipped10::Curve::Ed25519, &path)
            })
            .map(|derived| Self::from_seed(derived.key))
            .map_err(|_| Error::Input(format!("a seed phrase has no account number {index}")))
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

impl fmt::Debug for Signer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Signer({})", self.address())
    }
}
