//! Writes one workbook as ods, xls and xlsb.

use std::io::{Cursor, Write};

use crate::fixture::with_addresses;
use crate::xlsx::zipped;

/// Each format's code, and its number as xls and xlsb know it. A style is a place in this list.
const FORMATS: [(&str, u16); 6] = [
    ("", 0),
    ("", 14),
    ("", 9),
    ("00000", 164),
    ("[$€-407] #,##0.00", 165),
    ("\"$\"#,##0.00", 166),
];
pub const DATE: u16 = 1;
pub const PERCENT: u16 = 2;
pub const PADDED: u16 = 3;
pub const EURO: u16 = 4;
pub const DOLLAR: u16 = 5;

#[derive(Clone)]
pub enum Value {
    Text(String),
    /// With its style.
    Number(f64, u16),
}

#[derive(Clone, Default)]
pub struct Sheet {
    pub name: &'static str,
    pub is_hidden: bool,
    pub hides_rows: bool,
    pub rows: Vec<Vec<Value>>,
}

/// A worksheet from lines of cells, in which whatever parses as a number is one.
pub fn sheet(lines: &str) -> Sheet {
    let value = |text: &str| match text.parse() {
        Ok(number) => Value::Number(number, 0),
        Err(_) => Value::Text(with_addresses(text)),
    };
    let rows = lines
        .lines()
        .map(|line| line.split(',').map(value).collect());
    Sheet {
        name: "Pay",
        rows: rows.collect(),
        ..Sheet::default()
    }
}

impl Sheet {
    pub fn styled(mut self, row: usize, column: usize, style: u16) -> Self {
        if let Value::Number(_, own) = &mut self.rows[row][column] {
            *own = style;
        }
        self
    }
}

pub fn each_format(sheets: &[Sheet]) -> [Vec<u8>; 3] {
    [
        ods(sheets),
        compound("Workbook", &xls_stream(sheets)),
        zipped(xlsb_parts(sheets)),
    ]
}

pub fn ods(sheets: &[Sheet]) -> Vec<u8> {
    ods_of(&String::from_iter(sheets.iter().map(ods_table)))
}

pub fn ods_of(tables: &str) -> Vec<u8> {
    let content = format!(
        r#"<office:document-content><style:style style:name="hidden"><style:table-properties table:display="false"/></style:style><office:spreadsheet>{tables}</office:spreadsheet></office:document-content>"#
    );
    zipped(vec![
        (
            "mimetype".into(),
            "application/vnd.oasis.opendocument.spreadsheet",
        ),
        ("META-INF/manifest.xml".into(), "<manifest:manifest/>"),
        ("content.xml".into(), &content),
    ])
}

pub fn ods_table(sheet: &Sheet) -> String {
    let visibility = if sheet.hides_rows {
        "filter"
    } else {
        "visible"
    };
    let rows = sheet.rows.iter().map(|row| {
        let cells = String::from_iter(row.iter().map(ods_cell));
        format!(r#"<table:table-row table:visibility="{visibility}">{cells}</table:table-row>"#)
    });
    let style = if sheet.is_hidden { "hidden" } else { "shown" };
    let (name, rows) = (sheet.name, String::from_iter(rows));
    format!(r#"<table:table table:name="{name}" table:style-name="{style}">{rows}</table:table>"#)
}

fn ods_cell(value: &Value) -> String {
    let number = |kind, number: &f64| format!(r#"{kind}" office:value="{number}"#);
    let (attributes, shown) = match value {
        Value::Text(text) => ("string".into(), text.clone()),
        Value::Number(serial, DATE) => {
            let day = jiff::civil::date(1899, 12, 30) + jiff::Span::new().days(*serial as i64);
            (format!(r#"date" office:date-value="{day}"#), String::new())
        }
        Value::Number(n, PERCENT) => (number("percentage", n), format!("{}%", n * 100.0)),
        Value::Number(n, PADDED) => (number("float", n), format!("{n:05}")),
        Value::Number(n, EURO) => (number("currency", n), format!("€ {n:.2}")),
        Value::Number(n, DOLLAR) => (number("currency", n), format!("${n:.2}")),
        Value::Number(n, _) => (number("float", n), n.to_string()),
    };
    format!(
        r#"<table:table-cell office:value-type="{attributes}"><text:p>{shown}</text:p></table:table-cell>"#
    )
}

pub fn compound(name: &str, stream: &[u8]) -> Vec<u8> {
    let file = cfb::CompoundFile::create_with_version(cfb::Version::V3, Cursor::new(Vec::new()));
    let mut file = file.unwrap();
    file.create_stream(name).unwrap().write_all(stream).unwrap();
    file.flush().unwrap();
    file.into_inner().into_inner()
}

pub fn shorts(numbers: &[u16]) -> Vec<u8> {
    numbers.iter().flat_map(|n| n.to_le_bytes()).collect()
}

pub fn utf16(text: &str) -> Vec<u8> {
    shorts(&Vec::from_iter(text.encode_utf16()))
}

pub fn xls_record(kind: u16, fields: &[&[u8]]) -> Vec<u8> {
    let body = fields.concat();
    [shorts(&[kind, body.len() as u16]), body].concat()
}

pub fn xls_text(text: &str) -> Vec<u8> {
    [
        shorts(&[text.encode_utf16().count() as u16]),
        vec![1],
        utf16(text),
    ]
    .concat()
}

/// Records between the two that begin and end a part of the stream.
pub fn xls_part(records: &[u8]) -> Vec<u8> {
    let begin = xls_record(0x809, &[&shorts(&[0x600, 0x10]), &[0; 12]]);
    [&begin, records, &xls_record(0xa, &[])].concat()
}

pub fn xls_stream(sheets: &[Sheet]) -> Vec<u8> {
    xls_stream_with(&[], sheets, &[])
}

/// With more records for the workbook, and more for each worksheet.
pub fn xls_stream_with(shared: &[u8], sheets: &[Sheet], cells: &[u8]) -> Vec<u8> {
    let mut shared = shared.to_vec();
    for (code, id) in FORMATS {
        if !code.is_empty() {
            shared.extend(xls_record(0x41e, &[&shorts(&[id]), &xls_text(code)]));
        }
        shared.extend(xls_record(0xe0, &[&shorts(&[0, id]), &[0; 16]]));
    }
    let parts = Vec::from_iter(
        sheets
            .iter()
            .map(|sheet| xls_part(&[&xls_cells(sheet), cells].concat())),
    );
    let head = |mut start: usize| {
        let mut records = shared.clone();
        for (sheet, part) in sheets.iter().zip(&parts) {
            let flags = [sheet.is_hidden.into(), 0, sheet.name.len() as u8, 0];
            let at = (start as u32).to_le_bytes();
            records.extend(xls_record(0x85, &[&at, &flags, sheet.name.as_bytes()]));
            start += part.len();
        }
        xls_part(&records)
    };
    [head(head(0).len()), parts.concat()].concat()
}

fn xls_cells(sheet: &Sheet) -> Vec<u8> {
    let mut records = Vec::new();
    for (cells, row) in sheet.rows.iter().zip(0..) {
        let flags = if sheet.hides_rows { 0x120 } else { 0x100 };
        records.extend(xls_record(
            0x208,
            &[&shorts(&[row, 0, 9, 255, 0, 0, flags, 15])],
        ));
        for (value, column) in cells.iter().zip(0..) {
            records.extend(match value {
                Value::Text(text) => {
                    xls_record(0x204, &[&shorts(&[row, column, 0]), &xls_text(text)])
                }
                Value::Number(n, style) => {
                    xls_record(0x203, &[&shorts(&[row, column, *style]), &n.to_le_bytes()])
                }
            });
        }
    }
    records
}

pub fn xlsb_record(kind: usize, fields: &[&[u8]]) -> Vec<u8> {
    let body = fields.concat();
    let mut record = Vec::new();
    for mut number in [kind, body.len()] {
        while number >= 0x80 {
            record.push(number as u8 | 0x80);
            number >>= 7;
        }
        record.push(number as u8);
    }
    [record, body].concat()
}

pub fn xlsb_text(text: &str) -> Vec<u8> {
    [
        shorts(&[text.encode_utf16().count() as u16, 0]),
        utf16(text),
    ]
    .concat()
}

pub fn xlsb_parts(sheets: &[Sheet]) -> Vec<(String, Vec<u8>)> {
    xlsb_parts_with(sheets, &[])
}

/// With more records for each worksheet. Every text is a shared one.
pub fn xlsb_parts_with(sheets: &[Sheet], cells: &[u8]) -> Vec<(String, Vec<u8>)> {
    let (mut parts, mut workbook, mut links, mut strings) = (vec![], vec![], String::new(), vec![]);
    for (sheet, n) in sheets.iter().zip(1..) {
        let (state, id) = (shorts(&[sheet.is_hidden.into(), 0, n, 0]), format!("r{n}"));
        workbook.extend(xlsb_record(
            0x9c,
            &[&state, &xlsb_text(&id), &xlsb_text(sheet.name)],
        ));
        links += &format!(r#"<Relationship Id="{id}" Target="worksheets/sheet{n}.bin"/>"#);
        let records = [
            xlsb_record(0x94, &[&[0; 16]]),
            xlsb_record(0x91, &[]),
            xlsb_cells(sheet, &mut strings),
            cells.to_vec(),
            xlsb_record(0x92, &[]),
        ];
        parts.push((format!("xl/worksheets/sheet{n}.bin"), records.concat()));
    }
    workbook.extend([xlsb_record(0x90, &[]), xlsb_record(0x84, &[])].concat());
    let count = |count: usize| shorts(&[count as u16, 0]);
    let string_count = xlsb_record(0x9f, &[&count(strings.len()), &count(strings.len())]);
    let mut styles = xlsb_record(0x267, &[&count(3)]);
    for (code, id) in &FORMATS[3..] {
        styles.extend(xlsb_record(0x2c, &[&shorts(&[*id]), &xlsb_text(code)]));
    }
    styles.extend(xlsb_record(0x269, &[&count(FORMATS.len())]));
    styles.extend(
        FORMATS
            .map(|(_, id)| xlsb_record(0x2f, &[&shorts(&[0, id]), &[0; 12]]))
            .concat(),
    );
    let fixed = [
        ("xl/workbook.bin", workbook),
        (
            "xl/_rels/workbook.bin.rels",
            format!("<Relationships>{links}</Relationships>").into(),
        ),
        (
            "xl/sharedStrings.bin",
            [string_count, strings.concat()].concat(),
        ),
        ("xl/styles.bin", styles),
    ];
    parts.extend(fixed.map(|(name, part)| (name.to_owned(), part)));
    parts
}

fn xlsb_cells(sheet: &Sheet, strings: &mut Vec<Vec<u8>>) -> Vec<u8> {
    let mut records = Vec::new();
    for (cells, row) in sheet.rows.iter().zip(0..) {
        let flags = if sheet.hides_rows { 0x1000 } else { 0 };
        records.extend(xlsb_record(
            0,
            &[&shorts(&[row, 0, 0, 0, 300, flags]), &[0; 5]],
        ));
        for (value, column) in cells.iter().zip(0..) {
            records.extend(match value {
                Value::Number(n, style) => {
                    xlsb_record(5, &[&shorts(&[column, 0, *style, 0]), &n.to_le_bytes()])
                }
                Value::Text(text) => {
                    strings.push(xlsb_record(0x13, &[&[0], &xlsb_text(text)]));
                    xlsb_record(
                        7,
                        &[&shorts(&[column, 0, 0, 0, strings.len() as u16 - 1, 0])],
                    )
                }
            });
        }
    }
    records
}
