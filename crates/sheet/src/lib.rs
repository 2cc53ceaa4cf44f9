//! Reads a payroll from a CSV, TSV or xlsx file, and refuses whatever it would have to guess.
//!
//! A file passes through three stages. `source` turns its bytes into rows of cells, `table` finds
//! the header and sorts the rows beneath it, and `check` reads each `value` and compares the rows
//! with one another.

mod amount;
mod check;
mod error;
mod findings;
mod options;
mod payroll;
mod source;
mod table;
mod text;
mod value;

use std::fs::File;
use std::io::Read;
use std::path::Path;

pub use amount::{AmountError, format_amount, parse_amount};
pub use error::{Error, Problem};
pub use options::{DateOrder, DecimalMark, Options};
pub use payroll::{Line, Payroll};
pub use text::printable;

/// The most payments that a sheet may hold.
pub const MAX_LINES: usize = 100_000;
/// The largest file, and the most that a workbook may unpack to.
pub const MAX_BYTES: usize = 50 * 1024 * 1024;

/// Reads the payroll in a file. Its contents decide the format, not its name.
pub fn read(path: &Path, options: &Options) -> Result<Payroll, Error> {
    let mut bytes = Vec::new();
    File::open(path)?
        .take(MAX_BYTES as u64 + 1)
        .read_to_end(&mut bytes)?;
    parse(&bytes, options)
}

/// Reads the payroll in a file's contents.
pub fn parse(bytes: &[u8], options: &Options) -> Result<Payroll, Error> {
    if bytes.len() > MAX_BYTES {
        return Err(Error::TooLarge);
    }
    check::payroll(source::table(bytes, options)?, options)
}
