//! Finding the header among a sheet's first rows, or finding that it has none.

use super::flags::{lettered, same_name};
use super::names::{Role, may_name_an_amount};
use crate::cell::Row;
use crate::error::Error;
use crate::limits::HEAD_ROWS;
use crate::options::Options;
use crate::text::{quoted, resembles_address};
use crate::value::number::is_number;

/// How many of a row's cells are searched for the names that make it a header.
const HEAD_CELLS: usize = 1024;

/// The first rows of a sheet.
pub struct Head {
    rows: Vec<Row>,
    start: Option<Start>,
    /// The first row that would be a header but for one missing column.
    near_miss: Option<(u32, Role)>,
    is_empty: bool,
}

/// Where a table starts: at its header or, in a bare list, at its first payment.
#[derive(Clone, Copy)]
struct Start {
    place: usize,
    has_header: bool,
    evidence: Evidence,
}

/// What shows that there is a table, from the weakest to the strongest.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Evidence {
    Contents,
    /// A header such as "Value" or "USDC" over the amounts.
    VagueNames,
    UsualNames,
}

impl Head {
    pub fn read(
        source: &mut impl Iterator<Item = Result<Row, Error>>,
        options: &Options,
    ) -> Result<Self, Error> {
        let rows: Vec<_> = source.take(HEAD_ROWS).collect::<Result<_, _>>()?;
        let by_names = |evidence| by_names(&rows, evidence, options);
        let start = (by_names(Evidence::UsualNames))
            .or_else(|miss| by_names(Evidence::VagueNames).map_err(|_| miss))
            .or_else(|miss| by_contents(&rows, options).ok_or(miss));
        let mut cells = rows.iter().flat_map(|row| &row.cells);
        let is_empty = cells.all(|(_, cell)| {
            cell.text()
                .is_some_and(|text| !text.contains(char::is_alphanumeric))
        });
        Ok(Self {
            is_empty,
            rows,
            start: start.ok(),
            near_miss: start.err().flatten(),
        })
    }

    pub fn is_certain(&self) -> bool {
        self.evidence() == Some(Evidence::UsualNames)
    }

    /// The keys of those that show a table most clearly.
    pub fn clearest<'a>(heads: impl Iterator<Item = (usize, &'a Self)> + Clone) -> Vec<usize> {
        let best = heads.clone().filter_map(|(_, head)| head.evidence()).max();
        let clearest = heads.filter(|(_, head)| best.is_some() && head.evidence() == best);
        clearest.map(|(key, _)| key).collect()
    }

    fn evidence(&self) -> Option<Evidence> {
        self.start.map(|start| start.evidence)
    }

    /// Only what it takes to compare it with other attempts.
    pub fn without_rows(self) -> Self {
        Self {
            rows: Vec::new(),
            ..self
        }
    }

    /// The titles, the header and the rows below it. A bare list gets a blank header as row 0.
    pub fn split(mut self, options: &Options) -> Result<(Vec<Row>, Row, Vec<Row>), Error> {
        let Some(start) = self.start else {
            return Err(Self::explain_missing_header(&[self], options));
        };
        let mut below = self.rows.split_off(start.place);
        let header = if start.has_header {
            below.remove(0)
        } else {
            Row {
                number: 0,
                cells: Vec::new(),
                fields: below.iter().filter_map(|row| row.fields).max(),
                is_comma_separated: false,
            }
        };
        Ok((self.rows, header, below))
    }

    /// Says what is lacking, going by whichever attempt came closest.
    pub fn explain_missing_header(attempts: &[Self], options: &Options) -> Error {
        match attempts.iter().find_map(|head| head.near_miss) {
            Some((row, role)) => missing_column(row, role, options),
            None if attempts.iter().all(|head| head.is_empty) => {
                Error::NoTable("the sheet is empty".into())
            }
            None => Error::NoTable(
                "no header row was found: head one column \"receiver\" and another \"amount\", or \
                 name them, by header or letter, with --receiver-column and --amount-column"
                    .into(),
            ),
        }
    }
}

/// The row that names both a receiver and an amount, or else the first that names one.
fn by_names(
    rows: &[Row],
    evidence: Evidence,
    options: &Options,
) -> Result<Start, Option<(u32, Role)>> {
    let roles = [Role::Receiver, Role::Amount];
    let letters = roles.map(|role| lettered(role.chosen(options)?, rows));
    let (mut header, mut near_miss) = (None, None);
    for (place, row) in rows.iter().enumerate() {
        let is_name = |role: Role, text| match role.chosen(options) {
            Some(name) => same_name(name, text),
            None if role == Role::Amount && evidence == Evidence::VagueNames => {
                may_name_an_amount(text)
            }
            None => Role::usual(text) == Some(role),
        };
        // A payment's cells may well say "Salary" and "Wallet". But with no number beside it, an
        // address may be the token's.
        let is_payment =
            holds_address(row) && (evidence == Evidence::UsualNames || has_number(row));
        let [names_receiver, names_amount] = roles.map(|role| {
            !is_payment && (row.texts().take(HEAD_CELLS)).any(|(_, text)| is_name(role, text))
        });
        let [has_receiver, has_amount] = letters.map(|column| {
            let cell = column.and_then(|column| row.cell(column));
            cell.is_some_and(|cell| !is_number(cell))
        });
        // Of two headers in succession, the upper one names groups of columns.
        if (names_receiver && (names_amount || has_amount)) || (names_amount && has_receiver) {
            header = Some(place);
        } else if header.is_some() {
            break;
        } else if names_receiver || names_amount {
            let missing = if names_amount {
                Role::Receiver
            } else {
                Role::Amount
            };
            near_miss = near_miss.or(Some((row.number, missing)));
        }
    }
    Ok(Start {
        place: header.ok_or(near_miss)?,
        has_header: true,
        evidence,
    })
}

/// Addresses beside numbers. A header that was not understood may say "cents" or "hours", so
/// beneath one the amounts have to be named by their letter.
fn by_contents(rows: &[Row], options: &Options) -> Option<Start> {
    let amount = match &options.amount_column {
        Some(name) => Some(lettered(name, rows)?),
        None => None,
    };
    let payment = rows
        .iter()
        .find(|row| holds_address(row) && has_number(row))?;
    // The first payment's address may be the mistyped one.
    let figure = || Some(payment.cells.iter().rfind(|(_, cell)| is_number(cell))?.0);
    let likely = amount.or_else(figure)?;
    let has_amount = |row: &Row| row.cell(likely).is_some_and(is_number);
    let first = rows
        .iter()
        .position(|row| holds_address(row) || has_amount(row))?;
    let is_title = |row: &Row| {
        matches!(row.cells[..], [(column, _)] if column <= payment.cells[0].0) && !has_number(row)
    };
    let has_header = !rows[..first].iter().all(is_title);
    (!has_header || amount.is_some()).then_some(Start {
        place: first - usize::from(has_header),
        has_header,
        evidence: Evidence::Contents,
    })
}

fn has_number(row: &Row) -> bool {
    row.cells.iter().any(|(_, cell)| is_number(cell))
}

pub fn holds_address(row: &Row) -> bool {
    row.texts().any(|(_, text)| resembles_address(text))
}

pub fn missing_column(row: u32, role: Role, options: &Options) -> Error {
    let noun = role.noun();
    match role.chosen(options) {
        Some(name) => absent_column(row, name, noun),
        None => Error::NoTable(format!(
            "the header in row {row} has no {noun} column: head one \"{noun}\", or name it, by \
             header or letter, with --{noun}-column"
        )),
    }
}

pub fn absent_column(row: u32, name: &str, flag: &str) -> Error {
    let place = match row {
        0 => "the list, which has no header,".into(),
        row => format!("the header in row {row}"),
    };
    let name = quoted(name);
    Error::NoTable(format!(
        "{place} has no column {name}, which --{flag}-column asks for"
    ))
}
