//! Paying a sheet as a run of streams, and managing the run.

mod allowance;
mod cancel;
mod changes;
mod compare;
mod history;
mod job;
mod list;
mod manage;
mod payer;
mod payment;
mod preview;
mod push;
mod request;
mod run;
mod seal;
mod start;
mod terms;
mod warnings;

pub use allowance::{allowance, cover_runs, set_allowance};
pub use cancel::{Cancelled, Payout, cancel};
pub use job::Tally;
pub use list::{Listed, list};
pub use manage::{Managed, TopUp, set_paused, top_up};
pub(crate) use preview::describe_terms;
pub use push::push;
pub use request::Order;
pub use run::Run;
pub use start::{Start, start};
pub use terms::{Buffer, Choices, Sides};
