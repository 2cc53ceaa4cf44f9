//! How far a keeper has read the contract's events, kept so that it can tell when it missed some.

use std::fs;
use std::ops::RangeInclusive;
use std::path::PathBuf;

use anyhow::Result;
use payrill_client::Address;
use payrill_client::streaming::Streaming;

use crate::session::{Session, write_atomically};
use crate::{output, runs};

pub struct Bookmark {
    file: PathBuf,
    /// The first ledger whose events have not been read.
    unread: Option<u32>,
}

impl Bookmark {
    pub fn load(session: &Session, contract: &Streaming, keeper: &Address) -> Result<Self> {
        let file = runs::notes(session, contract)?.join(format!("{keeper}.unread"));
        let text = fs::read_to_string(&file).unwrap_or_default();
        let unread = text.parse().ok();
        Ok(Self { file, unread })
    }

    /// Where to go on reading. Says so if the server has dropped events that were never read.
    pub fn resume(&self, kept: &RangeInclusive<u32>) -> u32 {
        const REMEDY: &str = "`payrill keeper --once --run NAME --sender G…` takes one up";
        let (oldest, reach) = (*kept.start(), runs::reach(kept));
        match self.unread {
            None => output::note(format_args!(
                "note: the server's events go back {reach}, so older runs are tended only if this \
                 machine knows them; {REMEDY}"
            )),
            Some(unread) if unread < oldest => output::note(format_args!(
                "warning: the events of ledgers {unread} to {} were missed, as the server's go back \
                 {reach}. Runs that other machines started then are not tended; {REMEDY}",
                oldest - 1
            )),
            // A mark beyond the newest ledger is from a network that has since been reset.
            Some(unread) if unread > kept.end().saturating_add(1) => {}
            Some(unread) => return unread,
        }
        oldest
    }

    pub fn advance(&mut self, unread: u32) {
        self.unread = Some(unread);
        if let Err(error) = write_atomically(&self.file, &unread.to_string()) {
            output::note(format_args!("warning: {error:#}"));
        }
    }
}
