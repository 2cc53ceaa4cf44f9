//! Reporting several payouts, of which any may have failed.

use anyhow::Result;
use payrill_engine::pay::Withdrawal;

use crate::output;

/// Prints each one that was made, or else `if_none`, and fails if any did.
pub fn report(
    outcomes: Vec<payrill_engine::Result<Option<Withdrawal>>>,
    verb: &str,
    if_none: &str,
) -> Result<()> {
    let (mut has_paid, mut errors) = (false, Vec::new());
    for outcome in outcomes {
        match outcome {
            Ok(Some(Withdrawal {
                source,
                token,
                amount,
            })) => {
                has_paid = true;
                output::data(format_args!("{verb} {} from {source}.", token.show(amount)))?;
            }
            Ok(None) => {}
            Err(error) => errors.push(error),
        }
    }
    output::fail_with(errors)?;
    if has_paid {
        Ok(())
    } else {
        output::data(if_none)
    }
}
