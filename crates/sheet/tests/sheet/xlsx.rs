//! Writes workbooks, well formed or not.

use std::io::{Cursor, Write};

use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, ZipWriter};

use crate::fixture::{File, with_addresses};

const RELATIONSHIPS: &str = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
const FORMATS: [&str; 9] = [
    "General",
    "yyyy-mm-dd",
    "#,##0.00",
    "00000",
    "0%",
    "[$€-407] #,##0.00",
    "_(&quot;$&quot;* #,##0.00_);_(&quot;$&quot;* (#,##0.00)",
    "#,##0.00\\ &quot;USDC&quot;",
    "[$-409]#,##0.00",
];
pub const DATE: usize = 1;
pub const CENTS: usize = 2;
pub const PADDED: usize = 3;
pub const PERCENT: usize = 4;
pub const EURO: usize = 5;
pub const DOLLAR: usize = 6;
pub const USDC: usize = 7;
pub const LOCALE_ONLY: usize = 8;

pub fn text(text: &str) -> String {
    format!(
        r#"<c t="inlineStr"><is><t>{}</t></is></c>"#,
        with_addresses(text)
    )
}

pub fn number(value: &str) -> String {
    formatted(value, 0)
}

pub fn formatted(value: &str, format: usize) -> String {
    format!(r#"<c s="{format}"><v>{value}</v></c>"#)
}

pub fn formula(result: Option<&str>) -> String {
    format!("<c><f>A1*2</f><v>{}</v></c>", result.unwrap_or_default())
}

pub fn row(cells: &[String]) -> String {
    format!("<row>{}</row>", cells.concat())
}

pub fn header(names: &str) -> String {
    row(&Vec::from_iter(names.split(',').map(text)))
}

/// A header, then one row for each amount cell.
pub fn payments(amounts: &[String]) -> String {
    let rows = amounts
        .iter()
        .zip(1..)
        .map(|(amount, n)| row(&[text(&format!("@{n}")), amount.clone()]));
    header("receiver,amount") + &rows.collect::<String>()
}

#[derive(Clone, Default)]
pub struct Workbook {
    /// Name, visibility and rows.
    sheets: Vec<(String, &'static str, String)>,
    pub shared_strings: Vec<String>,
    pub counts_from_1904: bool,
}

impl Workbook {
    pub fn of(rows: impl Into<String>) -> Self {
        Self::default().sheet("Payroll", "visible", rows)
    }

    pub fn sheet(mut self, name: &str, state: &'static str, rows: impl Into<String>) -> Self {
        self.sheets.push((name.into(), state, rows.into()));
        self
    }

    pub fn parts(&self) -> Vec<(String, String)> {
        let (mut sheets, mut links, mut parts) = (String::new(), String::new(), Vec::new());
        for ((name, state, rows), n) in self.sheets.iter().zip(1..) {
            sheets +=
                &format!(r#"<sheet name="{name}" sheetId="{n}" state="{state}" r:id="r{n}"/>"#);
            links += &link(n, "worksheet", &format!("worksheets/sheet{n}.xml"));
            // Every sheet declares the whole grid, which must cost nothing.
            let xml = format!(
                r#"<worksheet><dimension ref="A1:XFD1048576"/><sheetData>{rows}</sheetData></worksheet>"#
            );
            parts.push((format!("xl/worksheets/sheet{n}.xml"), xml));
        }
        let epoch = u8::from(self.counts_from_1904);
        let strings: String = (self.shared_strings.iter())
            .map(|text| format!("<si><t>{text}</t></si>"))
            .collect();
        let fixed = [
            (
                "_rels/.rels",
                format!(
                    "<Relationships>{}</Relationships>",
                    link(1, "officeDocument", "xl/workbook.xml")
                ),
            ),
            (
                "xl/workbook.xml",
                format!(
                    r#"<workbook xmlns:r="{RELATIONSHIPS}"><workbookPr date1904="{epoch}"/><sheets>{sheets}</sheets></workbook>"#
                ),
            ),
            (
                "xl/_rels/workbook.xml.rels",
                format!("<Relationships>{links}</Relationships>"),
            ),
            ("xl/sharedStrings.xml", format!("<sst>{strings}</sst>")),
            ("xl/styles.xml", styles()),
        ];
        parts.extend(fixed.map(|(name, xml)| (name.to_owned(), xml)));
        parts
    }
}

impl File for Workbook {
    fn contents(&self) -> Vec<u8> {
        zipped(self.parts())
    }
}

pub fn zipped(parts: Vec<(String, impl AsRef<[u8]>)>) -> Vec<u8> {
    let mut archive = ZipWriter::new(Cursor::new(Vec::new()));
    for (name, contents) in parts {
        let options = match contents.as_ref().len() {
            0..100_000 => {
                SimpleFileOptions::default().compression_method(CompressionMethod::Stored)
            }
            _ => SimpleFileOptions::default().compression_level(Some(1)),
        };
        archive.start_file(name, options).unwrap();
        archive.write_all(contents.as_ref()).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

fn link(n: u32, kind: &str, target: &str) -> String {
    format!(r#"<Relationship Id="r{n}" Type="{RELATIONSHIPS}/{kind}" Target="{target}"/>"#)
}

fn styles() -> String {
    let (mut formats, mut styles) = (String::new(), String::new());
    for (code, id) in FORMATS.iter().zip(200..) {
        formats += &format!(r#"<numFmt numFmtId="{id}" formatCode="{code}"/>"#);
        styles += &format!(r#"<xf numFmtId="{id}" applyNumberFormat="1"/>"#);
    }
    format!("<styleSheet><numFmts>{formats}</numFmts><cellXfs>{styles}</cellXfs></styleSheet>")
}
