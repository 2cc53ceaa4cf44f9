//! What the payer is told that sending costs. A file's author picks the calls, and so the fees.

use std::collections::BTreeMap;

use payrill_client::Client;

use super::content::Content;
use crate::amount::xlm_ceil;
use crate::error::Result;
use crate::words::count;

/// In stroops, for rent that falls due and bids that rise.
const SPARE: i128 = 10_000_000;

/// An estimate for each step that is left, in stroops.
#[derive(Default)]
pub struct Fees(BTreeMap<usize, i128>);

impl Fees {
    /// A step that cannot be simulated yet is taken to cost as much as the dearest that can.
    pub fn estimated(pending: &[usize], simulated: &BTreeMap<usize, i64>) -> Self {
        let dearest = simulated.values().max().unwrap_or(&0);
        let estimate = |step: &usize| (*step, i128::from(*simulated.get(step).unwrap_or(dearest)));
        Self(pending.iter().map(estimate).collect())
    }

    pub fn describe(&self) -> String {
        let steps = count(self.0.len(), "transaction");
        let most = xlm_ceil(self.0.values().copied().map(limit).sum());
        match self.0.values().sum() {
            0 => format!("unknown for {steps}, and it stops short of {most}"),
            all => format!(
                "about {} for {steps}, and it stops short of {most}",
                xlm_ceil(all)
            ),
        }
    }

    pub fn admit(&self, step: usize, fee: i64) -> Result<()> {
        let most = limit(self.0.get(&step).copied().unwrap_or(0));
        ensure!(
            i128::from(fee) <= most,
            Refused(
                "its fee would be {}, far above what was shown: send again to see the new fees",
                xlm_ceil(fee.into())
            )
        );
        Ok(())
    }
}

fn limit(estimate: i128) -> i128 {
    2 * estimate + SPARE
}

/// An envelope's fee is signed, so this is a bound.
pub fn of_envelopes(client: &Client, content: &Content, pending: &[usize]) -> String {
    let resources = pending
        .iter()
        .filter_map(|step| content.steps[*step].resources.as_ref());
    let fees =
        resources.map(|resources| i128::from(client.relay_fee(resources.0.resource_fee.max(0))));
    format!(
        "up to {} for {}",
        xlm_ceil(fees.sum()),
        count(pending.len(), "transaction")
    )
}
