//! Excel's binary workbooks, as [MS-XLSB] describes them.

use std::collections::HashMap;
use std::ops::RangeInclusive;

use super::binary::{Fields, Tables, code_units, error_text};
use super::damage::damaged;
use super::grid::{Grid, Position};
use super::package::Package;
use super::workbook::{Workbook, Worksheet};
use super::xml::Xml;
use crate::cell::Cell;
use crate::error::Error;

pub const WORKBOOK: &str = "xl/workbook.bin";

const ROW: u32 = 0x00;
const BLANK: u32 = 0x01;
const PACKED_NUMBER: u32 = 0x02;
const ERROR: u32 = 0x03;
const BOOL: u32 = 0x04;
const NUMBER: u32 = 0x05;
const TEXT: u32 = 0x06;
const SHARED_TEXT: u32 = 0x07;
const FORMULA_TEXT: u32 = 0x08;
const FORMULA_NUMBER: u32 = 0x09;
const FORMULA_BOOL: u32 = 0x0a;
const FORMULA_ERROR: u32 = 0x0b;
/// `BLANK` to `SHARED_TEXT` again, for a cell that leaves out its column since it is the next.
const SHORT_CELLS: RangeInclusive<u32> = 0x0c..=0x12;
const STRING: u32 = 0x13;
const FORMAT: u32 = 0x2c;
const STYLE: u32 = 0x2f;
const RICH_TEXT: u32 = 0x3e;
const END_OF_CELLS: u32 = 0x92;
const PROPERTIES: u32 = 0x99;
const SHEET: u32 = 0x9c;
const CELL_STYLES: u32 = 0x269;

const HIDDEN_ROW: u8 = 0x10;

#[derive(Default)]
pub struct Xlsb {
    tables: Tables,
    worksheets: Vec<Worksheet>,
    /// Each worksheet's records.
    parts: Vec<Vec<u8>>,
}

impl Xlsb {
    pub fn open(mut package: Package) -> Result<Self, Error> {
        let mut workbook = Self::default();
        workbook.read_strings(&package.take("xl/sharedStrings.bin").unwrap_or_default())?;
        workbook.read_styles(&package.take("xl/styles.bin").unwrap_or_default())?;
        let paths = worksheet_paths(&package.take_text("xl/_rels/workbook.bin.rels")?)?;
        let part = package.take(WORKBOOK)?;
        let mut records = Fields(&part);
        while let Some((kind, mut fields)) = next_record(&mut records)? {
            match kind {
                PROPERTIES => workbook.tables.counts_from_1904 = fields.u8()? & 1 != 0,
                SHEET => {
                    let (is_visible, _id) = (fields.u32()? == 0, fields.u32()?);
                    if let Some(path) = paths.get(&text(&mut fields)?) {
                        let name = text(&mut fields)?;
                        workbook.worksheets.push(Worksheet { name, is_visible });
                        workbook.parts.push(package.take(path)?);
                    }
                }
                _ => {}
            }
        }
        Ok(workbook)
    }

    fn read_strings(&mut self, part: &[u8]) -> Result<(), Error> {
        let mut records = Fields(part);
        while let Some((kind, mut fields)) = next_record(&mut records)? {
            if kind == STRING {
                self.tables.add_string(rich_text(&mut fields)?)?;
            }
        }
        Ok(())
    }

    fn read_styles(&mut self, part: &[u8]) -> Result<(), Error> {
        let mut records = Fields(part);
        while let Some((kind, mut fields)) = next_record(&mut records)? {
            match kind {
                FORMAT => self.tables.add_format(fields.u16()?, &text(&mut fields)?),
                // Named styles come first, and no cell refers to them.
                CELL_STYLES => self.tables.styles.clear(),
                STYLE => (self.tables.styles).push(Fields(&fields.take(4)?[2..]).u16()?),
                _ => {}
            }
        }
        Ok(())
    }

    fn read_cell(
        &self,
        kind: u32,
        mut fields: Fields,
        at: Position,
        grid: &mut Grid,
    ) -> Result<(), Error> {
        let style = fields.u32()? as usize & 0xff_ffff;
        match kind {
            PACKED_NUMBER => grid.put(at, self.tables.number(fields.packed_number()?, style)),
            NUMBER | FORMULA_NUMBER => grid.put(at, self.tables.number(fields.f64()?, style)),
            TEXT | FORMULA_TEXT => grid.put_text(at, &text(&mut fields)?),
            RICH_TEXT => grid.put_text(at, &rich_text(&mut fields)?),
            SHARED_TEXT => grid.put_text(at, self.tables.string(fields.u32()?)?),
            BOOL | FORMULA_BOOL => grid.put(at, Cell::from_bool(fields.u8()? != 0)),
            ERROR | FORMULA_ERROR => grid.put_text(at, error_text(fields.u8()?)),
            _ => Ok(()),
        }
    }
}

impl Workbook for Xlsb {
    fn worksheets(&self) -> &[Worksheet] {
        &self.worksheets
    }

    fn read(&mut self, place: usize, grid: &mut Grid) -> Result<(), Error> {
        let mut records = Fields(&self.parts[place]);
        let (mut row, mut next_column) = (0, 0_u32);
        while !grid.is_full() {
            let record = next_record(&mut records)?;
            let (kind, mut fields) = record.ok_or_else(|| damaged("a worksheet is cut short"))?;
            let (kind, column) = match kind {
                END_OF_CELLS => break,
                ROW => {
                    (row, next_column) = (fields.u32()?, 0);
                    grid.has_hidden_rows |=
                        fields.0.get(7).is_some_and(|flags| flags & HIDDEN_ROW != 0);
                    continue;
                }
                BLANK..=FORMULA_ERROR | RICH_TEXT => (kind, fields.u32()?),
                _ if SHORT_CELLS.contains(&kind) => {
                    (kind - SHORT_CELLS.start() + BLANK, next_column)
                }
                _ => continue,
            };
            self.read_cell(kind, fields, (row, column), grid)?;
            next_column = column.saturating_add(1);
        }
        Ok(())
    }
}

/// Where each worksheet's part lies, by the id that the workbook knows it by.
fn worksheet_paths(relationships: &str) -> Result<HashMap<String, String>, Error> {
    let mut xml = Xml::new(relationships);
    let mut paths = HashMap::new();
    while let Some(link) = xml.next("Relationships")? {
        if let (Some(id), Some(target)) = (link.attribute("Id")?, link.attribute("Target")?)
            && target.contains("worksheets/")
        {
            let absolute = target.strip_prefix('/');
            paths.insert(
                id,
                absolute.map_or_else(|| format!("xl/{target}"), str::to_owned),
            );
        }
    }
    Ok(paths)
}

fn next_record<'a>(records: &mut Fields<'a>) -> Result<Option<(u32, Fields<'a>)>, Error> {
    if records.0.is_empty() {
        return Ok(None);
    }
    let (kind, length) = (short_number(records)?, short_number(records)?);
    Ok(Some((kind, Fields(records.take(length as usize)?))))
}

/// Up to four groups of seven bits, each but the last with its eighth bit set.
fn short_number(fields: &mut Fields) -> Result<u32, Error> {
    let mut number = 0;
    for shift in [0, 7, 14, 21] {
        let byte = fields.u8()?;
        number |= u32::from(byte & 0x7f) << shift;
        if byte < 0x80 {
            break;
        }
    }
    Ok(number)
}

fn text(fields: &mut Fields) -> Result<String, Error> {
    let bytes = (fields.u32()? as usize).saturating_mul(2);
    let units = Vec::from_iter(code_units(fields.take(bytes)?, 2));
    Ok(String::from_utf16_lossy(&units))
}

/// The text without the flags before it and the fonts after it.
fn rich_text(fields: &mut Fields) -> Result<String, Error> {
    fields.take(1)?;
    text(fields)
}
