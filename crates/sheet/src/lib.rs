//! Reads a payroll from a text file or a workbook, and refuses whatever it would have to guess.
//!
//! A file passes through three stages. `source` turns its bytes into rows of cells, `table` finds
//! the header and sorts the rows beneath it, and `check` reads each `value` and compares the rows
//! with one another. `locate` joins the first two, trying each separator or worksheet.

mod amount;
mod cell;
mod check;
mod currency;
mod error;
mod findings;
mod limits;
mod locate;
mod number_format;
mod options;
mod payroll;
mod period;
mod source;
mod table;
mod text;
mod token;
mod value;

use std::fs::File;
use std::io::Read;
use std::path::Path;

pub use amount::{AmountError, format_amount, parse_amount};
pub use error::{Error, Problem};
pub use limits::{MAX_BYTES, MAX_LINES};
pub use options::{DateOrder, DecimalMark, Options};
pub use payroll::{Line, Payroll, Unpaid};
pub use period::Period;
pub use text::printable;
pub use token::Token;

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
    check::payroll(locate::table(bytes, options)?, options)
}
