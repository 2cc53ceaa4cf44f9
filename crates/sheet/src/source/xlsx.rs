//! xlsx workbooks, read cell by cell so that a sheet's declared size costs nothing.

use std::borrow::Cow;
use std::collections::HashSet;
use std::io::Cursor;

use calamine::{DataRef, Reader, SheetType, SheetVisible};

use super::damage::damaged;
use super::grid::{Grid, Position};
use super::package::Package;
use super::workbook::{Workbook, Worksheet};
use crate::cell::Cell;
use crate::error::Error;
use crate::number_format::NumberFormat;

pub struct Xlsx<'a> {
    parser: calamine::Xlsx<Cursor<Cow<'a, [u8]>>>,
    worksheets: Vec<Worksheet>,
    survey: Survey,
}

/// What the parser does not report, or only at the price of a second pass.
#[derive(Default)]
struct Survey {
    has_formulas: bool,
    has_hidden_rows: bool,
    /// Whether the workbook asks to be computed when it is opened.
    is_uncomputed: bool,
}

impl<'a> Xlsx<'a> {
    pub fn open(package: Package<'a>) -> Result<Self, Error> {
        let mut survey = Survey::default();
        for xml in package.texts() {
            survey.has_formulas |= xml.contains("</f>") || xml.contains(":f>");
            survey.has_hidden_rows |= hides_rows(&xml);
            survey.is_uncomputed |= sets(&xml, "fullCalcOnLoad");
        }
        let parser = calamine::Xlsx::new(Cursor::new(package.into_archive()?)).map_err(damaged)?;
        let worksheets = (parser.sheets_metadata().iter())
            .filter(|sheet| sheet.typ == SheetType::WorkSheet)
            .map(|sheet| Worksheet {
                name: sheet.name.clone(),
                is_visible: sheet.visible == SheetVisible::Visible,
            });
        Ok(Self {
            worksheets: worksheets.collect(),
            parser,
            survey,
        })
    }

    /// Libraries write formulas with no result, or with 0 in its place. Those cells must not pass
    /// for blank ones, or for somebody who is paid nothing.
    fn uncomputed_formulas(&mut self, place: usize) -> Result<HashSet<Position>, Error> {
        let name = &self.worksheets[place].name;
        let mut reader = self.parser.worksheet_cells_reader(name).map_err(damaged)?;
        let mut positions = HashSet::new();
        while let Some(cell) = reader.next_cell_with_formula_metadata().map_err(damaged)? {
            let is_stand_in = self.survey.is_uncomputed
                && matches!(cell.value, DataRef::Float(0.0) | DataRef::Int(0));
            if cell.formula.is_some() && (cell.value == DataRef::Empty || is_stand_in) {
                positions.insert(cell.pos);
            }
        }
        Ok(positions)
    }
}

impl Workbook for Xlsx<'_> {
    fn worksheets(&self) -> &[Worksheet] {
        &self.worksheets
    }

    fn read(&mut self, place: usize, grid: &mut Grid) -> Result<(), Error> {
        grid.has_hidden_rows = self.survey.has_hidden_rows;
        let mut uncomputed = HashSet::new();
        if self.survey.has_formulas && grid.wants_every_row() {
            uncomputed = self.uncomputed_formulas(place)?;
        }
        let name = &self.worksheets[place].name;
        let mut reader = self.parser.worksheet_cells_reader(name).map_err(damaged)?;
        let formats: Vec<_> = (reader.styles().iter())
            .map(|style| {
                Some(NumberFormat::parse(
                    &style.number_format.as_ref()?.format_code,
                ))
            })
            .collect();
        while !grid.is_full()
            && let Some((cell, style)) = reader.next_cell_with_style_id().map_err(damaged)?
        {
            let at = cell.get_position();
            let format = formats.get(style).copied().flatten().unwrap_or_default();
            match cell.get_value() {
                _ if uncomputed.contains(&at) => grid.put(at, Cell::Uncomputed),
                DataRef::Empty => Ok(()),
                DataRef::Int(number) => grid.put(at, Cell::Number(*number as f64, format)),
                DataRef::Float(number) => grid.put(at, Cell::Number(*number, format)),
                DataRef::DateTime(serial) => grid.put(at, Cell::from_serial(serial)),
                DataRef::Bool(value) => grid.put(at, Cell::from_bool(*value)),
                DataRef::Error(error) => grid.put_text(at, &error.to_string()),
                DataRef::SharedString(text) => grid.put_text(at, text),
                DataRef::String(text) | DataRef::DateTimeIso(text) | DataRef::DurationIso(text) => {
                    grid.put_text(at, text)
                }
            }?;
        }
        Ok(())
    }
}

fn sets(xml: &str, attribute: &str) -> bool {
    ["1", "true"]
        .iter()
        .any(|yes| xml.contains(&format!("{attribute}=\"{yes}\"")))
}

fn hides_rows(xml: &str) -> bool {
    sets(xml, "hidden")
        && (xml.split("row ").skip(1))
            .filter_map(|rest| rest.split_once('>'))
            .any(|(attributes, _)| sets(attributes, "hidden"))
}
