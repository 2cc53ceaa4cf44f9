//! Reading any number of streams through the contract's own paged views.

use super::interface::{Stream, StreamId, Streaming};
use crate::{Address, Client, Error, Result};

/// The most streams that `get_streams` takes.
const MAX_READS: usize = 100;

impl Streaming {
    pub(super) fn viewed_run(
        &self,
        client: &Client,
        sender: &Address,
        run: &str,
    ) -> Result<Vec<StreamId>> {
        let mut ids = Vec::new();
        let mut cursor = None;
        loop {
            let page = client.read(self.get_run(sender, run, cursor))?;
            ids.extend(page.stream_ids);
            match page.next {
                None => return Ok(ids),
                next if next == cursor => return Err(Error::Reply("a run's pages repeat".into())),
                next => cursor = next,
            }
        }
    }

    pub(super) fn viewed_streams(
        &self,
        client: &Client,
        ids: &[StreamId],
    ) -> Result<Vec<Option<Stream>>> {
        let mut streams = Vec::with_capacity(ids.len());
        let (mut rest, mut page_size) = (ids, MAX_READS);
        while !rest.is_empty() {
            let (page, later) = rest.split_at(page_size.min(rest.len()));
            match client.read(self.get_streams(page)) {
                Ok(found) if found.len() == page.len() => {
                    streams.extend(found);
                    rest = later;
                }
                Ok(_) => return Err(Error::Reply("a page of streams is incomplete".into())),
                Err(Error::TooLarge) if page.len() > 1 => page_size = page.len() / 2,
                Err(error) => return Err(error),
            }
        }
        Ok(streams)
    }
}
