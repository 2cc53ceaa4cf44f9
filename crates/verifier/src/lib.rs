//! Reads ledger entries from stellar-core's HTTP endpoints, and checks the answers.
//!
//! A [`Node`] asks one core, and refuses a reply that contradicts the question or itself. A
//! [`Panel`] asks several at one ledger, and names any that lags, is on another network or differs.
//!
//! No reply carries a proof of inclusion. A pass means that the nodes asked were consistent and
//! agreed with one another, and no more.

mod entry;
mod error;
mod http;
mod info;
mod limits;
mod node;
mod panel;
mod raw;
mod reply;
mod report;
mod view;

pub use entry::{Entry, Snapshot, State};
pub use error::{Error, Inconsistency};
pub use info::{Info, LedgerInfo, SorobanInfo};
pub use limits::Limits;
pub use node::{Node, Proof};
pub use panel::Panel;
pub use report::{Fault, NodeReport, Report, Verdict};
/// The version of `stellar-xdr` that keys and entries are typed with.
pub use stellar_xdr as xdr;
pub use view::{Halted, View};
