//! When a stream next needs its rent paid.

use super::entries::decoded;
use super::interface::{Stream, Streaming};
use super::records::StreamRecord;
use crate::xdr::LedgerKey;
use crate::{Client, Entry, Result};

impl Streaming {
    /// For each stream, the ledgers until the first of the entries that a bump renews is archived.
    pub fn ledgers_to_live(&self, client: &Client, streams: &[&Stream]) -> Result<Vec<u32>> {
        let release = self.release(client)?;
        let own_keys = Vec::from_iter(streams.iter().map(|stream| self.stream_key(&stream.id)));
        let own_entries = client.entries(&own_keys)?;
        let other_keys = (streams.iter().zip(&own_entries))
            .map(|(stream, own)| self.renewed_with(stream, own.as_ref(), release))
            .collect::<Result<Vec<_>>>()?;
        let mut others = client.entries(&other_keys.concat())?.into_iter();
        let now = client.latest_ledger()?.sequence;

        let lives = own_entries.into_iter().zip(other_keys).map(|(own, keys)| {
            let existing = others.by_ref().take(keys.len()).chain([own]).flatten();
            let first_to_go = existing.filter_map(|entry| entry.live_until).min();
            first_to_go.unwrap_or(0).saturating_sub(now)
        });
        Ok(lives.collect())
    }

    /// The keys that a bump renews besides the stream's `own` entry, as far as the code is known.
    fn renewed_with(
        &self,
        stream: &Stream,
        own: Option<&Entry>,
        release: Option<&str>,
    ) -> Result<Vec<LedgerKey>> {
        let mut keys = vec![self.run_key(&stream.sender, &stream.terms.payroll_run_id)?];
        let Some(version) = release else {
            return Ok(keys);
        };
        keys.extend(decoded(own, StreamRecord::decode).map(|record| self.batch_key(record.batch)));
        // That release renews no split, so counting one would call for a bump in every round.
        if version != "0.1.0" {
            let formers = stream.former_receivers.iter();
            let people = formers
                .map(|former| &former.receiver)
                .chain([&stream.payee.receiver]);
            keys.extend(people.map(|person| self.split_key(person, &stream.terms.token)));
        }
        Ok(keys)
    }
}
