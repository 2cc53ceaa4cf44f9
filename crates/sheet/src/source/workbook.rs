//! xlsx workbooks, read cell by cell so that a sheet's declared size costs nothing.

use std::collections::HashSet;
use std::io::Cursor;

use calamine::{DataRef, ExcelDateTime, Reader, Sheet, SheetType, SheetVisible, Xlsx};
use jiff::civil::DateTime;

use super::package::{self, damaged};
use super::{Cell, NumberFormat, Row};
use crate::table::{Head, Table};
use crate::text::quoted;
use crate::{Error, MAX_BYTES, Options};

const MAX_WORKSHEETS: usize = 256;
/// The serial number of 31 December 9999, a spreadsheet's last day.
const LAST_DAY: f64 = 2_958_465.0;

type Workbook<'a> = Xlsx<Cursor<&'a [u8]>>;
/// A row and a column, both counted from 0.
type Position = (u32, u32);

pub fn table(bytes: &[u8], options: &Options) -> Result<Table, Error> {
    let survey = package::survey(bytes)?;
    let mut workbook = Xlsx::new(Cursor::new(bytes)).map_err(damaged)?;
    let mut sheets = workbook.sheets_metadata().to_vec();
    sheets.retain(|sheet| sheet.typ == SheetType::WorkSheet);
    let name = match &options.worksheet {
        Some(wanted) => find_named(&sheets, wanted)?,
        None => find_payroll(&mut workbook, &sheets, options)?,
    };
    let mut uncomputed = HashSet::new();
    if survey.has_formulas {
        uncomputed = uncomputed_formulas(&mut workbook, name)?;
    }
    let mut table = Table::read(rows(&mut workbook, name, uncomputed)?, options)?;
    if sheets.len() > 1 {
        let others = names(sheets.iter().filter(|sheet| sheet.name != name));
        let note = format!("Read the worksheet {}, and not {others}.", quoted(name));
        table.findings.note(note);
    }
    if survey.has_hidden_rows {
        let note = "The workbook has hidden or filtered rows. A hidden row is paid like any other.";
        table.findings.note(note);
    }
    Ok(table)
}

fn find_named<'a>(sheets: &'a [Sheet], wanted: &str) -> Result<&'a str, Error> {
    let is_wanted =
        |sheet: &&Sheet| sheet.name.trim().to_lowercase() == wanted.trim().to_lowercase();
    let exact = sheets.iter().find(|sheet| sheet.name == wanted);
    match exact.or_else(|| sheets.iter().find(is_wanted)) {
        Some(sheet) => Ok(&sheet.name),
        None => Err(Error::NoTable(format!(
            "there is no worksheet {}; the workbook has {}",
            quoted(wanted),
            names(sheets)
        ))),
    }
}

/// The one visible worksheet that has a payroll's header.
fn find_payroll<'a>(
    workbook: &mut Workbook,
    sheets: &'a [Sheet],
    options: &Options,
) -> Result<&'a str, Error> {
    if sheets.len() > MAX_WORKSHEETS {
        return Err(Error::NoTable(format!(
            "the workbook has more than {MAX_WORKSHEETS} worksheets; choose one with --worksheet"
        )));
    }
    let (mut visible, mut hidden, mut heads) = (Vec::new(), Vec::new(), Vec::new());
    for sheet in sheets {
        let head = Head::read(&mut rows(workbook, &sheet.name, HashSet::new())?, options)?;
        match (head.has_header(), sheet.visible) {
            (true, SheetVisible::Visible) => visible.push(sheet),
            (true, _) => hidden.push(sheet),
            (false, _) => heads.push(head.without_rows()),
        }
    }
    match (visible.as_slice(), hidden.as_slice()) {
        ([only], _) => Ok(&only.name),
        ([], []) => Err(Head::explain_missing_header(&heads, options)),
        ([], _) => Err(Error::NoTable(format!(
            "only hidden worksheets hold a payroll ({}); choose one with --worksheet",
            names(hidden)
        ))),
        _ => Err(Error::NoTable(format!(
            "several worksheets hold a payroll ({}); choose one with --worksheet",
            names(visible)
        ))),
    }
}

fn names<'a>(sheets: impl IntoIterator<Item = &'a Sheet>) -> String {
    let names: Vec<_> = sheets
        .into_iter()
        .map(|sheet| quoted(&sheet.name))
        .collect();
    names.join(", ")
}

/// Libraries write formulas without results. Those cells must not pass for blank ones.
fn uncomputed_formulas(workbook: &mut Workbook, name: &str) -> Result<HashSet<Position>, Error> {
    let mut reader = workbook.worksheet_cells_reader(name).map_err(damaged)?;
    let mut positions = HashSet::new();
    while let Some(cell) = reader.next_cell_with_formula_metadata().map_err(damaged)? {
        if cell.formula.is_some() && cell.value == DataRef::Empty {
            positions.insert(cell.pos);
        }
    }
    Ok(positions)
}

fn rows(
    workbook: &mut Workbook,
    name: &str,
    uncomputed: HashSet<Position>,
) -> Result<impl Iterator<Item = Result<Row, Error>>, Error> {
    let mut cells = cells(workbook, name, uncomputed)?.peekable();
    Ok(std::iter::from_fn(move || {
        let ((index, column), cell) = match cells.next()? {
            Ok(first) => first,
            Err(error) => return Some(Err(error)),
        };
        let mut row = Row {
            number: index + 1,
            cells: vec![(column as usize, cell)],
            fields: None,
            is_comma_separated: false,
        };
        let in_this_row = |next: &Result<(Position, Cell), Error>| {
            next.as_ref().is_ok_and(|((row, _), _)| *row == index)
        };
        while let Some(Ok(((_, column), cell))) = cells.next_if(in_this_row) {
            row.cells.push((column as usize, cell));
        }
        Some(Ok(row))
    }))
}

/// The cells that are not blank, in reading order.
fn cells(
    workbook: &mut Workbook,
    name: &str,
    uncomputed: HashSet<Position>,
) -> Result<impl Iterator<Item = Result<(Position, Cell), Error>>, Error> {
    let mut reader = workbook.worksheet_cells_reader(name).map_err(damaged)?;
    let formats: Vec<_> = (reader
        .styles()
        .iter()
        .map(|style| style.number_format.as_ref()))
    .map(|format| {
        format
            .map(|format| NumberFormat::parse(&format.format_code))
            .unwrap_or_default()
    })
    .collect();
    let mut previous = None;
    let mut allowance = MAX_BYTES;
    let mut next = move || {
        while let Some((found, style)) = reader.next_cell_with_style_id().map_err(damaged)? {
            let position = found.get_position();
            if previous.replace(position) >= Some(position) {
                return Err(damaged("its cells are out of order"));
            }
            // One long shared string can stand in any number of cells.
            if let DataRef::SharedString(text) = found.get_value() {
                allowance = allowance.checked_sub(text.len()).ok_or(Error::TooLarge)?;
            }
            let cell = convert(
                found.get_value(),
                formats.get(style).copied().unwrap_or_default(),
            )
            .or_else(|| uncomputed.contains(&position).then_some(Cell::Uncomputed));
            if let Some(cell) = cell {
                return Ok(Some((position, cell)));
            }
        }
        Ok(None)
    };
    Ok(std::iter::from_fn(move || next().transpose()).fuse())
}

fn convert(value: &DataRef, format: NumberFormat) -> Option<Cell> {
    match value {
        DataRef::Empty => None,
        DataRef::Int(number) => Some(Cell::Number(*number as f64, format)),
        DataRef::Float(number) => Some(Cell::Number(*number, format)),
        DataRef::SharedString(text) => Cell::from_text(text),
        DataRef::String(text) | DataRef::DateTimeIso(text) | DataRef::DurationIso(text) => {
            Cell::from_text(text)
        }
        DataRef::Bool(value) => Cell::from_text(if *value { "TRUE" } else { "FALSE" }),
        DataRef::Error(error) => Cell::from_text(&error.to_string()),
        DataRef::DateTime(serial) => Some(Cell::Date(date(serial).unwrap_or(DateTime::ZERO))),
    }
}

fn date(serial: &ExcelDateTime) -> Option<DateTime> {
    if !serial.is_datetime() || !(0.0..=LAST_DAY).contains(&serial.as_f64()) {
        return None;
    }
    let (year, month, day, hour, minute, second, _) = serial.to_ymd_hms_milli();
    let [month, day, hour, minute, second] =
        [month, day, hour, minute, second].map(u8::cast_signed);
    DateTime::new(year.cast_signed(), month, day, hour, minute, second, 0).ok()
}
