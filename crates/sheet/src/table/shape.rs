//! Rows of a text file that an unquoted separator has knocked out of line.

use super::Columns;
use crate::findings::Findings;
use crate::source::Row;
use crate::text::{quoted, resembles_address};

/// Watches for `1,500.00` written without quotes, which would otherwise pay 1.
#[derive(Default)]
pub struct Shape {
    narrowest: Option<usize>,
    /// The row, its number of fields, and the amount as it may have been meant.
    suspects: Vec<(u32, usize, String)>,
}

impl Shape {
    pub fn observe(&mut self, row: &Row, columns: &Columns, findings: &mut Findings) {
        let (Some(fields), Some(header_fields)) = (row.fields, columns.header.fields) else {
            return;
        };
        if row.text(columns.receiver).is_some_and(resembles_address) {
            self.narrowest = Some(self.narrowest.unwrap_or(header_fields).min(fields));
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
            self.suspects.push((row.number, fields, joined));
        }
    }

    pub fn conclude(self, columns: &Columns, findings: &mut Findings) {
        let spills_into_nothing = columns.header.cell(columns.amount + 1).is_none();
        for (row, fields, joined) in self.suspects {
            if spills_into_nothing || self.narrowest.is_some_and(|narrowest| fields > narrowest) {
                let cause = format!(
                    "the amount may be {}, cut in two at its comma; put it in quotes, or give \
                     every column a header and every row the same number of cells",
                    quoted(&joined)
                );
                findings.refuse(row, columns.amount, cause);
            }
        }
    }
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
