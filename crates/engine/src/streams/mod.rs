//! Streams, as their receivers see them and as payrolls and keepers need them.

pub(crate) mod batch;
pub(crate) mod forfeit;
mod line;
pub(crate) mod receiver;
pub(crate) mod runs;
pub(crate) mod search;

pub use batch::Verdict;
pub use line::{line_json, run_names, status_word, title};
pub use receiver::cancel;
pub use runs::RunName;
pub use search::{Found, by_id, by_row};
