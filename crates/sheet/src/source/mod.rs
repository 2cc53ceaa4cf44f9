//! From a file's bytes to rows of cells.

mod cell;
mod delimited;
mod encoding;
mod number_format;
mod package;
mod workbook;

pub use cell::{Cell, Row};
pub use number_format::NumberFormat;

use crate::table::Table;
use crate::{Error, Options};

const ZIP: &[u8] = b"PK\x03\x04";
const COMPOUND_FILE: &[u8] = b"\xd0\xcf\x11\xe0";

pub fn table(bytes: &[u8], options: &Options) -> Result<Table, Error> {
    if bytes.starts_with(ZIP) {
        workbook::table(bytes, options)
    } else if bytes.starts_with(COMPOUND_FILE) {
        Err(Error::NoTable(
            "this is an old .xls workbook or one with a password; save it as a plain .xlsx or CSV"
                .into(),
        ))
    } else {
        delimited::table(bytes, options)
    }
}
