use std::time::{Duration, SystemTime};

use crate::{Error, network::SECONDS_PER_LEDGER};

/// A ledger's number and time.
#[derive(Clone, Copy, Debug, Eq, PartialEq)]
#[non_exhaustive]
pub struct Clock {
    /// The ledger's number.
    pub sequence: u32,
    /// Its close time, in Unix seconds.
    pub time: u64,
}

impl Clock {
    /// The clock of the ledger that the next transaction goes in.
    pub(crate) fn next(self) -> Result<Self, Error> {
        let sequence = self.sequence.checked_add(1).ok_or(Error::EndOfTime)?;
        Ok(Self { sequence, ..self })
    }

    /// The same, if that ledger closes `seconds` later.
    pub(crate) fn next_after(self, seconds: u64) -> Result<Self, Error> {
        let time = narrow(self.time.saturating_add(seconds))?.into();
        Self { time, ..self }.next()
    }

    pub(crate) fn after(self, wait: Duration) -> Result<Self, Error> {
        let seconds = wait.as_secs();
        Ok(Self {
            time: narrow(self.time.saturating_add(seconds))?.into(),
            sequence: narrow(u64::from(self.sequence) + seconds.div_ceil(SECONDS_PER_LEDGER))?,
        })
    }
}

/// stellar-cli reads close times into 32 bits.
fn narrow(value: u64) -> Result<u32, Error> {
    u32::try_from(value).map_err(|_| Error::EndOfTime)
}

/// The machine's own time, in Unix seconds.
pub(crate) fn wall_time() -> u64 {
    SystemTime::UNIX_EPOCH
        .elapsed()
        .map_or(0, |since| since.as_secs())
}

/// A close time as RFC 3339 text.
pub(crate) fn timestamp(time: u64) -> Result<String, Error> {
    let time = i64::try_from(time).map_err(|_| Error::EndOfTime)?;
    let time = jiff::Timestamp::from_second(time).map_err(|_| Error::EndOfTime)?;
    Ok(time.to_string())
}
