//! A look inside a workbook's zip archive before its parser is let loose on it.

use std::fmt::Display;
use std::io::{Cursor, Read};

use zip::ZipArchive;

use crate::text::shortened;
use crate::{Error, MAX_BYTES};

/// What the parser does not report, or only at the price of a second pass.
#[derive(Default)]
pub struct Survey {
    pub has_formulas: bool,
    pub has_hidden_rows: bool,
}

/// Unpacks every part within one allowance, since the sizes that an archive declares may lie.
pub fn survey(bytes: &[u8]) -> Result<Survey, Error> {
    let mut archive = ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
    let mut survey = Survey::default();
    let mut allowance = MAX_BYTES;
    let mut part = Vec::new();
    for index in 0..archive.len() {
        let file = archive.by_index(index).map_err(damaged)?;
        if file.size() > allowance as u64 {
            return Err(Error::TooLarge);
        }
        part.clear();
        (file.take(allowance as u64 + 1).read_to_end(&mut part)).map_err(damaged)?;
        allowance = allowance.checked_sub(part.len()).ok_or(Error::TooLarge)?;
        let xml = String::from_utf8_lossy(&part);
        survey.has_formulas |= xml.contains("</f>") || xml.contains(":f>");
        survey.has_hidden_rows |= hides_rows(&xml);
    }
    Ok(survey)
}

pub fn damaged(cause: impl Display) -> Error {
    Error::NoTable(format!(
        "the file is damaged or is not an xlsx workbook ({}); save it again as .xlsx or CSV",
        shortened(&cause.to_string())
    ))
}

fn hides_rows(xml: &str) -> bool {
    let is_hidden = |tag: &str| tag.contains("hidden=\"1\"") || tag.contains("hidden=\"true\"");
    is_hidden(xml)
        && (xml.split("row ").skip(1))
            .filter_map(|rest| rest.split_once('>'))
            .any(|(attributes, _)| is_hidden(attributes))
}
