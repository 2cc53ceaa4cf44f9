//! Gathers a worksheet's cells into rows, within limits.

use std::collections::BTreeMap;

use super::damage::damaged;
use crate::cell::{Cell, Row};
use crate::error::Error;
use crate::limits::{MAX_BYTES, MAX_CELLS, MAX_COLUMNS, MAX_ROWS};

/// A row and a column, both counted from 0.
pub type Position = (u32, u32);

/// What may still be read. A workbook can make one stored cell or string stand for millions.
pub struct Allowance {
    cells: usize,
    text_bytes: usize,
}

impl Default for Allowance {
    fn default() -> Self {
        Self {
            cells: MAX_CELLS,
            text_bytes: MAX_BYTES,
        }
    }
}

pub struct Grid<'a> {
    pub has_hidden_rows: bool,
    rows: BTreeMap<u32, Vec<(usize, Cell)>>,
    wanted_rows: Option<usize>,
    allowance: &'a mut Allowance,
}

impl<'a> Grid<'a> {
    /// A grid for a worksheet's first rows, or for all of them.
    pub fn new(wanted_rows: Option<usize>, allowance: &'a mut Allowance) -> Self {
        Self {
            has_hidden_rows: false,
            rows: BTreeMap::new(),
            wanted_rows,
            allowance,
        }
    }

    pub fn wants_every_row(&self) -> bool {
        self.wanted_rows.is_none()
    }

    /// Whether a reader that goes from top to bottom may stop.
    pub fn is_full(&self) -> bool {
        self.wanted_rows.is_some_and(|rows| self.rows.len() > rows)
    }

    pub fn put_text(&mut self, position: Position, text: &str) -> Result<(), Error> {
        let left = self.allowance.text_bytes.checked_sub(text.len());
        self.allowance.text_bytes = left.ok_or(Error::TooLarge)?;
        Cell::from_text(text).map_or(Ok(()), |cell| self.put(position, cell))
    }

    pub fn put(&mut self, (row, column): Position, cell: Cell) -> Result<(), Error> {
        let too_many = || {
            Error::NoTable(format!(
                "the workbook has more than {MAX_CELLS} filled cells"
            ))
        };
        self.allowance.cells = self.allowance.cells.checked_sub(1).ok_or_else(too_many)?;
        let number = row
            .checked_add(1)
            .filter(|_| (column as usize) < MAX_COLUMNS);
        let number = number.ok_or_else(|| damaged("a cell lies outside its worksheet"))?;
        let cells = self.rows.entry(number).or_default();
        cells.push((column as usize, cell));
        if self.rows.len() > MAX_ROWS {
            return Err(Error::TooManyRows);
        }
        Ok(())
    }

    pub fn into_rows(self) -> impl Iterator<Item = Result<Row, Error>> + use<> {
        self.rows.into_iter().map(|(number, mut cells)| {
            cells.sort_by_key(|(column, _)| *column);
            if !cells.is_sorted_by(|left, right| left.0 < right.0) {
                return Err(damaged(
                    "its cells are out of order, and one is stored twice",
                ));
            }
            Ok(Row {
                number,
                cells,
                fields: None,
                is_comma_separated: false,
            })
        })
    }
}
