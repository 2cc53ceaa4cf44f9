//! Why a workbook cannot be opened.

use std::fmt::Display;

use crate::error::Error;
use crate::text::{may_hold_seed_phrase, shortened};

pub fn damaged(cause: impl Display) -> Error {
    // A parser may quote the file.
    let cause = Some(cause.to_string()).filter(|cause| !may_hold_seed_phrase(cause));
    let cause = cause.map(|cause| format!(" ({})", shortened(&cause)));
    Error::NoTable(format!(
        "the file is damaged or is not a workbook{}; save it again as .xlsx or CSV",
        cause.unwrap_or_default()
    ))
}

pub fn locked() -> Error {
    Error::NoTable("the workbook has a password; save a copy without one".into())
}
