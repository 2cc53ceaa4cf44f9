//! What Payrill does, for any face: the `payrill` command, a service or your own program.
//!
//! An action that moves money yields a [`Plan`]: its calls, and what they mean. Nothing is
//! sent until the plan is given an [`Authority`].
//!
//! ```no_run
//! # use payrill_engine::{Authority, Engine, Result, payroll, streams::RunName};
//! # fn example(engine: &Engine, employer: &Authority) -> Result<()> {
//! let run = payroll::Run::load(engine, RunName::new(&employer.address(), "june"), None)?;
//! let plan = payroll::top_up(engine, &run, payroll::TopUp::Refill)?;
//! println!("{:?}", plan.summary.question);
//! let (_streams, added) = plan.send(engine, employer)?;
//! # Ok(())
//! # }
//! ```
//!
//! Plain data goes in and out. Nothing here reads a flag or prints: progress goes to a
//! callback, and an error names a [`Remedy`] that each face puts in its own words.

#[macro_use]
mod macros;

mod allowance;
mod deployment;
mod engine;
mod error;
mod findings;
mod home;
mod names;
mod payable;
mod plan;
mod progress;
mod random;
mod remedy;
mod report;
mod search;
mod sheets;
mod site;
mod stop;
mod token;
mod withdrawal;

pub mod amount;
pub mod code;
pub mod init;
pub mod keeper;
pub mod local;
pub mod oracle;
pub mod pay;
pub mod payroll;
pub mod proposal;
pub mod salary;
pub mod savings;
pub mod streams;
pub mod time;
pub mod ttl;
pub mod vault;
pub mod verify;
pub mod words;

pub use allowance::Allowance;
pub use deployment::{Deployed, Deployment, Instance};
pub use engine::Engine;
pub use error::{During, Error, Finding, Result, Row};
pub use home::{Home, write_atomically};
pub use names::check_name;
pub use plan::{Authority, Column, Plan, Summary, Table};
pub use progress::Progress;
pub use remedy::{Remark, Remedy};
pub use site::{Site, Whereabouts};
pub use stop::Stop;
