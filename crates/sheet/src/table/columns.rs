//! Which column holds what.

use std::collections::BTreeMap;

use super::head::missing_column;
use super::names::{Role, is_ignored, qualifies_an_amount, same_name, split_currency};
use crate::source::{Cell, Row};
use crate::text::{quoted, resembles_address, shortened};
use crate::{Error, Options};

pub struct Columns {
    pub id: Option<usize>,
    pub receiver: usize,
    pub amount: usize,
    pub start: Option<usize>,
    pub end: Option<usize>,
    pub currency: Option<usize>,
    pub memos: Vec<usize>,
    pub header: Row,
}

impl Columns {
    /// Gives each role its column. `sample` holds the first rows beneath the header.
    pub fn assign(header: Row, sample: &[Row], options: &Options) -> Result<Self, Error> {
        check_ignored(&header, options)?;
        let roles: BTreeMap<_, _> = (header.texts())
            .filter_map(|(column, text)| Some((column, Role::of(text, options)?)))
            .collect();
        let claimants = |role| -> Vec<usize> {
            roles
                .keys()
                .copied()
                .filter(|column| roles[column] == role)
                .collect()
        };
        let missing = |role| Error::NoTable(missing_column(header.number, role, options));
        let optional = |role| match choose(role, claimants(role), &header, sample)? {
            None if role.chosen(options).is_some() => Err(missing(role)),
            column => Ok(column),
        };
        let required = |role| optional(role)?.ok_or_else(|| missing(role));
        let amount = required(Role::Amount)?;
        if options.amount_column.is_none() {
            check_unrivalled(amount, &header, sample, options)?;
        }
        Ok(Self {
            id: optional(Role::Id)?,
            receiver: required(Role::Receiver)?,
            amount,
            start: optional(Role::Start)?,
            end: optional(Role::End)?,
            currency: optional(Role::Currency)?,
            memos: claimants(Role::Memo),
            header,
        })
    }

    pub fn is_read(&self, column: usize) -> bool {
        [self.receiver, self.amount].contains(&column)
            || [self.id, self.start, self.end, self.currency].contains(&Some(column))
    }

    /// The currency in a header such as `Amount (USDC)`.
    pub fn header_currency(&self) -> Option<&'static str> {
        split_currency(self.header.text(self.amount)?).1
    }

    /// The column's letter and header, such as `C (Amount)`.
    pub fn label(&self, column: usize) -> String {
        label(&self.header, column)
    }

    /// The column's header or, failing that, its letter.
    pub fn name(&self, column: usize) -> String {
        (self.header.text(column)).map_or_else(|| format!("column {}", letter(column)), shortened)
    }
}

/// A mistyped name would leave the column to be read.
fn check_ignored(header: &Row, options: &Options) -> Result<(), Error> {
    let is_absent = |name: &&String| !header.texts().any(|(_, text)| same_name(name, text));
    match options.ignored_columns.iter().find(is_absent) {
        None => Ok(()),
        Some(name) => Err(Error::NoTable(format!(
            "the header in row {} has no column {}, which --ignore-column asks for",
            header.number,
            quoted(name)
        ))),
    }
}

/// "Net pay (after tax)" is never paid unasked, but beside it neither is "Salary".
fn check_unrivalled(
    amount: usize,
    header: &Row,
    sample: &[Row],
    options: &Options,
) -> Result<(), Error> {
    let is_rival = |column, text| {
        qualifies_an_amount(text)
            && !is_ignored(text, options)
            && fits(Role::Amount, column, sample)
    };
    let rivals = header
        .texts()
        .filter(|&(column, text)| column == amount || is_rival(column, text));
    match Vec::from_iter(rivals.map(|(column, _)| column)).as_slice() {
        [_] => Ok(()),
        rivals => Err(undecided(Role::Amount, rivals, header)),
    }
}

/// "Recipient" may hold names and "Address" streets, so contents settle a shared claim. Two
/// columns that both fit, such as "Salary" and "Net pay", are for the user to choose between.
fn choose(
    role: Role,
    claimants: Vec<usize>,
    header: &Row,
    sample: &[Row],
) -> Result<Option<usize>, Error> {
    if claimants.len() < 2 {
        return Ok(claimants.first().copied());
    }
    let mut fitting = claimants.clone();
    fitting.retain(|column| fits(role, *column, sample));
    match fitting.as_slice() {
        [only] => Ok(Some(*only)),
        [] => Err(undecided(role, &claimants, header)),
        rivals => Err(undecided(role, rivals, header)),
    }
}

fn undecided(role: Role, rivals: &[usize], header: &Row) -> Error {
    let labels: Vec<_> = rivals.iter().map(|column| label(header, *column)).collect();
    let noun = role.noun();
    let remedy = match role {
        Role::Id | Role::Receiver | Role::Amount => format!("choose with --{noun}-column"),
        _ => "leave the others out with --ignore-column".into(),
    };
    Error::NoTable(format!(
        "in row {}, columns {} could each be the {noun}: rename all but one, or {remedy}",
        header.number,
        labels.join(" and ")
    ))
}

fn fits(role: Role, column: usize, sample: &[Row]) -> bool {
    (sample.iter().filter_map(|row| row.cell(column))).any(|cell| could_be(role, cell))
}

fn could_be(role: Role, cell: &Cell) -> bool {
    match (role, cell.text()) {
        (Role::Receiver, text) => text.is_some_and(resembles_address),
        (Role::Amount, Some(text)) => text.contains(char::is_numeric),
        _ => true,
    }
}

fn label(header: &Row, column: usize) -> String {
    match header.text(column) {
        Some(name) => format!("{} ({})", letter(column), shortened(name)),
        None => letter(column),
    }
}

fn letter(column: usize) -> String {
    let mut letters = (column / 26).checked_sub(1).map(letter).unwrap_or_default();
    letters.push(char::from(b'A' + (column % 26) as u8));
    letters
}
