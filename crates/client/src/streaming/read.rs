//! Reading streams and runs.
//!
//! A known release is read from its ledger entries, which is many times faster than
//! simulating its views. Any other code is asked through those views.

use std::collections::{BTreeMap, BTreeSet};

use super::describe::describe;
use super::entries::decoded;
use super::interface::{Stream, StreamId, Streaming};
use super::keys::stream_id_of_bytes;
use super::records::{BatchRecord, StreamRecord};
use crate::{Address, Client, Entry, Error, FromVal, Result};

impl Streaming {
    /// The ids of all of a run's streams, from its newest batch to its oldest.
    pub fn run_ids(&self, client: &Client, sender: &Address, run: &str) -> Result<Vec<StreamId>> {
        match self.release(client)? {
            Some(_) => self.decoded_run(client, sender, run),
            None => self.viewed_run(client, sender, run),
        }
    }

    /// Any number of streams, in order. Unknown ids are left out.
    pub fn streams(&self, client: &Client, ids: &[StreamId]) -> Result<Vec<Stream>> {
        Ok(self.find(client, ids)?.into_iter().flatten().collect())
    }

    /// The same for ids that are known to exist, so that a missing one is an error.
    pub fn existing_streams(&self, client: &Client, ids: &[StreamId]) -> Result<Vec<Stream>> {
        let found = self.find(client, ids)?.into_iter().zip(ids);
        found
            .map(|(stream, id)| stream.ok_or_else(|| unreadable_stream(id)))
            .collect()
    }

    /// All of a run's streams, from its newest batch to its oldest.
    pub fn run(&self, client: &Client, sender: &Address, run: &str) -> Result<Vec<Stream>> {
        self.existing_streams(client, &self.run_ids(client, sender, run)?)
    }

    fn find(&self, client: &Client, ids: &[StreamId]) -> Result<Vec<Option<Stream>>> {
        if ids.is_empty() {
            return Ok(Vec::new());
        }
        match self.release(client)? {
            Some(_) => self.decoded_streams(client, ids),
            None => self.viewed_streams(client, ids),
        }
    }

    fn decoded_run(&self, client: &Client, sender: &Address, run: &str) -> Result<Vec<StreamId>> {
        let Some(index) = client.entry(self.run_key(sender, run)?)? else {
            return Ok(Vec::new());
        };
        let newest = decoded(Some(&index), |value| i128::from_val(value).ok());
        let mut next = Some(newest.ok_or_else(|| unreadable("a run's list of streams"))?);
        let (mut ids, mut seen) = (Vec::new(), BTreeSet::new());
        while let Some(id) = next {
            if !seen.insert(id) {
                return Err(Error::Reply("a run's batches repeat".into()));
            }
            let batch = batch(id, client.entry(self.batch_key(id))?)?;
            for receiver_id in batch.receiver_ids() {
                ids.push(stream_id_of_bytes(sender, run, receiver_id)?);
            }
            next = batch.previous;
        }
        Ok(ids)
    }

    /// Each stream as it was in the ledger that is newest as this begins. One that has changed
    /// since is asked of the contract, as its entry no longer says how it stood at that time.
    fn decoded_streams(&self, client: &Client, ids: &[StreamId]) -> Result<Vec<Option<Stream>>> {
        let ledger = client.latest_ledger()?;
        let keys = Vec::from_iter(ids.iter().map(|id| self.stream_key(id)));
        let (mut records, mut changed) = (Vec::new(), Vec::new());
        for (place, entry) in client.entries(&keys)?.into_iter().enumerate() {
            match entry {
                None => {}
                Some(entry) if entry.last_modified > ledger.sequence => changed.push(place),
                Some(entry) => {
                    let record = decoded(Some(&entry), StreamRecord::decode);
                    records.push((place, record.ok_or_else(|| unreadable_stream(&ids[place]))?));
                }
            }
        }

        let batches = self.batches(
            client,
            records.iter().map(|(_, record)| record.batch).collect(),
        )?;
        let mut streams = vec![None; ids.len()];
        for (place, record) in records {
            let (id, batch) = (ids[place], &batches[&record.batch]);
            let stream = describe(id, record, batch, ledger.time);
            streams[place] = Some(stream.ok_or_else(|| unreadable_stream(&id))?);
        }
        let changed_ids = Vec::from_iter(changed.iter().map(|place| ids[*place]));
        for (place, stream) in changed
            .into_iter()
            .zip(self.viewed_streams(client, &changed_ids)?)
        {
            streams[place] = Some(stream.ok_or_else(|| unreadable_stream(&ids[place]))?);
        }
        Ok(streams)
    }

    fn batches(&self, client: &Client, ids: BTreeSet<i128>) -> Result<BTreeMap<i128, BatchRecord>> {
        let keys = Vec::from_iter(ids.iter().map(|id| self.batch_key(*id)));
        let entries = ids.into_iter().zip(client.entries(&keys)?);
        entries
            .map(|(id, entry)| Ok((id, batch(id, entry)?)))
            .collect()
    }
}

fn batch(id: i128, entry: Option<Entry>) -> Result<BatchRecord> {
    decoded(entry.as_ref(), BatchRecord::decode).ok_or_else(|| unreadable(&format!("batch {id}")))
}

fn unreadable_stream(id: &StreamId) -> Error {
    unreadable(&format!("stream {}", hex::encode(id)))
}

fn unreadable(what: &str) -> Error {
    Error::Reply(format!("{what} is missing or damaged"))
}
