//! From rows of cells to a header and the entries beneath it.

mod columns;
mod entry;
mod head;
mod names;
mod shape;

use std::collections::BTreeSet;

pub use columns::Columns;
pub use entry::{Entry, Kind};
pub use head::Head;
pub use names::Scope;
pub use shape::Doubts;

use crate::findings::Findings;
use crate::source::{Cell, Row};
use crate::text::resembles_address;
use crate::value::is_placeholder;
use crate::{Error, MAX_LINES, Options};
use shape::Shape;

/// Room for the totals and footers of a sheet that holds the most payments.
const MAX_ROWS: usize = MAX_LINES + 10_000;

pub struct Table {
    pub columns: Columns,
    pub entries: Vec<Entry>,
    pub ignored: BTreeSet<usize>,
    pub findings: Findings,
    pub doubts: Doubts,
    /// The encoding that was guessed, if letters outside ASCII may have come out wrong.
    pub doubtful_encoding: Option<&'static str>,
}

impl Table {
    pub fn read(
        mut source: impl Iterator<Item = Result<Row, Error>>,
        options: &Options,
    ) -> Result<Self, Error> {
        let mut head = Head::read(&mut source, options)?;
        let Some(place) = head.header else {
            return Err(Head::explain_missing_header(&[head], options));
        };
        let below = head.rows.split_off(place + 1);
        let header = head.rows.remove(place);
        let mut table = Self::new(Columns::assign(header, &below, options)?);
        head.rows.iter().for_each(|row| table.add_title(row));

        let mut shape = Shape::default();
        for (count, row) in below.into_iter().map(Ok).chain(source).enumerate() {
            if count == MAX_ROWS {
                return Err(Error::TooManyRows);
            }
            let row = row?;
            shape.observe(&row, &table.columns, &mut table.findings);
            table.add(row);
        }
        table.doubts = shape.conclude(&table.columns, options, &mut table.findings);
        entry::settle(&mut table.entries);
        if table
            .entries
            .iter()
            .filter(|entry| entry.kind == Kind::Payment)
            .count()
            > MAX_LINES
        {
            return Err(Error::TooManyRows);
        }
        Ok(table)
    }

    fn new(columns: Columns) -> Self {
        let mut findings = Findings::default();
        report_refused_cells(&columns.header, &mut findings);
        let headed = columns.header.cells.iter().map(|(column, _)| *column);
        Self {
            ignored: headed.filter(|column| !columns.is_read(*column)).collect(),
            columns,
            entries: Vec::new(),
            findings,
            doubts: Doubts::default(),
            doubtful_encoding: None,
        }
    }

    /// Sorting a sheet together with its header moves payments up among the titles.
    fn add_title(&mut self, row: &Row) {
        report_refused_cells(row, &mut self.findings);
        let Columns {
            receiver,
            amount,
            header,
            ..
        } = &self.columns;
        let has_number = row.cell(*amount).is_some_and(|cell| {
            cell.text()
                .is_none_or(|text| text.contains(char::is_numeric))
        });
        if has_number && row.text(*receiver).is_some_and(resembles_address) {
            let cause = format!(
                "this payment stands above the header in row {}",
                header.number
            );
            self.findings.refuse(row.number, *receiver, cause);
        }
    }

    fn add(&mut self, row: Row) {
        report_refused_cells(&row, &mut self.findings);
        let number = row.number;
        let filled = row.cells.iter().filter(|(_, cell)| !is_placeholder(cell));
        let unread: Vec<_> = (filled.map(|(column, _)| *column))
            .filter(|column| !self.columns.is_read(*column))
            .collect();
        let Some(entry) = Entry::new(row, &self.columns) else {
            return;
        };
        for column in unread {
            self.ignored.insert(column);
            if entry.kind == Kind::Payment && self.columns.memos.contains(&column) {
                let cause = "a stream cannot carry a memo, and an exchange may lose a payment \
                             without one; ask for an address that needs none";
                self.findings.refuse(number, column, cause);
            }
        }
        self.entries.push(entry);
    }
}

fn report_refused_cells(row: &Row, findings: &mut Findings) {
    for (column, cell) in &row.cells {
        if let Cell::Refused(cause) = cell {
            findings.refuse(row.number, *column, *cause);
        }
    }
}
