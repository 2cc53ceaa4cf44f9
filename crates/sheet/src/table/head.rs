//! Finding the header among a sheet's first rows.

use super::names::Role;
use crate::source::Row;
use crate::text::{quoted, resembles_address};
use crate::{Error, Options};

/// How many rows are searched for the header, and then sampled to tell its columns apart.
const HEAD_ROWS: usize = 200;

/// The first rows of a sheet.
pub struct Head {
    pub rows: Vec<Row>,
    /// The header's place in `rows`.
    pub header: Option<usize>,
    /// The first row that would be a header but for one missing column.
    near_miss: Option<(u32, Role)>,
    is_empty: bool,
}

impl Head {
    pub fn read(
        source: &mut impl Iterator<Item = Result<Row, Error>>,
        options: &Options,
    ) -> Result<Self, Error> {
        let rows: Vec<_> = source.take(HEAD_ROWS).collect::<Result<_, _>>()?;
        let (mut header, mut near_miss) = (None, None);
        for (place, row) in rows.iter().enumerate() {
            // A payment's cells may well say "Salary" and "Wallet".
            let holds_address = row.texts().any(|(_, text)| resembles_address(text));
            let roles: Vec<_> = row
                .texts()
                .filter(|_| !holds_address)
                .filter_map(|(_, text)| Role::of(text, options))
                .collect();
            match (
                roles.contains(&Role::Receiver),
                roles.contains(&Role::Amount),
            ) {
                // Of two such rows in succession, the upper one names groups of columns.
                (true, true) => header = Some(place),
                _ if header.is_some() => break,
                (true, false) => near_miss = near_miss.or(Some((row.number, Role::Amount))),
                (false, true) => near_miss = near_miss.or(Some((row.number, Role::Receiver))),
                (false, false) => {}
            }
        }
        let mut cells = rows.iter().flat_map(|row| &row.cells);
        let is_empty = cells.all(|(_, cell)| {
            cell.text()
                .is_some_and(|text| !text.contains(char::is_alphanumeric))
        });
        Ok(Self {
            is_empty,
            rows,
            header,
            near_miss,
        })
    }

    pub fn has_header(&self) -> bool {
        self.header.is_some()
    }

    /// Only what `explain_missing_header` needs.
    pub fn without_rows(self) -> Self {
        Self {
            rows: Vec::new(),
            ..self
        }
    }

    /// Says what is lacking, going by whichever attempt came closest.
    pub fn explain_missing_header(attempts: &[Self], options: &Options) -> Error {
        Error::NoTable(match attempts.iter().find_map(|head| head.near_miss) {
            Some((row, role)) => missing_column(row, role, options),
            None if attempts.iter().all(|head| head.is_empty) => "the sheet is empty".into(),
            None => "no header row was found: head one column \"receiver\" and another \
                     \"amount\", or name them with --receiver-column and --amount-column"
                .into(),
        })
    }
}

pub fn missing_column(row: u32, role: Role, options: &Options) -> String {
    let noun = role.noun();
    match role.chosen(options) {
        Some(name) => format!(
            "the header in row {row} has no column {}, which --{noun}-column asks for",
            quoted(name)
        ),
        None => format!(
            "the header in row {row} has no {noun} column: head one \"{noun}\", or name it with \
             --{noun}-column"
        ),
    }
}
