//! Reading one cell. A refusal is a sentence that is safe to print.

pub mod address;
pub mod convention;
pub mod currency;
pub mod date;
pub mod id;
pub mod number;

use crate::source::Cell;

/// What people type into a cell to say that it is blank on purpose.
pub fn is_placeholder(cell: &Cell) -> bool {
    let placeholders = ["-", "–", "—", "n/a", "none", "null"];
    (cell.text()).is_some_and(|text| placeholders.iter().any(|p| p.eq_ignore_ascii_case(text)))
}
