//! From a file's bytes to rows of cells.

mod binary;
mod damage;
mod delimited;
mod encoding;
mod grid;
mod ods;
mod package;
mod workbook;
mod xls;
mod xlsb;
mod xlsx;
mod xml;

pub use delimited::{Document, SEPARATORS, declared_separator};
pub use encoding::decode;
pub use grid::{Allowance, Grid};
pub use workbook::{Workbook, Worksheet};

use crate::error::Error;
use package::Package;

const ZIP: &[u8] = b"PK\x03\x04";
const COMPOUND_FILE: &[u8] = b"\xd0\xcf\x11\xe0";

/// The workbook in a file, or `None` if the file can only be text.
pub fn workbook(bytes: &[u8]) -> Result<Option<Box<dyn Workbook + '_>>, Error> {
    if bytes.starts_with(COMPOUND_FILE) {
        return Ok(Some(Box::new(xls::Xls::open(bytes)?)));
    }
    if !bytes.starts_with(ZIP) {
        return Ok(None);
    }
    let package = Package::unpack(bytes)?;
    Ok(Some(
        if package.has(ods::MANIFEST) || package.has(ods::CONTENT) {
            Box::new(ods::Ods::open(package)?)
        } else if package.has(xlsb::WORKBOOK) {
            Box::new(xlsb::Xlsb::open(package)?)
        } else {
            Box::new(xlsx::Xlsx::open(package)?)
        },
    ))
}
