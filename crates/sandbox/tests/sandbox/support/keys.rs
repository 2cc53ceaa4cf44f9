use ed25519_dalek::{Signer as _, SigningKey};
use sha2::{Digest, Sha256};
use stellar_xdr::*;

pub fn sha256(bytes: impl AsRef<[u8]>) -> [u8; 32] {
    Sha256::digest(bytes).into()
}

pub fn network_id() -> [u8; 32] {
    sha256(payrill_sandbox::PASSPHRASE)
}

pub struct Key(SigningKey);

impl Key {
    pub fn named(name: &str) -> Self {
        Self(SigningKey::from_bytes(&sha256(name)))
    }

    pub fn public(&self) -> Uint256 {
        Uint256(self.0.verifying_key().to_bytes())
    }

    pub fn id(&self) -> AccountId {
        AccountId(PublicKey::PublicKeyTypeEd25519(self.public()))
    }

    pub fn address(&self) -> ScVal {
        ScVal::Address(ScAddress::Account(self.id()))
    }

    pub fn entry_key(&self) -> LedgerKey {
        LedgerKeyAccount {
            account_id: self.id(),
        }
        .into()
    }

    pub fn signer_key(&self) -> SignerKey {
        SignerKey::Ed25519(self.public())
    }

    pub fn sign(&self, message: &[u8]) -> DecoratedSignature {
        decorate(&self.public().0, self.0.sign(message).to_vec())
    }
}

/// A signature with the hint of the signer whose key is `public`.
pub fn decorate(public: &[u8; 32], signature: Vec<u8>) -> DecoratedSignature {
    DecoratedSignature {
        hint: SignatureHint(*public.last_chunk().unwrap()),
        signature: signature.try_into().unwrap(),
    }
}

pub fn with_signatures(
    tx: &Transaction,
    signatures: Vec<DecoratedSignature>,
) -> TransactionEnvelope {
    TransactionEnvelope::Tx(TransactionV1Envelope {
        tx: tx.clone(),
        signatures: signatures.try_into().unwrap(),
    })
}

pub fn signed(tx: &Transaction, keys: &[&Key]) -> TransactionEnvelope {
    let hash = tx.hash(network_id()).unwrap();
    with_signatures(tx, keys.iter().map(|key| key.sign(&hash)).collect())
}

pub fn bumped(
    inner: TransactionEnvelope,
    payer: &Key,
    fee: i64,
    keys: &[&Key],
) -> TransactionEnvelope {
    let TransactionEnvelope::Tx(inner) = inner else {
        panic!("only a plain envelope can be bumped")
    };
    let tx = FeeBumpTransaction {
        fee_source: payer.id().into(),
        fee,
        inner_tx: FeeBumpTransactionInnerTx::Tx(inner),
        ext: FeeBumpTransactionExt::V0,
    };
    let hash = tx.hash(network_id()).unwrap();
    let signatures: Vec<_> = keys.iter().map(|key| key.sign(&hash)).collect();
    TransactionEnvelope::TxFeeBump(FeeBumpTransactionEnvelope {
        tx,
        signatures: signatures.try_into().unwrap(),
    })
}
