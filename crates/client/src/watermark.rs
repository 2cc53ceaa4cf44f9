//! The newest ledger that the client knows of, which every reply is held to.

use std::sync::atomic::{AtomicU32, Ordering::Relaxed};
use std::time::Duration;

use crate::notes::Note;
use crate::options::Options;

pub(crate) struct Watermark {
    seen: AtomicU32,
    /// What an earlier client saw. The network may have been reset since.
    noted: AtomicU32,
    options: Options,
}

impl Watermark {
    pub(crate) fn new(options: &Options) -> Self {
        let noted = note(options).and_then(|mut note| note.read());
        Self {
            seen: options.not_before.into(),
            noted: noted.unwrap_or(0).into(),
            options: options.clone(),
        }
    }

    pub(crate) fn seen(&self) -> u32 {
        self.seen.load(Relaxed)
    }

    /// The oldest ledger that a request made now may be answered from.
    pub(crate) fn floor(&self) -> u32 {
        self.seen().max(self.noted.load(Relaxed))
    }

    pub(crate) fn raise(&self, ledger: u32) {
        if self.seen.fetch_max(ledger, Relaxed) < ledger
            && let Some(mut note) = note(&self.options)
            && note.read() < Some(ledger)
        {
            note.write(&ledger);
        }
    }

    /// Gives up on an earlier client's ledger once no node has shown it for a while.
    /// Says whether that lowered the floor.
    pub(crate) fn doubt_the_note(&self, waited: Duration) -> bool {
        let (seen, noted) = (self.seen(), self.noted.load(Relaxed));
        if noted <= seen || waited < self.options.short_wait() {
            return false;
        }
        self.options.tell(&format!(
            "this machine has seen ledger {noted}, but the server is at {seen}; \
             taking the network to have been reset"
        ));
        self.noted.store(0, Relaxed);
        if let Some(mut note) = note(&self.options) {
            note.write(&seen);
        }
        true
    }
}

fn note(options: &Options) -> Option<Note> {
    Note::open(options.notes.as_deref()?, "newest-ledger")
}
