//! Streams, as their receivers see them and as payrolls and keepers need them.

pub(crate) mod batch;
mod line;
mod receiver;
pub(crate) mod runs;
mod search;

pub use batch::Verdict;
pub use line::{line_json, run_names, status_word, title};
pub use receiver::{Withdrawal, cancel, set_split, split, transfer, withdraw};
pub use runs::RunName;
pub use search::{Found, Selection, find};
