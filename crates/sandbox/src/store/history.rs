//! Past transactions and their events.

use std::ops::Range;

use rusqlite::{Connection, OptionalExtension};
use stellar_xdr::{
    ContractEvent, Hash, TransactionEnvelope, TransactionMetaV4, TransactionResult,
    TransactionResultResult,
};

use super::snapshot::Snapshot;
use crate::{
    Error,
    codec::{decode, encode},
};

/// A transaction that went into a ledger, whether or not it succeeded.
pub struct Record {
    pub ledger: u32,
    /// Its number in the ledger, from 1.
    pub place: u32,
    pub hash: Hash,
    pub inner_hash: Hash,
    pub envelope: TransactionEnvelope,
    pub result: TransactionResult,
    pub meta: TransactionMetaV4,
}

impl Record {
    pub fn succeeded(&self) -> bool {
        use TransactionResultResult::{TxFeeBumpInnerSuccess, TxSuccess};
        matches!(self.result.result, TxSuccess(_) | TxFeeBumpInnerSuccess(_))
    }

    /// `next_event` counts the events of the whole ledger.
    pub(super) fn insert(
        &self,
        connection: &Connection,
        next_event: &mut u32,
    ) -> Result<(), Error> {
        let (envelope, result) = (encode(&self.envelope)?, encode(&self.result)?);
        let meta = encode(&self.meta)?;
        let (ledger, hash, inner_hash) = (self.ledger, self.hash.0, self.inner_hash.0);
        match self.place {
            1 => connection.execute(
                "INSERT INTO transactions VALUES (?, ?, ?, ?, ?, ?)",
                (ledger, hash, inner_hash, envelope, result, meta),
            ),
            place => connection.execute(
                "INSERT INTO later_transactions VALUES (?, ?, ?, ?, ?, ?, ?, ?)",
                (
                    ledger,
                    place,
                    *next_event,
                    hash,
                    inner_hash,
                    envelope,
                    result,
                    meta,
                ),
            ),
        }?;
        let mut insert = connection.prepare("INSERT INTO events VALUES (?, ?, ?)")?;
        let events = self
            .meta
            .operations
            .iter()
            .flat_map(|operation| operation.events.iter());
        for event in events {
            insert.execute((ledger, *next_event, encode(event)?))?;
            *next_event += 1;
        }
        Ok(())
    }
}

pub struct StoredEvent {
    pub ledger: u32,
    /// Its transaction's number in the ledger, and its own in that transaction.
    pub place: u32,
    pub position: u32,
    pub transaction: Hash,
    pub event: ContractEvent,
}

impl Snapshot {
    /// Finds a fee bump by its own hash or by that of the transaction inside.
    pub fn transaction(&self, hash: [u8; 32]) -> Result<Option<Record>, Error> {
        type Row = (u32, u32, [u8; 32], [u8; 32], Vec<u8>, Vec<u8>, Vec<u8>);
        let row: Option<Row> = self
            .connection
            .query_row(
                "SELECT ledger, 1, hash, inner_hash, envelope, result, meta
                 FROM transactions WHERE hash = ?1 OR inner_hash = ?1
                 UNION ALL
                 SELECT ledger, place, hash, inner_hash, envelope, result, meta
                 FROM later_transactions WHERE hash = ?1 OR inner_hash = ?1",
                [hash],
                |row| row.try_into(),
            )
            .optional()?;
        let Some((ledger, place, hash, inner_hash, envelope, result, meta)) = row else {
            return Ok(None);
        };
        Ok(Some(Record {
            ledger,
            place,
            hash: Hash(hash),
            inner_hash: Hash(inner_hash),
            envelope: decode(&envelope)?,
            result: decode(&result)?,
            meta: decode(&meta)?,
        }))
    }

    /// The first `limit` wanted events of those ledgers, oldest first.
    pub fn events(
        &self,
        ledgers: Range<u32>,
        limit: usize,
        wanted: impl Fn(&StoredEvent) -> bool,
    ) -> Result<Vec<StoredEvent>, Error> {
        let mut select = self.connection.prepare(
            "SELECT events.ledger, coalesce(place, 1), position - coalesce(first_event, 0),
                    coalesce(later.hash, first.hash), event
             FROM events
             JOIN transactions AS first ON first.ledger = events.ledger
             LEFT JOIN later_transactions AS later ON later.ledger = events.ledger AND place = (
                 SELECT max(place) FROM later_transactions
                 WHERE ledger = events.ledger AND first_event <= position
             )
             WHERE events.ledger >= ? AND events.ledger < ? ORDER BY events.ledger, position",
        )?;
        select
            .query_and_then((ledgers.start, ledgers.end), |row| {
                Ok(StoredEvent {
                    ledger: row.get(0)?,
                    place: row.get(1)?,
                    position: row.get(2)?,
                    transaction: Hash(row.get(3)?),
                    event: decode(&row.get::<_, Vec<u8>>(4)?)?,
                })
            })?
            .filter(|event| event.as_ref().map_or(true, &wanted))
            .take(limit)
            .collect()
    }
}
