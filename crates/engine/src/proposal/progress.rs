//! Which of a proposal's steps have been sent.
//!
//! The ledger knows an approved step by its nonce, and an envelope by its hash. A step that needs
//! no approval leaves no such mark, and a nonce goes when the proposal expires, so this machine
//! also keeps a note.

use std::collections::BTreeMap;
use std::fs;
use std::path::PathBuf;

use super::content::Route;
use super::signed::Proposal;
use crate::engine::Engine;
use crate::error::Result;
use crate::home::write_json;
use crate::remedy::Remedy;

pub struct Progress {
    note: PathBuf,
    /// Each step, with the streams that it is known to have passed over.
    sent: BTreeMap<usize, Vec<String>>,
}

impl Progress {
    pub fn read(engine: &Engine, proposal: &Proposal) -> Result<Self> {
        let folder = engine.site.data_folder().join("proposals");
        let note = folder.join(proposal.id()).with_extension("json");
        let noted = fs::read(&note)
            .ok()
            .and_then(|bytes| serde_json::from_slice(&bytes).ok());
        let mut progress = Self {
            note,
            sent: noted.unwrap_or_default(),
        };
        let noted = progress.sent.len();
        progress.refresh(engine, proposal)?;
        if progress.sent.len() > noted {
            progress.save(engine);
        }
        Ok(progress)
    }

    /// Takes in whatever others have sent.
    pub fn refresh(&mut self, engine: &Engine, proposal: &Proposal) -> Result<()> {
        match proposal.route() {
            Route::Entries => self.find_nonces(engine, proposal),
            Route::Envelopes => self.find_envelopes(engine, proposal),
        }
    }

    pub fn is_sent(&self, step: usize) -> bool {
        self.sent.contains_key(&step)
    }

    pub fn passed_over(&self, step: usize) -> &[String] {
        self.sent.get(&step).map_or(&[], Vec::as_slice)
    }

    pub fn record(&mut self, engine: &Engine, step: usize, passed_over: Vec<String>) {
        self.sent.insert(step, passed_over);
        self.save(engine);
    }

    /// What can still be said once the nonces are gone.
    pub fn after_expiry(&self) -> String {
        let steps = Vec::from_iter(self.sent.keys().map(|step| (step + 1).to_string()));
        let noted = match steps.as_slice() {
            [] => "has no note of any".into(),
            _ => format!("has noted these as sent: {}", steps.join(", ")),
        };
        format!(
            "The ledger no longer shows which of its steps were sent, and all of them may have \
             been. This machine {noted}. Check what was paid before you propose any of it again"
        )
    }

    fn save(&self, engine: &Engine) {
        if let Err(error) = write_json(&self.note, &self.sent) {
            engine.warn(error);
        }
    }

    fn find_nonces(&mut self, engine: &Engine, proposal: &Proposal) -> Result<()> {
        let Proposal { content, id, .. } = proposal;
        let steps = 0..content.steps.len();
        let keys = Vec::from_iter(
            steps
                .clone()
                .map(|step| content.approval(id, step).nonce_key()),
        );
        for (step, nonce) in steps.zip(engine.client.entries(&keys)?) {
            if nonce.is_some() {
                self.sent.entry(step).or_default();
            }
        }
        Ok(())
    }

    fn find_envelopes(&mut self, engine: &Engine, proposal: &Proposal) -> Result<()> {
        let account = engine.client.account(proposal.account())?;
        let spent = account.map_or(0, |account| account.seq_num.0);
        let first = proposal.content.first_sequence.unwrap_or(0);
        for (step, hash) in proposal.hashes.iter().flatten().enumerate() {
            if first + step as i64 > spent || self.is_sent(step) {
                continue;
            }
            let why = match engine.client.has_succeeded(hash)? {
                Some(true) => {
                    self.sent.entry(step).or_default();
                    continue;
                }
                Some(false) => "it failed on the ledger",
                None => {
                    "another transaction has taken its sequence number, unless it was sent \
                         before the server's history begins"
                }
            };
            return Err(error!(
                Refused(
                    "the envelope of step {} can no longer be sent: {why}",
                    step + 1
                ),
                Remedy::ProposeAgain
            ));
        }
        Ok(())
    }
}
