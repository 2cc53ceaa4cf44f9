use unicode_normalization::UnicodeNormalization;

use super::number;
use crate::cell::Cell;
use crate::text::{is_unprintable, may_hold_seed_phrase, quoted};

/// The streaming contract's limit.
const MAX_BYTES: usize = 64;
const SPREADSHEET_ERRORS: [&str; 7] = [
    "#N/A", "#REF!", "#VALUE!", "#NAME?", "#DIV/0!", "#NUM!", "#NULL!",
];

/// A stream is found by its id, so the same sheet must give the same ids however it was saved.
pub fn read(cell: Option<&Cell>, doubtful_encoding: Option<&str>) -> Result<String, String> {
    let id: String = match cell.ok_or("the id is missing")? {
        Cell::Text(text) => text.replace(['\u{a0}', '\u{202f}'], " ").nfc().collect(),
        Cell::Number(value, format) => {
            let digits = number::shown(*value)?.to_string();
            format!(
                "{digits:0>width$}",
                width = usize::from(format.padded_width)
            )
        }
        other => return Err(other.mismatch("an id")),
    };
    let fault = if may_hold_seed_phrase(&id) {
        "would be public for good; use a short one".into()
    } else if id.contains(char::REPLACEMENT_CHARACTER) {
        "has a damaged character; name the file's encoding with --encoding, or retype it".into()
    } else if let Some(encoding) = doubtful_encoding.filter(|_| !id.is_ascii()) {
        format!(
            "depends on the file's encoding; pass --encoding {encoding} if it reads right, or \
             save the file as UTF-8"
        )
    } else if id.len() > MAX_BYTES {
        format!("is {} bytes long, and the limit is {MAX_BYTES}", id.len())
    } else if id.contains(is_unprintable) {
        "holds a line break or another control character".into()
    } else if SPREADSHEET_ERRORS.contains(&id.as_str()) {
        "is a spreadsheet error".into()
    } else {
        return Ok(id);
    };
    Err(format!("the id {} {fault}", quoted(&id)))
}
