//! A stream that a row asks for.

use std::sync::Arc;

use payrill_client::Address;
use payrill_client::streaming::{Batch, Payee, Terms};

use crate::error::Result;
use crate::remedy::Remedy;
use crate::time::{DAY, show_duration, show_time};

// The contract's own bounds. Checked here too, so that no run stops halfway at a bad row.
const MAX_DURATION: u64 = 100 * 366 * DAY;
const MAX_START_DISTANCE: u64 = 10 * 366 * DAY;

#[derive(Clone)]
pub struct Payment {
    pub row: u32,
    /// Rows with the same dates share one.
    pub terms: Arc<Terms>,
    pub payee: Payee,
}

impl Payment {
    pub fn deposit(&self) -> i128 {
        match self.payee.initial_buffer_amount {
            0 => self.payee.amount,
            buffer => buffer,
        }
    }

    pub fn same_terms(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.terms, &other.terms)
    }

    pub fn check(&self, contract: &Address, now: u64, may_have_ended: bool) -> Result<()> {
        let Terms {
            start_time,
            duration,
            accrual_frequency,
            cliff_time,
            ..
        } = *self.terms;
        ensure!(
            ![contract, &self.terms.token].contains(&&self.payee.receiver),
            Invalid(
                "its receiver is the token or the streaming contract, where the money would be lost"
            )
        );
        ensure!(
            start_time.abs_diff(now) <= MAX_START_DISTANCE,
            Invalid(
                "its start, {}, is more than ten years from now",
                show_time(start_time)
            )
        );
        ensure!(
            duration <= MAX_DURATION,
            Invalid("it lasts more than a hundred years")
        );
        ensure!(
            duration >= accrual_frequency,
            Invalid(
                "it lasts {}, which is less than its frequency",
                show_duration(duration)
            )
        );
        ensure!(
            cliff_time == 0 || (start_time..=start_time + duration).contains(&cliff_time),
            Invalid(
                "the cliff, {}, is not between its start and its end",
                show_time(cliff_time)
            )
        );
        ensure!(
            may_have_ended || start_time + duration > now,
            Invalid(
                "its end is already past, so it would be earned at once and could not be cancelled"
            ),
            Remedy::IgnoreDatesOrAllowEnded
        );
        Ok(())
    }
}

/// Groups neighbours with the same terms, as the contract takes them.
pub fn batches(payments: &[Payment]) -> Vec<Batch> {
    let batch = |group: &[Payment]| Batch {
        terms: Terms::clone(&group[0].terms),
        payees: group.iter().map(|payment| payment.payee.clone()).collect(),
    };
    payments.chunk_by(Payment::same_terms).map(batch).collect()
}
