//! What xls and xlsb share: little-endian fields, packed numbers, and formats known by number.

use std::collections::HashMap;

use calamine::{ExcelDateTime, ExcelDateTimeType};

use super::damage::damaged;
use crate::cell::Cell;
use crate::error::Error;
use crate::limits::MAX_CELLS;
use crate::number_format::NumberFormat;

/// The bytes that are yet to be read.
pub struct Fields<'a>(pub &'a [u8]);

impl<'a> Fields<'a> {
    pub fn take(&mut self, count: usize) -> Result<&'a [u8], Error> {
        (self.0.split_off(..count)).ok_or_else(|| damaged("a record is cut short"))
    }

    pub fn array<const N: usize>(&mut self) -> Result<[u8; N], Error> {
        self.take(N)?.try_into().map_err(damaged)
    }

    pub fn u8(&mut self) -> Result<u8, Error> {
        self.array().map(u8::from_le_bytes)
    }

    pub fn u16(&mut self) -> Result<u16, Error> {
        self.array().map(u16::from_le_bytes)
    }

    pub fn u32(&mut self) -> Result<u32, Error> {
        self.array().map(u32::from_le_bytes)
    }

    pub fn f64(&mut self) -> Result<f64, Error> {
        self.array().map(f64::from_le_bytes)
    }

    /// A number in 30 bits: an integer or the top of a float, in units or in hundredths.
    pub fn packed_number(&mut self) -> Result<f64, Error> {
        let bits = self.u32()?;
        let number = match bits & 2 {
            0 => f64::from_bits(u64::from(bits & !3) << 32),
            _ => f64::from(bits.cast_signed() >> 2),
        };
        Ok(if bits & 1 == 0 {
            number
        } else {
            number / 100.0
        })
    }
}

/// What a workbook's cells refer to by number.
#[derive(Default)]
pub struct Tables {
    pub counts_from_1904: bool,
    /// Each style's number format.
    pub styles: Vec<u16>,
    formats: HashMap<u16, NumberFormat>,
    strings: Vec<String>,
}

impl Tables {
    pub fn add_format(&mut self, id: u16, code: &str) {
        self.formats.insert(id, NumberFormat::parse(code));
    }

    pub fn add_string(&mut self, text: String) -> Result<(), Error> {
        if self.strings.len() == MAX_CELLS {
            return Err(Error::TooLarge);
        }
        self.strings.push(text);
        Ok(())
    }

    pub fn string(&self, index: u32) -> Result<&str, Error> {
        let text = self.strings.get(index as usize);
        Ok(text.ok_or_else(|| damaged("a cell's text is missing"))?)
    }

    pub fn number(&self, value: f64, style: usize) -> Cell {
        let id = self.styles.get(style).copied().unwrap_or(0);
        let format =
            (self.formats.get(&id).copied()).unwrap_or_else(|| NumberFormat::parse(built_in(id)));
        if !format.is_date {
            return Cell::Number(value, format);
        }
        let kind = ExcelDateTimeType::DateTime;
        Cell::from_serial(&ExcelDateTime::new(value, kind, self.counts_from_1904))
    }
}

/// The formats that a workbook need not spell out, as far as they matter here.
fn built_in(id: u16) -> &'static str {
    match id {
        1 | 3 | 5 | 6 | 37 | 38 | 41 | 42 => "0",
        2 | 4 | 7 | 8 | 39 | 40 | 43 | 44 => "0.00",
        9 | 10 => "0%",
        14..=22 | 27..=36 | 45..=47 | 50..=58 => "yyyy-mm-dd",
        _ => "",
    }
}

pub fn error_text(code: u8) -> &'static str {
    match code {
        0x00 => "#NULL!",
        0x07 => "#DIV/0!",
        0x0f => "#VALUE!",
        0x17 => "#REF!",
        0x1d => "#NAME?",
        0x24 => "#NUM!",
        _ => "#N/A",
    }
}

/// The UTF-16 code units in bytes that hold `width` of them for each.
pub fn code_units(bytes: &[u8], width: usize) -> impl Iterator<Item = u16> {
    (bytes.chunks(width)).map(|unit| u16::from_le_bytes([unit[0], *unit.get(1).unwrap_or(&0)]))
}
