//! Plain envelopes, for hardware wallets and other Stellar tools.

use std::path::Path;

use payrill_client::xdr::{Limits, TransactionEnvelope, TransactionV1Envelope, WriteXdr};
use payrill_client::{Quorum, decorated, is_signature};

use super::content::Route;
use super::encoding::base64;
use super::file::read_bounded;
use super::signed::Proposal;
use crate::error::{During, Result};
use crate::remedy::Remedy;

impl Proposal {
    /// Each step's envelope in base64, with the signatures so far.
    pub fn export(&self) -> Result<Vec<String>> {
        self.require_envelopes()?;
        let export = |step| {
            let envelope = TransactionEnvelope::Tx(self.envelope(step, &self.content.signers)?);
            let text = envelope.to_xdr_base64(Limits::none());
            Ok(text.map_err(payrill_client::Error::from)?)
        };
        (0..self.transactions()).map(export).collect()
    }

    /// Takes the signatures from a file of envelopes, each on a line.
    pub fn import(&mut self, path: &Path) -> Result<()> {
        self.require_envelopes()?;
        let bytes = read_bounded(path)?;
        let text = String::from_utf8_lossy(&bytes);
        let mut import = || {
            ensure!(!text.trim().is_empty(), Invalid("it is empty"));
            let mut envelopes = text.trim_start_matches('\u{feff}').split_whitespace();
            envelopes.try_for_each(|envelope| self.take_signatures(envelope))
        };
        import().during(|| format!("cannot import {}", path.display()))
    }

    fn take_signatures(&mut self, text: &str) -> Result<()> {
        let Ok(TransactionEnvelope::Tx(signed)) = base64::decode(text) else {
            return Err(error!(Invalid(
                "it is not a plain transaction envelope in base64"
            )));
        };
        let first = self.content.first_sequence.unwrap_or(0);
        let step = usize::try_from(signed.tx.seq_num.0.wrapping_sub(first)).unwrap_or(usize::MAX);
        let hash = match self.hashes.get(step) {
            Some(Some(hash)) if signed.tx == self.content.transaction(&self.id, step)? => *hash,
            _ => {
                return Err(error!(Invalid(
                    "it is not an envelope of this proposal, or was changed"
                )));
            }
        };
        ensure!(!signed.signatures.is_empty(), Invalid("it is not signed"));
        for decorated in signed.signatures.iter() {
            let signature = decorated.signature.as_slice().try_into().unwrap_or([0; 64]);
            let mut keys = self
                .content
                .signers
                .members
                .iter()
                .map(|member| &member.key);
            let key = keys
                .find(|key| is_signature(key, &hash, &signature))
                .ok_or_else(|| {
                    error!(Refused(
                        "it was signed for another network, or by a key that is not a signer of {}",
                        self.account()
                    ))
                })?;
            self.add(step, key.clone(), signature)?;
        }
        Ok(())
    }

    /// A step's envelope, with no signature to spare.
    pub(super) fn envelope(&self, step: usize, quorum: &Quorum) -> Result<TransactionV1Envelope> {
        let mut signatures = self.signatures[step].clone();
        let needed = quorum.just_enough(|key| signatures.contains_key(key));
        signatures.retain(|key, _| needed.iter().any(|member| member.key == *key));
        Ok(TransactionV1Envelope {
            tx: self.content.transaction(&self.id, step)?,
            signatures: decorated(signatures)?,
        })
    }

    fn require_envelopes(&self) -> Result<()> {
        ensure!(
            self.route() == Route::Envelopes,
            Refused(
                "this proposal is signed as authorisation entries, and with envelopes as well it \
                 could be paid twice"
            ),
            Remedy::ProposeEnvelopes
        );
        Ok(())
    }
}
