//! CSV for a spreadsheet.

use csv::{QuoteStyle, WriterBuilder};
use serde_json::Value;

use crate::error::Result;
use crate::words::safe;

/// Without this mark, Excel reads UTF-8 as the local code page.
const BYTE_ORDER_MARK: &str = "\u{feff}";

/// Objects with the same fields, all strings, as rows under those fields' names.
pub fn table(lines: impl Iterator<Item = Value>) -> Result<String> {
    let write = || -> std::io::Result<Vec<u8>> {
        let mut csv = WriterBuilder::new()
            .quote_style(QuoteStyle::NonNumeric)
            .from_writer(Vec::new());
        for (index, line) in lines.enumerate() {
            let cells = line.as_object().into_iter().flatten();
            if index == 0 {
                csv.write_record(cells.clone().map(|(heading, _)| heading))?;
            }
            csv.write_record(cells.map(|(_, cell)| inert(cell.as_str().unwrap_or_default())))?;
        }
        csv.into_inner().map_err(csv::IntoInnerError::into_error)
    };
    let bytes = write().map_err(|cause| error!(Invalid("cannot lay out the report: {cause}")))?;
    let text = String::from_utf8_lossy(&bytes);
    let mark = if text.is_ascii() { "" } else { BYTE_ORDER_MARK };
    Ok(format!("{mark}{}", text.trim_end()))
}

/// Text that no spreadsheet runs as a formula, even one that splits rows at semicolons.
fn inert(text: &str) -> String {
    let opens_formula = |part: &str| {
        let part = part.trim_start_matches(|c: char| c.is_whitespace() || c == '"');
        part.starts_with(['=', '+', '-', '@', '＝', '＋', '－', '＠'])
    };
    let text = safe(text);
    let parts = text.split(';').map(|part| {
        if opens_formula(part) {
            format!("'{part}")
        } else {
            part.into()
        }
    });
    Vec::from_iter(parts).join(";")
}
