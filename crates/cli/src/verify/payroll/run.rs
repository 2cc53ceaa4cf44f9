//! Finds all of a run's streams in the contract's storage.
//!
//! A run's entry names its newest batch. Each batch lists its receiver ids and names the batch
//! before it, so following that chain finds the streams that a sheet does not mention.

use std::collections::{BTreeMap, BTreeSet};

use anyhow::{Context, Result, ensure};
use payrill_client::streaming::Streaming;
use payrill_client::xdr::{LedgerKey, Limits, ScVal, WriteXdr};
use payrill_client::{Address, FromVal, ToVal, data_key};
use payrill_sheet::MAX_LINES;
use payrill_verifier::{State, View};
use sha2::{Digest, Sha256};

use super::records::{BatchRecord, StreamRecord};
use crate::verify::contract;

/// Bounds the walk, should a node invent a chain without end.
const MAX_STREAMS: usize = 2 * MAX_LINES;

/// The nodes agree on records that the shipped contract cannot have written.
#[derive(Debug)]
pub struct Corrupt;

impl std::fmt::Display for Corrupt {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.write_str(
            "the run's records, as the nodes give them, cannot have been written by the contract",
        )
    }
}

pub struct RunKeys<'a> {
    pub contract: &'a Address,
    pub sender: &'a Address,
    pub name: &'a str,
}

pub struct Stored<T> {
    pub record: T,
    pub is_archived: bool,
}

pub struct Run {
    /// By receiver id, which the contract does not require to be UTF-8.
    pub streams: BTreeMap<Vec<u8>, Stored<StreamRecord>>,
    /// Holds every stream's batch.
    pub batches: BTreeMap<i128, Stored<BatchRecord>>,
    pub index_is_archived: bool,
}

impl RunKeys<'_> {
    /// Reads the run, starting from the ids it is expected to have: their batches then take one
    /// request instead of one each. It is empty if there is no such run.
    pub fn read(&self, view: &mut View, expected: Vec<Vec<u8>>) -> Result<Run> {
        let index_key = Streaming(self.contract.clone()).run_key(self.sender, self.name)?;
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
            let batch = &batches.get(&id).context(Corrupt)?.record;
            for receiver_id in &batch.receiver_ids {
                ensure!(listed.insert(receiver_id.clone(), id).is_none(), Corrupt);
            }
            ensure!(
                listed.len() <= MAX_STREAMS,
                "the run has more than {MAX_STREAMS} streams"
            );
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
        ensure!(memberships.eq(&listed), Corrupt);
        Ok(Run {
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
            self.id(&id)
                .map(|hash| (id, data_key(self.contract, &hash)))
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
        let keyed = ids.into_iter().map(|id| (id, data_key(self.contract, &id)));
        stored(view, keyed.collect(), BatchRecord::decode)
    }

    /// A stream's id, for a receiver id that need not be text.
    fn id(&self, receiver_id: &[u8]) -> Result<[u8; 32]> {
        let receiver_id = ScVal::String(receiver_id.to_vec().try_into()?);
        let preimage = (self.sender, self.name, receiver_id).to_val();
        Ok(Sha256::digest(preimage.to_xdr(Limits::none())?).into())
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
            let record = decode(value).context(Corrupt)?;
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
