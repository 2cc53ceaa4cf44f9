//! Rows of a text file that an unquoted separator has knocked out of line.

use super::columns::Columns;
use crate::cell::Row;
use crate::findings::Findings;
use crate::options::Options;
use crate::text::{quoted, resembles_address};

/// Watches for `1,500.00` written without quotes, which would otherwise pay 1.
#[derive(Default)]
pub struct Shape {
    narrowest: Option<usize>,
    suspects: Vec<Suspect>,
    /// Whether some payment has a number beside its amount that is not the amount's thousands.
    neighbour_holds_numbers: bool,
}

struct Suspect {
    row: u32,
    fields: usize,
    /// The amount as it may have been meant.
    joined: String,
    is_grouped: bool,
}

/// Amounts that may have been cut in two, in rows that are no longer than the others.
#[derive(Default)]
pub struct Doubts(Vec<(u32, String)>);

impl Doubts {
    /// Refuses them unless a total bears the sum out. One that was cut as well proves nothing.
    pub fn settle(self, matching_totals: &[u32], columns: &Columns, findings: &mut Findings) {
        let is_whole = |total: &u32| self.0.iter().all(|(row, _)| row != total);
        if !matching_totals.iter().any(is_whole) {
            for (row, cause) in self.0 {
                findings.refuse(row, columns.amount, cause);
            }
        }
    }
}

impl Shape {
    pub fn observe(&mut self, row: &Row, columns: &Columns, findings: &mut Findings) {
        let (Some(fields), Some(header_fields)) = (row.fields, columns.header.fields) else {
            return;
        };
        let is_grouped = is_grouped(row, columns.amount);
        if row.text(columns.receiver).is_some_and(resembles_address) {
            self.narrowest = Some(self.narrowest.unwrap_or(header_fields).min(fields));
            self.neighbour_holds_numbers |=
                !is_grouped && row.text(columns.amount + 1).is_some_and(is_number);
        }
        if let Some((column, _)) = row
            .cells
            .iter()
            .find(|(column, _)| *column >= header_fields)
        {
            let cause = "the row has more cells than the header; put quotes around any value that \
                         holds the separator, such as \"1,500.00\"";
            findings.refuse(row.number, *column, cause);
        } else if let Some(joined) = rejoined_amount(row, columns.amount) {
            self.suspects.push(Suspect {
                row: row.number,
                fields,
                joined,
                is_grouped,
            });
        }
    }

    /// Refuses the rows that are out of line, and returns those that only may be.
    pub fn conclude(self, columns: &Columns, options: &Options, findings: &mut Findings) -> Doubts {
        let neighbour = columns.amount + 1;
        let spills_into_nothing = columns.header.cell(neighbour).is_none()
            && !columns.dismissed.contains(&neighbour)
            && !columns.is_read(neighbour);
        let flag = settling_flag(columns, options).filter(|_| !self.neighbour_holds_numbers);
        let mut doubts = Vec::new();
        for suspect in self.suspects {
            let cause = |remedy: &str| {
                let joined = quoted(&suspect.joined);
                format!(
                    "the amount may be {joined}, cut in two at its comma; put it in quotes, or {remedy}"
                )
            };
            if spills_into_nothing || self.narrowest.is_some_and(|least| suspect.fields > least) {
                let remedy = "give every column a header and every row the same number of cells";
                findings.refuse(suspect.row, columns.amount, cause(remedy));
            } else if let Some(flag) = flag.as_ref().filter(|_| suspect.is_grouped) {
                let remedy = format!("pass {flag} if these are two values");
                doubts.push((suspect.row, cause(&remedy)));
            }
        }
        Doubts(doubts)
    }
}

/// The flag that would say that the amount's neighbour is a column of its own, if one is needed.
fn settling_flag(columns: &Columns, options: &Options) -> Option<String> {
    let neighbour = columns.amount + 1;
    let (flag, is_settled) = if columns.id == Some(neighbour) {
        // Every row has an id, so a last column of them leaves no room for half an amount.
        let is_last = columns.header.fields == Some(neighbour + 1);
        ("--id-column", is_last || options.id_column.is_some())
    } else {
        ("--ignore-column", columns.dismissed.contains(&neighbour))
    };
    (!is_settled).then(|| format!("{flag} {}", columns.argument(neighbour)))
}

/// The amount and its right-hand neighbour, if a comma between them would make one number.
fn rejoined_amount(row: &Row, column: usize) -> Option<String> {
    let (left, right) = (row.text(column)?, row.text(column + 1)?);
    let after_point = left.rsplit_once('.').map(|(_, digits)| digits.len());
    let could_join = row.is_comma_separated
        && left.ends_with(|c: char| c.is_ascii_digit())
        && after_point.is_none_or(|digits| digits == 3)
        && right.starts_with(|c: char| c.is_ascii_digit())
        && !right.contains(['-', '/', ':']);
    could_join.then(|| format!("{left},{right}"))
}

/// Whether the amount and the cells after it read as `4,500.00`, or as the Indian `1,20,000`.
fn is_grouped(row: &Row, column: usize) -> bool {
    let is_digit = |c: char| c.is_ascii_digit();
    let digits_at = |offset| {
        let text = row.text(column + offset).unwrap_or_default();
        text.find(|c| !is_digit(c)).unwrap_or(text.len())
    };
    let first = row.text(column).unwrap_or_default();
    let first = first.trim_start_matches(|c| !is_digit(c));
    first.chars().all(is_digit)
        && matches!(
            (first.len(), digits_at(1), digits_at(2)),
            (1..=3, 3, _) | (1..=2, 2, 3)
        )
}

fn is_number(text: &str) -> bool {
    text.contains(|c: char| c.is_ascii_digit())
        && text.chars().all(|c| c.is_ascii_digit() || ".,".contains(c))
}
