//! Excel 97 to 2003 workbooks, as [MS-XLS] describes them.

use std::collections::BTreeSet;
use std::io::{Cursor, Read};
use std::ops::Range;

use cfb::CompoundFile;

use super::binary::{Fields, Tables, code_units, error_text};
use super::damage::{damaged, locked};
use super::grid::Grid;
use super::workbook::{Workbook, Worksheet};
use crate::cell::Cell;
use crate::error::Error;
use crate::limits::MAX_BYTES;

const FORMULA: u16 = 0x0006;
const END: u16 = 0x000a;
const DATE_SYSTEM: u16 = 0x0022;
const PASSWORD: u16 = 0x002f;
const CONTINUE: u16 = 0x003c;
const SHEET: u16 = 0x0085;
const PACKED_NUMBERS: u16 = 0x00bd;
const RICH_TEXT: u16 = 0x00d6;
const STYLE: u16 = 0x00e0;
const STRINGS: u16 = 0x00fc;
const SHARED_TEXT: u16 = 0x00fd;
const NUMBER: u16 = 0x0203;
const TEXT: u16 = 0x0204;
const BOOL_OR_ERROR: u16 = 0x0205;
const FORMULA_TEXT: u16 = 0x0207;
const ROW: u16 = 0x0208;
const PACKED_NUMBER: u16 = 0x027e;
const FORMAT: u16 = 0x041e;
const BEGIN: u16 = 0x0809;
/// The rest of a formula, or the array, data table or shared formula that it begins.
const FORMULA_PARTS: [u16; 4] = [CONTINUE, 0x0221, 0x0236, 0x04bc];

const EXCEL_97: u16 = 0x0600;
const HIDDEN_ROW: u8 = 0x20;

pub struct Xls {
    stream: Vec<u8>,
    tables: Tables,
    worksheets: Vec<Worksheet>,
    /// Where in the stream each worksheet's records lie. No two overlap.
    spans: Vec<Range<usize>>,
}

impl Xls {
    pub fn open(bytes: &[u8]) -> Result<Self, Error> {
        let stream = workbook_stream(bytes)?;
        let mut records = Records(Fields(&stream));
        if records.expect(BEGIN)?.u16()? != EXCEL_97 {
            return Err(unreadable("it is older than Excel 97"));
        }
        let (mut tables, mut worksheets, mut starts) = (Tables::default(), Vec::new(), Vec::new());
        loop {
            let (kind, mut fields) = records.next()?;
            match kind {
                END => break,
                PASSWORD => return Err(locked()),
                DATE_SYSTEM => tables.counts_from_1904 = fields.u16()? == 1,
                FORMAT => tables.add_format(fields.u16()?, &records.text(&mut fields)?),
                STYLE => tables.styles.push(Fields(&fields.take(4)?[2..]).u16()?),
                STRINGS => {
                    fields.take(8)?;
                    while !fields.0.is_empty() || records.resume(&mut fields).is_ok() {
                        tables.add_string(records.text(&mut fields)?)?;
                    }
                }
                SHEET => {
                    let (start, [state, kind, length]) = (fields.u32()?, fields.array()?);
                    // The other kinds are charts and macros.
                    if kind == 0 {
                        let name = records.characters(&mut fields, length.into())?;
                        let is_visible = state & 3 == 0;
                        worksheets.push(Worksheet { name, is_visible });
                        starts.push(start as usize);
                    }
                }
                _ => {}
            }
        }
        Ok(Self {
            spans: spans(&starts, stream.len())?,
            stream,
            tables,
            worksheets,
        })
    }

    fn read_cells<'a>(
        &self,
        kind: u16,
        mut fields: Fields<'a>,
        records: &mut Records<'a>,
        grid: &mut Grid,
    ) -> Result<(), Error> {
        let mut at = (fields.u16()?.into(), fields.u16()?.into());
        let style = fields.u16()?;
        let number = |value, style: u16| self.tables.number(value, style.into());
        match kind {
            NUMBER => grid.put(at, number(fields.f64()?, style)),
            TEXT | RICH_TEXT => grid.put_text(at, &records.text(&mut fields)?),
            SHARED_TEXT => grid.put_text(at, self.tables.string(fields.u32()?)?),
            BOOL_OR_ERROR => match fields.array()? {
                [value, 0] => grid.put(at, Cell::from_bool(value != 0)),
                [code, _] => grid.put_text(at, error_text(code)),
            },
            FORMULA => match fields.array::<8>()? {
                [0, .., 0xff, 0xff] => grid.put_text(at, &records.formula_text()?),
                [1, _, value, .., 0xff, 0xff] => grid.put(at, Cell::from_bool(value != 0)),
                [2, _, code, .., 0xff, 0xff] => grid.put_text(at, error_text(code)),
                [.., 0xff, 0xff] => Ok(()),
                bytes => grid.put(at, number(f64::from_le_bytes(bytes), style)),
            },
            _ => {
                grid.put(at, number(fields.packed_number()?, style))?;
                // A run of packed numbers ends with its last column.
                while fields.0.len() > 2 {
                    at.1 += 1;
                    let style = fields.u16()?;
                    grid.put(at, number(fields.packed_number()?, style))?;
                }
                Ok(())
            }
        }
    }
}

impl Workbook for Xls {
    fn worksheets(&self) -> &[Worksheet] {
        &self.worksheets
    }

    /// Reads to the end however few rows are wanted, since cells may come in any order.
    fn read(&mut self, place: usize, grid: &mut Grid) -> Result<(), Error> {
        let mut records = Records(Fields(&self.stream[self.spans[place].clone()]));
        records.expect(BEGIN)?;
        // A chart lies within its worksheet, with cells of its own.
        let mut depth = 1;
        while depth > 0 {
            let (kind, mut fields) = records.next()?;
            match kind {
                BEGIN => depth += 1,
                END => depth -= 1,
                _ if depth > 1 => {}
                ROW => grid.has_hidden_rows |= fields.take(13)?[12] & HIDDEN_ROW != 0,
                NUMBER | PACKED_NUMBER | PACKED_NUMBERS | TEXT | RICH_TEXT | SHARED_TEXT
                | BOOL_OR_ERROR | FORMULA => self.read_cells(kind, fields, &mut records, grid)?,
                _ => {}
            }
        }
        Ok(())
    }
}

fn workbook_stream(bytes: &[u8]) -> Result<Vec<u8>, Error> {
    let mut file =
        CompoundFile::open(Cursor::new(bytes)).map_err(|_| unreadable("it is damaged"))?;
    if file.is_stream("EncryptedPackage") {
        return Err(locked());
    }
    let name = ["Workbook", "Book"]
        .into_iter()
        .find(|name| file.is_stream(name));
    let name = name.ok_or_else(|| unreadable("it is another kind of Office file"))?;
    let mut stream = Vec::new();
    let mut reader = file
        .open_stream(name)
        .map_err(damaged)?
        .take(MAX_BYTES as u64);
    reader.read_to_end(&mut stream).map_err(damaged)?;
    Ok(stream)
}

fn unreadable(cause: &str) -> Error {
    Error::NoTable(format!(
        "this cannot be read as an .xls workbook, since {cause}; save it as .xlsx or CSV"
    ))
}

/// From each start up to the next higher one.
fn spans(starts: &[usize], length: usize) -> Result<Vec<Range<usize>>, Error> {
    let mut bounds = BTreeSet::from([length]);
    if !(starts.iter()).all(|start| *start < length && bounds.insert(*start)) {
        return Err(damaged("its worksheets overlap"));
    }
    let end = |start: usize| bounds.range(start + 1..).next().copied().unwrap_or(length);
    Ok(starts.iter().map(|start| *start..end(*start)).collect())
}

struct Records<'a>(Fields<'a>);

impl<'a> Records<'a> {
    fn next(&mut self) -> Result<(u16, Fields<'a>), Error> {
        let (kind, length) = (self.0.u16()?, self.0.u16()?);
        Ok((kind, Fields(self.0.take(length.into())?)))
    }

    /// The next record, which is left unread unless it is of this kind.
    fn expect(&mut self, kind: u16) -> Result<Fields<'a>, Error> {
        if !self.0.0.starts_with(&kind.to_le_bytes()) {
            return Err(damaged("a record is missing"));
        }
        Ok(self.next()?.1)
    }

    /// Moves on to the rest of something that was too long for one record.
    fn resume(&mut self, fields: &mut Fields<'a>) -> Result<(), Error> {
        *fields = self.expect(CONTINUE)?;
        Ok(())
    }

    /// A formula's result, which follows the records that define the formula.
    fn formula_text(&mut self) -> Result<String, Error> {
        loop {
            match self.next()? {
                (FORMULA_TEXT, mut fields) => return self.text(&mut fields),
                (kind, _) if FORMULA_PARTS.contains(&kind) => {}
                _ => return Err(damaged("a formula's result is missing")),
            }
        }
    }

    fn text(&mut self, fields: &mut Fields<'a>) -> Result<String, Error> {
        match fields.u16()? {
            0 if fields.0.is_empty() => Ok(String::new()),
            length => self.characters(fields, length.into()),
        }
    }

    /// Each record that a text runs through says anew whether a character takes one byte or two.
    fn characters(&mut self, fields: &mut Fields<'a>, length: usize) -> Result<String, Error> {
        let mut flags = fields.u8()?;
        let font_changes = if flags & 8 == 0 { 0 } else { fields.u16()? };
        let phonetic_bytes = if flags & 4 == 0 { 0 } else { fields.u32()? };
        let mut units = Vec::new();
        loop {
            let width = 1 + usize::from(flags & 1);
            let count = (length - units.len()).min(fields.0.len() / width);
            units.extend(code_units(fields.take(count * width)?, width));
            if units.len() == length {
                break;
            }
            self.resume(fields)?;
            flags = fields.u8()?;
        }
        let mut unwanted = (phonetic_bytes as usize).saturating_add(4 * usize::from(font_changes));
        while unwanted > fields.0.len() {
            unwanted -= fields.0.len();
            self.resume(fields)?;
        }
        fields.take(unwanted)?;
        Ok(String::from_utf16_lossy(&units))
    }
}
