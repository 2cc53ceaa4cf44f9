//! Closing a ledger: one SQLite transaction, so all of it is written or none.

use rusqlite::Connection;
use stellar_xdr::{LedgerEntry, LedgerHeader, LedgerKey, StellarValue, TimePoint};

use super::{
    history::Record,
    snapshot::{RECENT_LEDGERS, Snapshot},
};
use crate::{
    Clock, Error,
    clock::wall_time,
    codec::{self, encode},
    entries::Changes,
    network,
};

/// Holds the database's write lock. Dropped without closing a ledger, it changes nothing.
pub struct Writer {
    pub snapshot: Snapshot,
}

impl Writer {
    pub(super) fn new(snapshot: Snapshot) -> Self {
        Self { snapshot }
    }

    pub fn close(self, clock: Clock, records: &[Record], changes: &Changes) -> Result<(), Error> {
        let mut header = self.next_header(clock)?;
        let connection = &self.snapshot.connection;
        let mut next_event = 0;
        for record in records {
            header.scp_value.tx_set_hash = record.hash.clone();
            header.tx_set_result_hash = codec::hash(&record.result)?;
            header.fee_pool = header.fee_pool.saturating_add(record.result.fee_charged);
            record.insert(connection, &mut next_event)?;
        }
        for (key, entry) in changes {
            replace(connection, header.ledger_seq, key, entry.as_ref())?;
        }
        self.commit(&header)
    }

    fn next_header(&self, clock: Clock) -> Result<LedgerHeader, Error> {
        let previous = &self.snapshot.header;
        Ok(LedgerHeader {
            previous_ledger_hash: codec::hash(previous)?,
            fee_pool: previous.fee_pool,
            ..blank_header(clock)
        })
    }

    fn commit(self, header: &LedgerHeader) -> Result<(), Error> {
        let connection = &self.snapshot.connection;
        insert_header(connection, header)?;
        let oldest = header.ledger_seq.saturating_sub(RECENT_LEDGERS);
        connection.execute("DELETE FROM replaced WHERE ledger <= ?", [oldest])?;
        Ok(connection.execute_batch("COMMIT")?)
    }
}

pub(super) fn write_genesis(connection: &Connection, entry: &LedgerEntry) -> Result<(), Error> {
    let clock = Clock {
        sequence: 1,
        time: wall_time(),
    };
    replace(connection, clock.sequence, &entry.to_key(), Some(entry))?;
    insert_header(connection, &blank_header(clock))
}

fn blank_header(clock: Clock) -> LedgerHeader {
    LedgerHeader {
        ledger_version: network::PROTOCOL,
        ledger_seq: clock.sequence,
        scp_value: StellarValue {
            close_time: TimePoint(clock.time),
            ..Default::default()
        },
        total_coins: network::TOTAL_COINS,
        base_fee: network::BASE_FEE,
        base_reserve: network::BASE_RESERVE,
        max_tx_set_size: network::MAX_OPERATIONS_PER_LEDGER,
        ..Default::default()
    }
}

fn insert_header(connection: &Connection, header: &LedgerHeader) -> Result<(), Error> {
    connection.execute(
        "INSERT INTO ledgers VALUES (?, ?)",
        (header.ledger_seq, encode(header)?),
    )?;
    Ok(())
}

fn replace(
    connection: &Connection,
    ledger: u32,
    key: &LedgerKey,
    entry: Option<&LedgerEntry>,
) -> Result<(), Error> {
    let key = encode(key)?;
    connection
        .prepare_cached(
            "INSERT INTO replaced VALUES (?1, ?2, (SELECT entry FROM entries WHERE key = ?1))",
        )?
        .execute((&key, ledger))?;
    match entry {
        Some(entry) => connection
            .prepare_cached("REPLACE INTO entries VALUES (?, ?)")?
            .execute((&key, encode(entry)?))?,
        None => connection
            .prepare_cached("DELETE FROM entries WHERE key = ?")?
            .execute([&key])?,
    };
    Ok(())
}
