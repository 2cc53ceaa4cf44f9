//! `payrill payroll report`.

use anyhow::Result;
use csv::{QuoteStyle, WriterBuilder};

use super::{Run, line_json};
use crate::output;

/// Without this mark, Excel reads UTF-8 as the local code page.
const BYTE_ORDER_MARK: &str = "\u{feff}";

pub fn report(run: &Run) -> Result<()> {
    let places = run
        .token
        .places(run.streams.iter().map(|stream| stream.payee.amount));
    let mut csv = WriterBuilder::new()
        .quote_style(QuoteStyle::NonNumeric)
        .from_writer(Vec::new());
    for (index, stream) in run.streams.iter().enumerate() {
        let mut line = line_json(stream, &run.token, places);
        line["token"] = run.token.symbol.as_str().into();
        let cells = line.as_object().into_iter().flatten();
        if index == 0 {
            csv.write_record(cells.clone().map(|(heading, _)| heading))?;
        }
        csv.write_record(cells.map(|(_, cell)| inert(cell.as_str().unwrap_or_default())))?;
    }
    let text = String::from_utf8(csv.into_inner()?)?;
    let mark = if text.is_ascii() { "" } else { BYTE_ORDER_MARK };
    output::data(format_args!("{mark}{}", text.trim_end()))
}

/// Text that no spreadsheet runs as a formula, even one that splits rows at semicolons.
fn inert(text: &str) -> String {
    let opens_formula = |part: &str| {
        let part = part.trim_start_matches(|c: char| c.is_whitespace() || c == '"');
        part.starts_with(['=', '+', '-', '@', '＝', '＋', '－', '＠'])
    };
    let text = output::safe(text);
    let parts = text.split(';').map(|part| {
        if opens_formula(part) {
            format!("'{part}")
        } else {
            part.into()
        }
    });
    Vec::from_iter(parts).join(";")
}
