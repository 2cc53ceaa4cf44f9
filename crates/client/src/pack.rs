//! Fitting as many items into each transaction as the network's limits allow.

use crate::{Address, Call, Client, Error, FromVal, Prepared, Result};

/// Splits a long list into batch calls, by simulating them.
///
/// The first batch takes a few simulations. Later ones start from its size and
/// usually take one, which is also the one that is sent.
#[derive(Clone, Debug)]
pub struct Packer {
    most: usize,
    /// The size of the last batch that a network limit cut short.
    full: Option<usize>,
}

impl Packer {
    /// `most` is the largest batch that the contract takes.
    pub fn new(most: usize) -> Self {
        Self {
            most: most.max(1),
            full: None,
        }
    }

    /// Prepares the call for the longest start of `items` that fits, and says how many that is.
    pub fn pack<I, T: FromVal>(
        &mut self,
        client: &Client,
        source: &Address,
        items: &[I],
        call: impl Fn(&[I]) -> Call<T>,
    ) -> Result<(usize, Prepared<T>)> {
        let available = items.len().min(self.most);
        let mut too_many = available + 1;
        let mut best = None;
        let mut count = self.full.unwrap_or(available).min(available);
        loop {
            let estimate = match client.prepare(source, call(&items[..count])) {
                Ok(prepared) => {
                    let estimate = (count as f64 / prepared.likely_share) as usize;
                    // An estimate may shorten a batch, but refuses no item.
                    if prepared.likely_share <= 1.0 || (count == 1 && prepared.share <= 1.0) {
                        best = Some((count, prepared));
                    } else {
                        too_many = count;
                    }
                    estimate
                }
                Err(Error::TooLarge) => {
                    too_many = count;
                    count.midpoint(best.as_ref().map_or(0, |(fits, _)| *fits))
                }
                Err(error) => return Err(error),
            };
            let fits = best.as_ref().map_or(0, |(fits, _)| *fits);
            // A call's fixed costs make the estimate a little low, so the first search is exact.
            let is_close_enough = self.full.is_some() && fits > 0 && estimate <= fits;
            if fits + 1 >= too_many || is_close_enough {
                if fits < available {
                    self.full = Some(fits.max(1));
                }
                return best.ok_or(Error::TooLarge);
            }
            count = estimate.clamp(fits + 1, too_many - 1);
        }
    }
}
