//! Open-ended salaries: keeping a team in step with a sheet, changing one person, and funding.

mod batches;
mod difference;
mod funds;
mod line;
mod pace;
mod pending;
mod people;
pub(crate) mod receiver;
mod review;
mod sync;
mod team;
pub(crate) mod teams;

pub use batches::Effort;
pub use funds::{Deposit, fund, reclaim, set_manager, set_runway};
pub use line::{describe_step, owed_to_former_receivers, status_word};
pub(crate) use pace::{convert, is_stated_by, period_name};
pub use pace::{parse_period, show_period};
pub use people::{Edit, credit, edit, withdraw_pending};
pub use receiver::Salaried;
pub use sync::{Roster, Synced, sync};
pub use team::{Team, TeamName};
