//! A sender's other runs, which a new one is held against.

use std::cell::OnceCell;

use payrill_client::Address;
use payrill_client::streaming::{Stream, Streaming};

use super::job::Job;
use crate::engine::Engine;
use crate::error::Result;
use crate::search::Search;
use crate::streams::RunName;
use crate::streams::runs;

pub struct History {
    /// By their start, the latest last.
    pub runs: Vec<Earlier>,
}

/// A run, whose streams are read only if they are needed.
pub struct Earlier {
    pub contract: Streaming,
    pub name: RunName,
    /// One stream of its oldest batch, which stands for its token and its start.
    sample: Stream,
    /// The later end of that and one of its newest batch, as planned or as moved by pauses.
    pub end: u64,
    token: Address,
    streams: OnceCell<Vec<Stream>>,
}

impl History {
    pub fn read(engine: &Engine, job: &Job) -> Result<Self> {
        let (mut search, mut runs) = (Search::new(engine), Vec::new());
        for contract in runs::contracts(engine)? {
            let mut names = runs::sent_by(engine, &mut search, &contract, &job.payer.sender)?;
            names.retain(|name| name.run != job.order.run);
            for name in names {
                let ids = contract.run_ids(&engine.client, &name.sender, &name.run)?;
                let ids = Vec::from_iter(ids.first().into_iter().chain(ids.last()).copied());
                let mut samples = contract.streams(&engine.client, &ids)?;
                let end =
                    |one: &Stream| one.end_time.max(one.terms.start_time + one.terms.duration);
                let end = samples.iter().map(end).max().unwrap_or(0);
                runs.extend(samples.pop().map(|sample| Earlier {
                    contract: contract.clone(),
                    name,
                    sample,
                    end,
                    token: job.payer.token.address().clone(),
                    streams: OnceCell::new(),
                }));
            }
        }
        runs.sort_by_key(|run| run.sample.terms.start_time);
        Ok(Self { runs })
    }

    /// The latest run in the new one's token.
    pub fn last(&self) -> Option<&Earlier> {
        self.runs
            .iter()
            .rfind(|run| run.sample.terms.token == run.token)
    }
}

impl Earlier {
    /// Its streams in the new run's token.
    pub fn streams(&self, engine: &Engine) -> Result<&[Stream]> {
        if let Some(streams) = self.streams.get() {
            return Ok(streams);
        }
        let mut streams = self.name.streams(engine, &self.contract)?;
        streams.retain(|stream| stream.terms.token == self.token);
        Ok(self.streams.get_or_init(|| streams))
    }
}
