//! What each row beneath the header is.

use super::columns::Columns;
use super::names::{Scope, labels_a_total};
use crate::cell::{Cell, Row};
use crate::currency;
use crate::text::{folded, resembles_address};

/// Whatever is not clearly something else is a payment, and is refused if it is incomplete:
/// passing over a row could leave somebody unpaid.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Payment,
    Total,
    /// An amount with neither receiver nor label. As the last row, it is a total.
    BareAmount,
    /// A few words on their own. Set apart below the table, they are a footer.
    Remark,
    /// Blank in every column that is read, in a sheet whose people have ids. Or the word
    /// "Total" with no figure.
    Aside,
    /// Only a currency, as in a row of units beneath the header.
    Unit,
}

/// A row, cut down to the cells that are read.
pub struct Entry {
    pub row: u32,
    pub kind: Kind,
    /// What it covers, if it is a total.
    pub scope: Scope,
    pub id: Option<Cell>,
    pub receiver: Option<Cell>,
    pub amount: Option<Cell>,
    pub start: Option<Cell>,
    pub end: Option<Cell>,
    pub currencies: Vec<(usize, Cell)>,
}

impl Entry {
    pub fn new(mut row: Row, kind: Kind, columns: &Columns) -> Self {
        let label = row.texts().filter(|_| kind == Kind::Total);
        let scope = Scope::of(label.map(|(_, text)| text));
        let number = row.number;
        let mut take = |column: Option<usize>| row.take(column?);
        Self {
            row: number,
            kind,
            scope,
            id: take(columns.id),
            receiver: take(Some(columns.receiver)),
            amount: take(Some(columns.amount)),
            start: take(columns.start),
            end: take(columns.end),
            currencies: (row.cells.into_iter())
                .filter(|(column, _)| columns.currencies.contains(column))
                .collect(),
        }
    }
}

/// Settles the kinds that depend on where a row stands.
pub fn settle(entries: &mut [Entry]) {
    let is_text = |entry: &Entry| matches!(entry.kind, Kind::Remark | Kind::Aside | Kind::Unit);
    let last = entries
        .iter()
        .rposition(|entry| !is_text(entry))
        .unwrap_or(0);
    let payments = entries
        .iter()
        .filter(|entry| entry.kind == Kind::Payment)
        .count();
    let mut in_footer = false;
    for place in 0..entries.len() {
        if place > last {
            let above = &entries[place - 1];
            in_footer |= above.kind != Kind::Payment || above.row + 1 < entries[place].row;
        }
        let entry = &mut entries[place];
        match entry.kind {
            Kind::BareAmount if place != last || payments < 2 => entry.kind = Kind::Payment,
            Kind::Remark if !in_footer => entry.kind = Kind::Payment,
            _ => {}
        }
    }
}

/// `None` for a row that says nothing: a ruled line, or the header over again.
pub fn kind(row: &Row, columns: &Columns) -> Option<Kind> {
    if row.texts().any(|(_, text)| mentions_an_address(text)) {
        return Some(Kind::Payment);
    }
    let all_text =
        |test: fn(&str) -> bool| (row.cells.iter()).all(|(_, cell)| cell.text().is_some_and(test));
    if all_text(is_ruling) || repeats_header(row, &columns.header) {
        return None;
    }
    let has_amount = row.cell(columns.amount).is_some();
    let is_anonymous = row.cell(columns.receiver).is_none()
        && columns.id.is_none_or(|column| row.cell(column).is_none());
    let is_label = |(column, text): (usize, &str)| {
        column != columns.amount
            && !columns.currencies.contains(&column)
            && text.contains(char::is_alphabetic)
    };
    Some(
        if is_anonymous && all_text(|text| currency::in_brackets(text).is_some()) {
            Kind::Unit
        } else if has_amount && is_labelled_total(row, columns) {
            Kind::Total
        } else if has_amount && is_anonymous && !row.texts().any(is_label) {
            Kind::BareAmount
        } else if is_aside(row, columns) {
            Kind::Aside
        } else if !has_amount && row.cells.len() == 1 && all_text(|text| text.contains(' ')) {
            Kind::Remark
        } else {
            Kind::Payment
        },
    )
}

/// A row with an id of its own is somebody's, whatever their name or job title says.
fn is_labelled_total(row: &Row, columns: &Columns) -> bool {
    match columns.id.and_then(|column| row.text(column)) {
        Some(id) => labels_a_total(id),
        None => row.texts().any(|(_, text)| labels_a_total(text)),
    }
}

fn is_aside(row: &Row, columns: &Columns) -> bool {
    let is_bare_label = matches!(row.cells.as_slice(), [(_, Cell::Text(text))] if !text.contains(' ') && labels_a_total(text));
    is_bare_label
        || (columns.id.is_some()
            && row
                .cells
                .iter()
                .all(|(column, _)| !columns.is_read(*column)))
}

/// A line of dashes, or the fence around a table that was copied out of a chat.
fn is_ruling(text: &str) -> bool {
    text.starts_with("```") || text.chars().all(|character| "-=_:".contains(character))
}

fn mentions_an_address(text: &str) -> bool {
    text.split(|c: char| !c.is_alphanumeric())
        .any(resembles_address)
}

fn repeats_header(row: &Row, header: &Row) -> bool {
    let names =
        |row: &Row| -> Vec<_> { row.texts().map(|(at, text)| (at, folded(text))).collect() };
    row.cells.len() == header.cells.len() && names(row) == names(header)
}
