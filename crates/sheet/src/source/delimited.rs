//! CSV and its relatives.

use crate::cell::{Cell, Row};
use crate::error::Error;
use crate::limits::MAX_COLUMNS;
use crate::text::{resembles_address, trimmed};

pub const SEPARATORS: [u8; 4] = *b",;\t|";
const OPEN_QUOTE: &str =
    "a quote opens here and is not closed in its row, which hides the rows after it";

/// Excel's `sep=;` line, which it does not show as a row, and the text after it.
pub fn declared_separator(text: &str) -> Option<(u8, &str)> {
    let (first, rest) = text.split_once('\n')?;
    match first.trim_matches('"').strip_prefix("sep=")?.as_bytes() {
        [separator, ..] if separator.is_ascii() => Some((*separator, rest)),
        _ => None,
    }
}

pub struct Document {
    text: Vec<u8>,
    separator: u8,
    ends_in_quotes: bool,
}

impl Document {
    /// Drops the spaces before each field, since a quote only counts at the very start of one.
    pub fn new(text: &str, separator: u8) -> Self {
        #[derive(Clone, Copy, PartialEq)]
        enum At {
            FieldStart,
            Plain,
            Quoted,
            ClosingQuote,
        }
        let mut at = At::FieldStart;
        let mut text = text.as_bytes().to_vec();
        text.retain(|&byte| {
            at = match (at, byte) {
                (At::Quoted, b'"') => At::ClosingQuote,
                (At::Quoted, _) | (At::FieldStart | At::ClosingQuote, b'"') => At::Quoted,
                _ if byte == separator || byte == b'\n' => At::FieldStart,
                (At::FieldStart, b' ' | b'\t') => return false,
                _ => At::Plain,
            };
            true
        });
        Self {
            text,
            separator,
            ends_in_quotes: at == At::Quoted,
        }
    }

    pub fn rows(&self) -> impl Iterator<Item = Result<Row, Error>> {
        let mut reader = csv::ReaderBuilder::new()
            .delimiter(self.separator)
            .has_headers(false)
            .flexible(true)
            .from_reader(self.text.as_slice());
        let mut record = csv::StringRecord::new();
        let mut number = 0;
        std::iter::from_fn(move || {
            loop {
                // The reader passes over empty lines, but a spreadsheet numbers them.
                let unread = self.text.get(reader.position().byte() as usize..)?;
                number += 1 + unread.iter().take_while(|byte| **byte == b'\n').count() as u32;
                match reader.read_record(&mut record) {
                    Err(error) => return Some(Err(Error::NoTable(error.to_string()))),
                    Ok(false) => return None,
                    Ok(true) => {}
                }
                let is_last = reader.position().byte() as usize == self.text.len();
                match self.row(number, &record, is_last) {
                    Ok(row) if row.cells.is_empty() => {}
                    row => return Some(row),
                }
            }
        })
    }

    fn row(&self, number: u32, record: &csv::StringRecord, is_last: bool) -> Result<Row, Error> {
        if record.len() > MAX_COLUMNS {
            return Err(Error::NoTable(format!(
                "row {number} has more than {MAX_COLUMNS} columns"
            )));
        }
        let unclosed = (is_last && self.ends_in_quotes).then(|| record.len() - 1);
        let cells = record.iter().enumerate().filter_map(|(column, field)| {
            if unclosed == Some(column) || self.swallows_a_row(field) {
                return Some((column, Cell::Refused(OPEN_QUOTE)));
            }
            Some((column, Cell::from_text(field)?))
        });
        Ok(Row {
            number,
            cells: cells.collect(),
            fields: Some(record.len()),
            is_comma_separated: self.separator == b',',
        })
    }

    /// Two stray quotes make valid CSV in which the rows between them are one cell.
    fn swallows_a_row(&self, field: &str) -> bool {
        let separator = char::from(self.separator);
        let is_address = |field: &str| resembles_address(trimmed(field).trim_matches('"'));
        field.contains('\n')
            && (field.lines())
                .any(|line| line.contains(separator) && line.split(separator).any(is_address))
    }
}
