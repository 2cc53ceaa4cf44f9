//! Finds all of a run's streams in the contract's storage.
//!
//! A run's entry names its newest batch. Each batch lists its receiver ids and names the batch
//! before it, so following that chain finds the streams that a sheet does not mention.

use std::collections::{BTreeMap, BTreeSet};

use payrill_client::streaming::records::{BatchRecord, StreamRecord};
use payrill_client::streaming::{Streaming, stream_id_of_bytes};
use payrill_client::xdr::{LedgerKey, ScVal};
use payrill_client::{Address, FromVal};
use payrill_sheet::MAX_LINES;
use payrill_verifier::{Halted, State, View};

use crate::verify::contract;

/// Bounds the walk, should a node invent a chain without end.
const MAX_STREAMS: usize = 2 * MAX_LINES;

/// Why a run was not read.
pub enum Unread {
    Halted(Halted),
    /// The nodes agree on records that the contract cannot have written.
    Corrupt,
    Because(String),
}

type Result<T> = std::result::Result<T, Unread>;

impl From<Halted> for Unread {
    fn from(halted: Halted) -> Self {
        Self::Halted(halted)
    }
}

impl From<payrill_client::Error> for Unread {
    fn from(error: payrill_client::Error) -> Self {
        Self::Because(error.to_string())
    }
}

pub struct RunKeys<'a> {
    pub contract: &'a Streaming,
    pub sender: &'a Address,
    pub name: &'a str,
}

pub struct Stored<T> {
    pub record: T,
    pub is_archived: bool,
}

pub struct StoredRun {
    /// By receiver id, which the contract does not require to be UTF-8.
    pub streams: BTreeMap<Vec<u8>, Stored<StreamRecord>>,
    /// Holds every stream's batch.
    pub batches: BTreeMap<i128, Stored<BatchRecord>>,
    pub index_is_archived: bool,
}

impl RunKeys<'_> {
    /// Reads the run, starting from the ids it is expected to have: their batches then take one
    /// request instead of one each. It is empty if there is no such run.
    pub fn read(&self, view: &mut View, expected: Vec<Vec<u8>>) -> Result<StoredRun> {
        let index_key = self.contract.run_key(self.sender, self.name)?;
        let index = stored(view, vec![((), index_key)], |value| {
            i128::from_val(value).ok()
        })?
        .remove(&());
        let mut streams = self.streams(view, expected)?;
        let mut batches = self.batches(
            view,
            streams.values().map(|stream| stream.record.batch).collect(),
        )?;

        let mut listed = BTreeMap::new();
        let mut next = index.as_ref().map(|index| index.record);
        while let Some(id) = next {
            if !batches.contains_key(&id) {
                batches.extend(self.batches(view, [id].into())?);
            }
            let batch = &batches.get(&id).ok_or(Unread::Corrupt)?.record;
            for receiver_id in batch.receiver_ids() {
                if listed.insert(receiver_id.to_vec(), id).is_some() {
                    return Err(Unread::Corrupt);
                }
            }
            if listed.len() > MAX_STREAMS {
                let why = format!("the run has more than {MAX_STREAMS} streams");
                return Err(Unread::Because(why));
            }
            next = batch.previous;
        }

        let unexpected = listed
            .keys()
            .filter(|id| !streams.contains_key(*id))
            .cloned()
            .collect();
        streams.extend(self.streams(view, unexpected)?);
        let memberships = streams
            .iter()
            .map(|(id, stream)| (id, &stream.record.batch));
        if memberships.ne(&listed) {
            return Err(Unread::Corrupt);
        }
        Ok(StoredRun {
            streams,
            batches,
            index_is_archived: index.is_some_and(|index| index.is_archived),
        })
    }

    fn streams(
        &self,
        view: &mut View,
        ids: Vec<Vec<u8>>,
    ) -> Result<BTreeMap<Vec<u8>, Stored<StreamRecord>>> {
        let keyed = |id: Vec<u8>| {
            let hash = stream_id_of_bytes(self.sender, self.name, &id)?;
            Ok((id, self.contract.stream_key(&hash)))
        };
        stored(
            view,
            ids.into_iter().map(keyed).collect::<Result<_>>()?,
            StreamRecord::decode,
        )
    }

    fn batches(
        &self,
        view: &mut View,
        ids: BTreeSet<i128>,
    ) -> Result<BTreeMap<i128, Stored<BatchRecord>>> {
        let keyed = ids.into_iter().map(|id| (id, self.contract.batch_key(id)));
        stored(view, keyed.collect(), BatchRecord::decode)
    }
}

/// The records that exist, live or archived, by name.
fn stored<Name: Ord, T>(
    view: &mut View,
    keyed: Vec<(Name, LedgerKey)>,
    decode: fn(&ScVal) -> Option<T>,
) -> Result<BTreeMap<Name, Stored<T>>> {
    let (names, keys): (Vec<_>, Vec<_>) = keyed.into_iter().unzip();
    let mut found = BTreeMap::new();
    for (name, entry) in names.into_iter().zip(view.entries(&keys)?) {
        if let Some(value) = contract::value(&entry) {
            let record = decode(value).ok_or(Unread::Corrupt)?;
            found.insert(
                name,
                Stored {
                    record,
                    is_archived: entry.state == State::Archived,
                },
            );
        }
    }
    Ok(found)
}
