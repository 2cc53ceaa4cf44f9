//! Finding a file's table: under which separator, or on which worksheet.

use crate::error::Error;
use crate::limits::HEAD_ROWS;
use crate::options::Options;
use crate::source::{self, Allowance, Document, Grid, SEPARATORS, Workbook, Worksheet};
use crate::table::{Head, Table};
use crate::text::{listed, quoted};

/// How much of a text each separator is tried on.
const PROBE_BYTES: usize = 1024 * 1024;
const MAX_WORKSHEETS: usize = 256;

pub fn table(bytes: &[u8], options: &Options) -> Result<Table, Error> {
    match source::workbook(bytes)? {
        Some(mut workbook) => in_workbook(workbook.as_mut(), options),
        None => in_text(bytes, options),
    }
}

fn in_text(bytes: &[u8], options: &Options) -> Result<Table, Error> {
    let decoded = source::decode(bytes, options.encoding.as_deref())?;
    let text = decoded.text.replace("\r\n", "\n").replace('\r', "\n");
    let (separator, text) = match source::declared_separator(&text) {
        Some(declared) => declared,
        None => (detect_separator(&text, options)?, text.as_str()),
    };
    let mut table = Table::read(Document::new(text, separator).rows(), options)?;
    if let Some(guess) = decoded.guess {
        table.findings.note(format!(
            "The file is not UTF-8 and was read as {}; --encoding names another.",
            guess.name
        ));
        table.doubtful_encoding = (!guess.is_safe).then_some(guess.name);
    }
    Ok(table)
}

/// The separator under which a table appears most clearly. Counting separators would be fooled by
/// a title, or by decimal commas.
fn detect_separator(text: &str, options: &Options) -> Result<u8, Error> {
    let probe = &text[..text.floor_char_boundary(PROBE_BYTES)];
    let mut heads = Vec::new();
    for separator in SEPARATORS {
        let head = Head::read(&mut Document::new(probe, separator).rows(), options)?;
        if head.is_certain() {
            return Ok(separator);
        }
        heads.push(head.without_rows());
    }
    if let Some(place) = Head::clearest(heads.iter().enumerate()).first() {
        return Ok(SEPARATORS[*place]);
    }
    if probe.contains('\0') || probe.starts_with("%PDF") {
        return Err(Error::NoTable(
            "this is not a CSV, TSV or xlsx file, nor an ods, xls or xlsb one".into(),
        ));
    }
    if probe.trim_start().starts_with('<') {
        return Err(Error::NoTable(
            "this is a web page or XML; open it in a spreadsheet program, and save it as .xlsx or CSV"
                .into(),
        ));
    }
    Err(Head::explain_missing_header(&heads, options))
}

fn in_workbook(workbook: &mut dyn Workbook, options: &Options) -> Result<Table, Error> {
    let place = match (&options.worksheet, workbook.worksheets()) {
        (Some(wanted), sheets) => find_named(sheets, wanted)?,
        (None, [only]) if only.is_visible => 0,
        (None, _) => find_payroll(workbook, options)?,
    };
    let mut allowance = Allowance::default();
    let mut grid = Grid::new(None, &mut allowance);
    workbook.read(place, &mut grid)?;
    let has_hidden_rows = grid.has_hidden_rows;
    let mut table = Table::read(grid.into_rows(), options)?;
    let sheets = workbook.worksheets();
    if sheets.len() > 1 {
        let read = quoted(&sheets[place].name);
        let others = names(sheets, (0..sheets.len()).filter(|other| *other != place));
        (table.findings).note(format!("Read the worksheet {read}, and not {others}."));
    }
    if has_hidden_rows {
        let note = "The workbook has hidden or filtered rows. A hidden row is paid like any other.";
        table.findings.note(note);
    }
    Ok(table)
}

fn find_named(sheets: &[Worksheet], wanted: &str) -> Result<usize, Error> {
    let is_wanted =
        |sheet: &Worksheet| sheet.name.trim().to_lowercase() == wanted.trim().to_lowercase();
    let exact = sheets.iter().position(|sheet| sheet.name == wanted);
    (exact.or_else(|| sheets.iter().position(is_wanted))).ok_or_else(|| {
        Error::NoTable(format!(
            "there is no worksheet {}; the workbook has {}",
            quoted(wanted),
            names(sheets, 0..sheets.len())
        ))
    })
}

/// The one visible worksheet that holds a payroll most clearly.
fn find_payroll(workbook: &mut dyn Workbook, options: &Options) -> Result<usize, Error> {
    if workbook.worksheets().len() > MAX_WORKSHEETS {
        return Err(Error::NoTable(format!(
            "the workbook has more than {MAX_WORKSHEETS} worksheets; choose one with --worksheet"
        )));
    }
    let mut allowance = Allowance::default();
    let mut heads = Vec::new();
    for place in 0..workbook.worksheets().len() {
        let mut grid = Grid::new(Some(HEAD_ROWS), &mut allowance);
        workbook.read(place, &mut grid)?;
        heads.push(Head::read(&mut grid.into_rows(), options)?.without_rows());
    }
    let sheets = workbook.worksheets();
    let among = |is_visible| {
        let heads = heads.iter().enumerate();
        Head::clearest(heads.filter(|(place, _)| sheets[*place].is_visible == is_visible))
    };
    let (visible, hidden) = (among(true), among(false));
    match (visible.as_slice(), hidden.as_slice()) {
        ([only], _) => Ok(*only),
        ([], []) => Err(Head::explain_missing_header(&heads, options)),
        ([], _) => Err(Error::NoTable(format!(
            "only hidden worksheets hold a payroll ({}); choose one with --worksheet",
            names(sheets, hidden)
        ))),
        _ => Err(Error::NoTable(format!(
            "several worksheets hold a payroll ({}); choose one with --worksheet",
            names(sheets, visible)
        ))),
    }
}

fn names(sheets: &[Worksheet], places: impl IntoIterator<Item = usize>) -> String {
    listed(places.into_iter().map(|place| quoted(&sheets[place].name)))
}
