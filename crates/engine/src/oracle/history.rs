//! The share prices that this reporter has seen. A vault states no rate, so its
//! APR is the growth since an earlier one.

use std::collections::BTreeMap;
use std::io::ErrorKind;
use std::path::PathBuf;

use payrill_client::oracle::PoolId;
use serde::{Deserialize, Serialize};

use crate::engine::Engine;
use crate::error::{During, Error, Result};
use crate::home::write_json;

const FORMAT: u32 = 1;

/// The shortest time over which growth is measured, and so the time between samples.
const HOUR: u64 = 3_600;
/// The time over which it is measured once there are samples that old.
pub(super) const WEEK: u64 = 7 * 24 * HOUR;

#[derive(Clone, Copy, Serialize, Deserialize)]
pub struct Sample {
    pub time: u64,
    pub price: f64,
}

#[derive(Serialize, Deserialize)]
pub struct History {
    format: u32,
    /// By pool id, oldest first.
    vaults: BTreeMap<String, Vec<Sample>>,
}

impl History {
    pub fn load(engine: &Engine) -> Result<Self> {
        let path = path(engine);
        let history: Self = match std::fs::read(&path) {
            Err(error) if error.kind() == ErrorKind::NotFound => Self {
                format: FORMAT,
                vaults: BTreeMap::new(),
            },
            bytes => bytes
                .and_then(|bytes| Ok(serde_json::from_slice(&bytes)?))
                .map_err(|cause| Error::file("read", &path, cause))
                .during(|| "the share prices are unreadable; delete them to start again".into())?,
        };
        ensure!(
            history.format == FORMAT,
            Refused("{} is from a newer payrill", path.display())
        );
        Ok(history)
    }

    pub fn save(&self, engine: &Engine) -> Result<()> {
        write_json(&path(engine), self)
    }

    /// Adds a sample, and returns the one to measure its growth from: the
    /// newest that is a week old, or else the oldest, if that is an hour old.
    pub fn record(&mut self, pool: &PoolId, now: Sample) -> Option<Sample> {
        let samples = self.vaults.entry(hex::encode(pool)).or_default();
        // A sample from the future belongs to a local ledger that has been reset.
        samples.retain(|sample| sample.time <= now.time);
        let is_older = |sample: &Sample, age| now.time - sample.time >= age;
        if let Some(start) = samples.iter().rposition(|sample| is_older(sample, WEEK)) {
            samples.drain(..start);
        }
        if samples.last().is_none_or(|last| is_older(last, HOUR)) {
            samples.push(now);
        }
        samples
            .first()
            .copied()
            .filter(|first| is_older(first, HOUR))
    }
}

fn path(engine: &Engine) -> PathBuf {
    engine.site.data_folder().join("share-prices.json")
}
