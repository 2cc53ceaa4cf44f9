//! The list of pools and their metrics.

mod admin;
pub mod history;
pub(crate) mod holders;
mod listings;
mod pools;
mod survey;

pub use admin::{add, appoint, remove};
pub use listings::{ListedPool, Status, current, find, list};
pub use pools::{identify, kind_name};
pub use survey::Survey;
