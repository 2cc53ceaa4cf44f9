//! Past transactions and their events.

use std::ops::Range;

use rusqlite::{Connection, OptionalExtension};
use stellar_xdr::{
    ContractEvent, Hash, TransactionEnvelope, TransactionMetaV4, TransactionResult,
    TransactionResultResult,
};

use super::Snapshot;
use crate::{
    Error,
    codec::{decode, encode},
};

/// A transaction that went into a ledger, whether or not it succeeded.
pub struct Record {
    pub ledger: u32,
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

    pub(super) fn insert(&self, connection: &Connection) -> Result<(), Error> {
        let (envelope, result) = (encode(&self.envelope)?, encode(&self.result)?);
        connection.execute(
            "INSERT INTO transactions VALUES (?, ?, ?, ?, ?, ?)",
            (
                self.ledger,
                self.hash.0,
                self.inner_hash.0,
                envelope,
                result,
                encode(&self.meta)?,
            ),
        )?;
        let mut insert = connection.prepare("INSERT INTO events VALUES (?, ?, ?)")?;
        let events = self
            .meta
            .operations
            .iter()
            .flat_map(|operation| operation.events.iter());
        for (position, event) in (0_u32..).zip(events) {
            insert.execute((self.ledger, position, encode(event)?))?;
        }
        Ok(())
    }
}

pub struct StoredEvent {
    pub ledger: u32,
    pub position: u32,
    pub transaction: Hash,
    pub event: ContractEvent,
}

impl Snapshot {
    /// Finds a fee bump by its own hash or by that of the transaction inside.
    pub fn transaction(&self, hash: [u8; 32]) -> Result<Option<Record>, Error> {
        type Row = (u32, [u8; 32], [u8; 32], Vec<u8>, Vec<u8>, Vec<u8>);
        let row: Option<Row> = self
            .connection
            .query_row(
                "SELECT ledger, hash, inner_hash, envelope, result, meta FROM transactions
                 WHERE hash = ?1 OR inner_hash = ?1",
                [hash],
                |row| row.try_into(),
            )
            .optional()?;
        let Some((ledger, hash, inner_hash, envelope, result, meta)) = row else {
            return Ok(None);
        };
        Ok(Some(Record {
            ledger,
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
            "SELECT ledger, position, hash, event FROM events JOIN transactions USING (ledger)
             WHERE ledger >= ? AND ledger < ? ORDER BY ledger, position",
        )?;
        select
            .query_and_then((ledgers.start, ledgers.end), |row| {
                Ok(StoredEvent {
                    ledger: row.get(0)?,
                    position: row.get(1)?,
                    transaction: Hash(row.get(2)?),
                    event: decode(&row.get::<_, Vec<u8>>(3)?)?,
                })
            })?
            .filter(|event| event.as_ref().map_or(true, &wanted))
            .take(limit)
            .collect()
    }
}
