use jiff::civil::DateTime;

use super::NumberFormat;
use crate::text::{holds_secret, trimmed};

const SECRET: &str = "this is a secret key, which gives full control of its account; take it out \
                      of the sheet, and have its owner move to a new account";

/// A cell that is not blank.
#[derive(Clone, Debug)]
pub enum Cell {
    Text(String),
    Number(f64, NumberFormat),
    Date(DateTime),
    /// A formula whose result the workbook does not hold.
    Uncomputed,
    /// Refuses the sheet in whichever column it stands. Only the cause is kept, so a secret key
    /// cannot reach a message.
    Refused(&'static str),
}

impl Cell {
    pub fn from_text(text: &str) -> Option<Self> {
        match trimmed(text) {
            "" => None,
            text if holds_secret(text) => Some(Self::Refused(SECRET)),
            text => Some(Self::Text(text.to_owned())),
        }
    }

    pub fn text(&self) -> Option<&str> {
        match self {
            Self::Text(text) => Some(text),
            _ => None,
        }
    }

    /// Why this cell cannot serve as `wanted`, such as "an amount".
    pub fn mismatch(&self, wanted: &str) -> String {
        match self {
            Self::Text(_) => format!("the cell holds text, not {wanted}"),
            Self::Number(..) => format!("the cell holds a number, not {wanted}"),
            Self::Date(_) => format!("the cell holds a date, not {wanted}"),
            Self::Uncomputed => "the formula has no saved result; open the workbook in a \
                                 spreadsheet program and save it again"
                .into(),
            Self::Refused(cause) => (*cause).into(),
        }
    }
}

/// A row that is not blank.
#[derive(Clone, Debug)]
pub struct Row {
    /// Counted from 1, as a spreadsheet shows it.
    pub number: u32,
    /// By column, counted from 0, in ascending order.
    pub cells: Vec<(usize, Cell)>,
    /// In a text file, how many fields the row has, blank ones included.
    pub fields: Option<usize>,
    /// Whether a comma in a number would have cut it in two.
    pub is_comma_separated: bool,
}

impl Row {
    pub fn cell(&self, column: usize) -> Option<&Cell> {
        self.position(column)
            .map(|position| &self.cells[position].1)
    }

    pub fn text(&self, column: usize) -> Option<&str> {
        self.cell(column)?.text()
    }

    pub fn texts(&self) -> impl Iterator<Item = (usize, &str)> {
        (self.cells.iter()).filter_map(|(column, cell)| Some((*column, cell.text()?)))
    }

    pub fn take(&mut self, column: usize) -> Option<Cell> {
        self.position(column)
            .map(|position| self.cells.remove(position).1)
    }

    fn position(&self, column: usize) -> Option<usize> {
        self.cells
            .binary_search_by_key(&column, |(column, _)| *column)
            .ok()
    }
}
