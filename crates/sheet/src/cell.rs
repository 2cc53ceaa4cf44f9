//! What every format of file is read into.

use calamine::ExcelDateTime;
use jiff::civil::DateTime;

use crate::number_format::NumberFormat;
use crate::text::{holds_secret, trimmed};

const SECRET: &str = "this is a secret key, which gives full control of its account; take it out \
                      of the sheet, and have its owner move to a new account";
/// The serial number of 31 December 9999, a spreadsheet's last day.
const LAST_DAY: f64 = 2_958_465.0;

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

    pub fn from_bool(value: bool) -> Self {
        Self::Text(if value { "TRUE" } else { "FALSE" }.into())
    }

    /// A spreadsheet's count of days. One that is no date gives the year 0, which is never paid.
    pub fn from_serial(serial: &ExcelDateTime) -> Self {
        if !serial.is_datetime() || !(0.0..=LAST_DAY).contains(&serial.as_f64()) {
            return Self::Date(DateTime::ZERO);
        }
        let (year, month, day, hour, minute, second, _) = serial.to_ymd_hms_milli();
        let [month, day, hour, minute, second] =
            [month, day, hour, minute, second].map(u8::cast_signed);
        let date = DateTime::new(year.cast_signed(), month, day, hour, minute, second, 0);
        Self::Date(date.unwrap_or(DateTime::ZERO))
    }

    /// Whether it is what people type to say that a cell is blank on purpose.
    pub fn is_placeholder(&self) -> bool {
        let placeholders = ["-", "–", "—", "n/a", "none", "null"];
        (self.text()).is_some_and(|text| placeholders.iter().any(|p| p.eq_ignore_ascii_case(text)))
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

    /// The cell, unless it is a placeholder.
    pub fn filled(&self, column: usize) -> Option<&Cell> {
        self.cell(column).filter(|cell| !cell.is_placeholder())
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
