//! From rows of cells to a header and the entries beneath it.

mod claims;
mod columns;
mod entry;
mod figures;
mod flags;
mod head;
mod names;
mod risk;
mod shape;
mod topic;
mod unread;

use std::collections::BTreeSet;

pub use columns::Columns;
pub use entry::{Entry, Kind};
pub use head::Head;
pub use names::Scope;
pub use shape::Doubts;

use crate::cell::{Cell, Row};
use crate::error::Error;
use crate::findings::Findings;
use crate::limits::{MAX_LINES, MAX_ROWS};
use crate::options::Options;
use crate::period::Period;
use crate::text::resembles_address;
use shape::Shape;
use unread::Unread;

pub struct Table {
    pub columns: Columns,
    pub entries: Vec<Entry>,
    pub ignored: BTreeSet<usize>,
    pub period: Option<Period>,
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
        let (titles, header, below) = Head::read(&mut source, options)?.split(options)?;
        let mut table = Self::new(Columns::assign(header, &below, options)?);
        titles.iter().for_each(|row| table.add_title(row));

        let mut shape = Shape::default();
        let mut unread = Unread::new(&table.columns, options);
        for (count, row) in below.into_iter().map(Ok).chain(source).enumerate() {
            if count == MAX_ROWS {
                return Err(Error::TooManyRows);
            }
            let row = row?;
            shape.observe(&row, &table.columns, &mut table.findings);
            table.add(row, &mut unread);
        }
        table.period = unread.period;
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
        if columns.header.cells.is_empty() {
            let [receiver, amount] = [columns.receiver, columns.amount].map(flags::letter);
            findings.note(format!("The list has no header, so column {receiver} is read as the receiver and {amount} as the amount."));
        }
        let headed = columns.header.cells.iter().map(|(column, _)| *column);
        Self {
            ignored: headed.filter(|column| !columns.is_read(*column)).collect(),
            columns,
            entries: Vec::new(),
            period: None,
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

    fn add(&mut self, row: Row, unread: &mut Unread) {
        report_refused_cells(&row, &mut self.findings);
        let Some(kind) = entry::kind(&row, &self.columns) else {
            return;
        };
        let filled = row.cells.iter().filter(|(_, cell)| !cell.is_placeholder());
        let columns = filled.map(|(column, _)| *column);
        (self.ignored).extend(columns.filter(|column| !self.columns.is_read(*column)));
        if kind == Kind::Payment {
            unread.observe(&row, &self.columns, &mut self.findings);
        }
        self.entries.push(Entry::new(row, kind, &self.columns));
    }
}

fn report_refused_cells(row: &Row, findings: &mut Findings) {
    for (column, cell) in &row.cells {
        if let Cell::Refused(cause) = cell {
            findings.refuse(row.number, *column, *cause);
        }
    }
}
