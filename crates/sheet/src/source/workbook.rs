//! What the formats of workbook have in common.
//!
//! calamine reads xlsx. Its readers of ods, xls and xlsb drop number formats, where a currency, a
//! percent sign or an id's leading zeros may stand, and let a small file fill gigabytes. So those
//! three are read here.

use super::grid::Grid;
use crate::error::Error;

pub struct Worksheet {
    pub name: String,
    pub is_visible: bool,
}

pub trait Workbook {
    fn worksheets(&self) -> &[Worksheet];

    /// Puts the cells of the worksheet at `place` into the grid.
    fn read(&mut self, place: usize, grid: &mut Grid) -> Result<(), Error>;
}
