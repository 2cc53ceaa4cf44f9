//! Columns by header or by letter, as flags and messages name them.

use crate::cell::Row;
use crate::text::shortened;

/// The columns that have this header or, if none has, the one that has this letter.
pub fn named(name: &str, header: &Row, rows: &[Row]) -> Vec<usize> {
    let headed = header.texts().filter(|(_, text)| same_name(name, text));
    match Vec::from_iter(headed.map(|(column, _)| column)) {
        none if none.is_empty() => Vec::from_iter(lettered(name, rows.iter().chain([header]))),
        columns => columns,
    }
}

/// The column with this letter, if any row reaches it: `pay` is a mistaken header, not column PAY.
pub fn lettered<'a>(name: &str, rows: impl IntoIterator<Item = &'a Row>) -> Option<usize> {
    if name.len() > 3 || !name.bytes().all(|byte| byte.is_ascii_alphabetic()) {
        return None;
    }
    let place = |byte: u8| usize::from(byte.to_ascii_uppercase() - b'A') + 1;
    let column = (name.bytes().fold(0, |sum, byte| sum * 26 + place(byte))).checked_sub(1)?;
    let reaches = |row: &Row| row.cells.last().is_some_and(|(last, _)| *last >= column);
    rows.into_iter().any(reaches).then_some(column)
}

pub fn label(header: &Row, column: usize) -> String {
    match header.text(column) {
        Some(name) => format!("{} ({})", letter(column), shortened(name)),
        None => letter(column),
    }
}

pub fn letter(column: usize) -> String {
    let mut letters = (column / 26).checked_sub(1).map(letter).unwrap_or_default();
    letters.push(char::from(b'A' + (column % 26) as u8));
    letters
}

/// Signs count, so that `Pay $` and `Pay €` stay apart.
pub fn same_name(one: &str, other: &str) -> bool {
    let is_word_break = |c: char| c.is_whitespace() || c == '_';
    let plain = |name: &str| name.replace(is_word_break, "").to_lowercase();
    plain(one) == plain(other)
}
