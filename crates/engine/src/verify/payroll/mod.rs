//! Whether a run is what its sheet says, and its money is there.

mod compare;
mod evidence;
mod examine;
mod funds;
mod run;

pub use evidence::Evidence;
pub use examine::{Claim, Verification, verify};
pub use funds::Funds;
pub use run::{Stored, StoredRun};
