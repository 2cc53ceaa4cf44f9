//! A proposal and its signatures.

use payrill_client::xdr::AccountId;
use payrill_client::{Address, Quorum, Signatures, Signer, is_signature};

use super::content::{Content, Id, Route};
use crate::error::Result;

/// Calls that wait for an account's approval. Every signature in it is valid, and by a key
/// that it lists.
#[derive(Clone, Debug, PartialEq)]
pub struct Proposal {
    pub(super) content: Content,
    pub(super) id: Id,
    /// For each step, what is signed, if anything is.
    pub(super) hashes: Vec<Option<[u8; 32]>>,
    pub(super) signatures: Vec<Signatures>,
}

impl Proposal {
    pub(super) fn unsigned(content: Content) -> Result<Self> {
        let (id, steps) = (content.id()?, content.steps.len());
        let hashes = (0..steps).map(|step| content.hash(&id, step));
        Ok(Self {
            hashes: hashes.collect::<Result<_>>()?,
            signatures: vec![Signatures::new(); steps],
            content,
            id,
        })
    }

    /// A digest of all but the signatures, in hex. Copies of one proposal share it.
    pub fn id(&self) -> String {
        hex::encode(self.id)
    }

    pub fn passphrase(&self) -> &str {
        &self.content.network_passphrase
    }

    pub fn account(&self) -> &Address {
        &self.content.account
    }

    pub fn route(&self) -> Route {
        self.content.route()
    }

    pub fn transactions(&self) -> usize {
        self.content.steps.len()
    }

    /// The weight that is still needed, by the signers that it states.
    pub fn missing_weight(&self) -> u32 {
        self.lack(&self.content.signers, 0..self.transactions())
    }

    /// The most weight that any of these steps lacks.
    pub(super) fn lack(&self, quorum: &Quorum, steps: impl Iterator<Item = usize>) -> u32 {
        let lack = |step: usize| {
            let weight = quorum.weight(|key| self.signatures[step].contains_key(key));
            quorum.threshold.saturating_sub(weight)
        };
        let signed = steps.filter(|step| self.hashes[*step].is_some());
        signed.map(lack).max().unwrap_or(0)
    }

    /// How many steps take signatures.
    pub(super) fn steps_to_sign(&self) -> usize {
        self.hashes.iter().flatten().count()
    }

    pub(super) fn steps_signed_by(&self, key: &AccountId) -> usize {
        let steps = self.signatures.iter();
        steps.filter(|signed| signed.contains_key(key)).count()
    }

    /// Whether a key has anything left to sign. Refuses a stranger's.
    pub fn awaits(&self, signer: &Signer) -> Result<bool> {
        let key = signer.account_id();
        self.require_member(&key)?;
        Ok(self.steps_signed_by(&key) < self.steps_to_sign())
    }

    pub fn sign(&mut self, signer: &Signer) -> Result<()> {
        for (step, hash) in self.hashes.clone().iter().enumerate() {
            for (key, signature) in hash.iter().flat_map(|hash| signer.signatures(hash)) {
                self.add(step, key, signature)?;
            }
        }
        Ok(())
    }

    /// Adds the signatures of another copy.
    pub fn merge(&mut self, copy: &Self) -> Result<()> {
        ensure!(
            copy.id == self.id,
            Invalid("it is another proposal: {}, not {}", copy.id(), self.id())
        );
        for (own, theirs) in self.signatures.iter_mut().zip(&copy.signatures) {
            own.extend(theirs.clone());
        }
        Ok(())
    }

    pub(super) fn add(&mut self, step: usize, key: AccountId, signature: [u8; 64]) -> Result<()> {
        self.require_member(&key)?;
        let hash = self.hashes.get(step).copied().flatten();
        ensure!(
            hash.is_some_and(|hash| is_signature(&key, &hash, &signature)),
            Invalid(
                "the signature of {key} does not fit step {}, so one of them was changed",
                step + 1
            )
        );
        self.signatures[step].insert(key, signature);
        Ok(())
    }

    fn require_member(&self, key: &AccountId) -> Result<()> {
        ensure!(
            self.content.signers.has(key),
            Refused("{key} is not a signer of {}", self.account())
        );
        Ok(())
    }
}
