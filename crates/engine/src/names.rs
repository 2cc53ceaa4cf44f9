//! The names of runs, teams and credits.

use payrill_client::streaming::MAX_REFERENCE_BYTES;

use crate::error::Result;
use crate::words::{is_like_a_seed_phrase, safe};

/// Names are public for ever, and two that look alike would pay a sheet twice.
pub fn check_name(text: &str) -> Result<String> {
    ensure!(
        (1..=MAX_REFERENCE_BYTES).contains(&text.len()),
        Invalid("a name has 1 to {MAX_REFERENCE_BYTES} bytes")
    );
    ensure!(
        text == text.trim(),
        Invalid("a name cannot start or end with a space")
    );
    ensure!(
        text == safe(text) && !is_like_a_seed_phrase(text),
        Invalid("a name cannot hold a secret or a control character")
    );
    Ok(text.into())
}
