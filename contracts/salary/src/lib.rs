//! Open-ended salaries, funded a team at a time.
//!
//! The contract has no admin and no fee, and each team keeps its own books.
//! docs/salary.md gives the rules and the invariants.
#![no_std]

mod books;
mod changes;
mod clock;
mod contract;
mod curve;
mod error;
mod events;
mod funding;
mod history;
mod limits;
mod member;
mod payouts;
mod receivers;
mod rent;
mod rows;
mod storage;
mod teams;
mod types;
mod views;
mod wages;

pub use contract::{Salary, SalaryClient};
pub use error::Error;
pub use events::*;
pub use types::*;
