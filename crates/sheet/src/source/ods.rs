//! OpenDocument spreadsheets.

use std::collections::HashSet;

use super::damage::{damaged, locked};
use super::grid::Grid;
use super::package::Package;
use super::workbook::{Workbook, Worksheet};
use super::xml::{Element, Xml};
use crate::cell::Cell;
use crate::currency;
use crate::error::Error;
use crate::number_format::NumberFormat;

pub const MANIFEST: &str = "meta-inf/manifest.xml";
pub const CONTENT: &str = "content.xml";
const TABLE: &str = "table:table";
const ROW: &str = "table:table-row";
const CELL: &str = "table:table-cell";

pub struct Ods {
    worksheets: Vec<Worksheet>,
    /// Each worksheet's XML.
    tables: Vec<String>,
}

enum Value {
    Text(String),
    Other(Cell),
}

impl Ods {
    pub fn open(mut package: Package) -> Result<Self, Error> {
        if (package.take_text(MANIFEST)).is_ok_and(|xml| xml.contains("encryption-data")) {
            return Err(locked());
        }
        let content = package.take_text(CONTENT)?;
        let mut xml = Xml::new(&content);
        let (mut worksheets, mut tables) = (Vec::new(), Vec::new());
        let (mut style, mut hiding_styles) = (None, HashSet::new());
        while let Some(element) = xml.next("office:spreadsheet")? {
            match element.name() {
                "style:style" => style = element.attribute("style:name")?,
                "style:table-properties"
                    if element.attribute("table:display")?.as_deref() == Some("false") =>
                {
                    hiding_styles.extend(style.take());
                }
                TABLE => {
                    let style = element.attribute("table:style-name")?;
                    worksheets.push(Worksheet {
                        name: element.attribute("table:name")?.unwrap_or_default(),
                        is_visible: style.is_none_or(|style| !hiding_styles.contains(&style)),
                    });
                    tables.push(xml.skip(&element)?);
                }
                _ => {}
            }
        }
        Ok(Self { worksheets, tables })
    }
}

impl Workbook for Ods {
    fn worksheets(&self) -> &[Worksheet] {
        &self.worksheets
    }

    fn read(&mut self, place: usize, grid: &mut Grid) -> Result<(), Error> {
        let mut xml = Xml::new(&self.tables[place]);
        let mut top = 0_u32;
        while !grid.is_full()
            && let Some(element) = xml.next(TABLE)?
        {
            match element.name() {
                ROW => top = read_row(&mut xml, &element, top, grid)?,
                // A drawing may hold a table of its own.
                "table:shapes" => drop(xml.skip(&element)?),
                _ => {}
            }
        }
        Ok(())
    }
}

/// Reads a row that may stand for many, and returns the place of the next.
fn read_row(xml: &mut Xml, row: &Element, top: u32, grid: &mut Grid) -> Result<u32, Error> {
    let bottom = top.saturating_add(row.count("table:number-rows-repeated")?);
    let is_hidden = (row.attribute("table:visibility")?).is_some_and(|state| state != "visible");
    let mut left = 0_u32;
    while let Some(cell) = xml.next(ROW)? {
        let right = left.saturating_add(cell.count("table:number-columns-repeated")?);
        if cell.name() != CELL {
            // What a merged cell covers cannot be seen.
            xml.skip(&cell)?;
        } else if let Some(value) = value(&cell, shown_text(xml)?)?.filter(|_| left < right) {
            grid.has_hidden_rows |= is_hidden;
            for row in top..bottom {
                if grid.is_full() && row > top {
                    break;
                }
                (left..right).try_for_each(|column| match &value {
                    Value::Text(text) => grid.put_text((row, column), text),
                    Value::Other(cell) => grid.put((row, column), cell.clone()),
                })?;
            }
        }
        left = right;
    }
    Ok(bottom)
}

/// The rest of a cell as the spreadsheet shows it, without its comments and drawings.
fn shown_text(xml: &mut Xml) -> Result<Option<String>, Error> {
    let mut paragraphs = Vec::new();
    while let Some(element) = xml.next(CELL)? {
        if element.name() == "text:p" {
            paragraphs.push(xml.paragraph()?);
        } else {
            xml.skip(&element)?;
        }
    }
    Ok((!paragraphs.is_empty()).then(|| paragraphs.join("\n")))
}

fn value(cell: &Element, shown: Option<String>) -> Result<Option<Value>, Error> {
    let stored = |name| cell.attribute(name).map(Option::unwrap_or_default);
    let kind = stored("office:value-type")?;
    if kind.is_empty() && shown.is_none() {
        let formula = cell.attribute("table:formula")?;
        return Ok(formula.map(|_| Value::Other(Cell::Uncomputed)));
    }
    let shown = shown.unwrap_or_default();
    let text = match kind.as_str() {
        // A formula that failed may be stored as 0.
        _ if shown.starts_with("Err:") || stored("calcext:value-type")? == "error" => shown,
        "float" | "currency" | "percentage" => {
            let mut format = NumberFormat::of_shown(&shown);
            format.is_percentage = kind == "percentage";
            format.currency =
                (format.currency).or(currency::recognise(&stored("office:currency")?));
            let number = stored("office:value")?.parse().map_err(damaged)?;
            return Ok(Some(Value::Other(Cell::Number(number, format))));
        }
        "date" => match stored("office:date-value")? {
            date if date.parse::<jiff::Timestamp>().is_ok() => date,
            date => {
                return Ok(Some(Value::Other(Cell::Date(
                    date.parse().unwrap_or_default(),
                ))));
            }
        },
        "boolean" => stored("office:boolean-value")?.to_uppercase(),
        _ if shown.is_empty() => stored("office:string-value")?,
        _ => shown,
    };
    Ok(Cell::from_text(&text).map(|_| Value::Text(text)))
}
