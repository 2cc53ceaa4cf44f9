use payrill_client::Address;
use payrill_client::streaming::Terms;
use payrill_client::streaming::records::{Mode, StreamRecord};
use payrill_sheet::Payroll;

use super::funds::Funds;
use super::run::StoredRun;

/// The sheet, and what one ledger says about it. The totals cover streams in the sheet's token.
pub struct Evidence {
    pub sheet: Payroll,
    pub token: Address,
    pub funds: Funds,
    pub run: StoredRun,
}

impl Evidence {
    /// The terms of one of the run's streams.
    pub fn terms(&self, stream: &StreamRecord) -> &Terms {
        &self.run.batches[&stream.batch].record.terms
    }

    pub fn total(&self) -> i128 {
        self.sum(|stream| stream.amount)
    }

    /// What the contract must still hold.
    pub fn owed(&self) -> i128 {
        self.sum(StreamRecord::held)
    }

    pub fn unfunded(&self) -> i128 {
        self.sum(|stream| match stream.mode {
            Mode::Cancelled => 0,
            Mode::Running | Mode::Paused => stream.amount - stream.deposited,
        })
    }

    fn sum(&self, figure: impl Fn(&StreamRecord) -> i128) -> i128 {
        let streams = self.run.streams.values().map(|stream| &stream.record);
        streams
            .filter(|stream| self.terms(stream).token == self.token)
            .map(figure)
            .fold(0, i128::saturating_add)
    }
}
