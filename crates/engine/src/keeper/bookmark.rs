//! How far a keeper has read the contract's events, kept so that it can tell when it missed some.

use std::fs;
use std::ops::RangeInclusive;
use std::path::PathBuf;

use payrill_client::Address;
use payrill_client::streaming::Streaming;

use crate::engine::Engine;
use crate::home::write_atomically;
use crate::remedy::{Remark, Remedy};
use crate::search::reach;
use crate::streams::runs;

pub struct Bookmark {
    file: PathBuf,
    /// The first ledger whose events have not been read.
    unread: Option<u32>,
}

impl Bookmark {
    pub fn load(engine: &Engine, contract: &Streaming, keeper: &Address) -> Self {
        let file = runs::notes(engine, contract).join(format!("{keeper}.unread"));
        let text = fs::read_to_string(&file).unwrap_or_default();
        let unread = text.parse().ok();
        Self { file, unread }
    }

    /// The first ledger to read. A mark beyond the newest is from a network that has since been reset.
    pub fn since(&self, newest: u32) -> u32 {
        self.unread
            .filter(|unread| *unread <= newest.saturating_add(1))
            .unwrap_or(0)
    }

    /// Moves past the ledgers that were read. Says so if the server had dropped some before them.
    pub fn advance(&mut self, engine: &Engine, read: &RangeInclusive<u32>) {
        let (oldest, reach) = (*read.start(), reach(read));
        let remark = |text: String| Remark::new(text, Remedy::NameRunToKeeper);
        match self.unread {
            None => engine.note(remark(format!(
                "the server's events go back {reach}, so older runs are tended only if this \
                 machine knows them"
            ))),
            Some(unread) if unread < oldest => engine.warn(remark(format!(
                "the events of ledgers {unread} to {} were missed, as the server's go back \
                 {reach}. Runs that other machines started then are not tended",
                oldest - 1
            ))),
            Some(_) => {}
        }
        let unread = read.end().saturating_add(1);
        self.unread = Some(unread);
        if let Err(error) = write_atomically(&self.file, &unread.to_string()) {
            engine.warn(error);
        }
    }
}
