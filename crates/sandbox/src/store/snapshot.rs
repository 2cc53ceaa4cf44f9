use rusqlite::{Connection, OptionalExtension};
use stellar_xdr::{LedgerEntry, LedgerHeader, LedgerKey};

use crate::{
    Clock, Error,
    codec::{decode, encode},
    entries::Entries,
    network,
};

/// How many ledgers before the newest can still be read, as on a stellar-core left at its defaults.
pub const RECENT_LEDGERS: u32 = 5;

/// The database as it stood at one moment.
pub struct Snapshot {
    pub(super) connection: Connection,
    pub header: LedgerHeader,
}

impl Snapshot {
    pub(super) fn new(connection: Connection) -> Result<Self, Error> {
        let header = header_at(&connection, u32::MAX)?;
        Ok(Self { connection, header })
    }

    pub fn clock(&self) -> Clock {
        Clock {
            sequence: self.header.ledger_seq,
            time: self.header.scp_value.close_time.0,
        }
    }

    /// A skipped ledger has the time of the one before it.
    pub fn close_time(&self, sequence: u32) -> Result<u64, Error> {
        Ok(header_at(&self.connection, sequence)?
            .scp_value
            .close_time
            .0)
    }

    /// The entries as they were after ledger `sequence`, if that is recent enough.
    pub fn rewind(&self, sequence: u32) -> Option<impl Entries> {
        let age = self.header.ledger_seq.checked_sub(sequence)?;
        (sequence > 0 && age <= RECENT_LEDGERS).then_some(Past {
            snapshot: self,
            sequence,
        })
    }
}

fn header_at(connection: &Connection, sequence: u32) -> Result<LedgerHeader, Error> {
    let header: Vec<u8> = connection
        .prepare_cached(
            "SELECT header FROM ledgers WHERE sequence <= ? ORDER BY sequence DESC LIMIT 1",
        )?
        .query_row([sequence], |row| row.get(0))?;
    decode(&header)
}

impl Entries for Snapshot {
    fn entry(&self, key: &LedgerKey) -> Result<Option<LedgerEntry>, Error> {
        // Settings are not stored, so that an old database follows a newer sandbox.
        if let LedgerKey::ConfigSetting(_) = key {
            return Ok(network::settings::entries()?
                .into_iter()
                .find(|entry| entry.to_key() == *key));
        }
        let entry: Option<Vec<u8>> = self
            .connection
            .prepare_cached("SELECT entry FROM entries WHERE key = ?")?
            .query_row([encode(key)?], |row| row.get(0))
            .optional()?;
        entry.as_deref().map(decode).transpose()
    }
}

struct Past<'a> {
    snapshot: &'a Snapshot,
    sequence: u32,
}

impl Entries for Past<'_> {
    fn entry(&self, key: &LedgerKey) -> Result<Option<LedgerEntry>, Error> {
        let replaced: Option<Option<Vec<u8>>> = self
            .snapshot
            .connection
            .prepare_cached(
                "SELECT entry FROM replaced WHERE key = ? AND ledger > ? ORDER BY ledger LIMIT 1",
            )?
            .query_row((encode(key)?, self.sequence), |row| row.get(0))
            .optional()?;
        match replaced {
            Some(entry) => entry.as_deref().map(decode).transpose(),
            None => self.snapshot.entry(key),
        }
    }
}
