//! The flags for reading a sheet, and `payrill payroll check`.

mod args;
mod check;

pub use args::SheetArgs;
pub use check::{CheckArgs, check};
