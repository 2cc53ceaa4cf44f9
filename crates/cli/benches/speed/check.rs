//! `payroll check` on the largest sheet, as text and as a workbook.

use std::fmt::Write as _;
use std::fs::{self, File};
use std::io::Write as _;
use std::path::Path;

use anyhow::{Result, ensure};
use serde_json::Value;
use zip::ZipWriter;
use zip::write::SimpleFileOptions;

use crate::report::{Report, size};
use crate::scratch::Scratch;

const RELATIONSHIPS: &str = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";

pub fn measure(report: &mut Report) -> Result<()> {
    let rows = size(100_000);
    let scratch = Scratch::new()?;
    scratch.write_sheet(rows)?;
    let csv = fs::read_to_string(scratch.path().join("payroll.csv"))?;
    write_workbook(&scratch.path().join("payroll.xlsx"), &csv)?;

    let text = scratch.time("payroll check payroll.csv --json")?;
    let workbook = scratch.time("payroll check payroll.xlsx --json")?;
    let count = serde_json::from_str::<Value>(&text.stdout)?["count"].take();
    ensure!(count == rows, "check read {count} of {rows} rows");
    ensure!(
        text.stdout == workbook.stdout,
        "the workbook was read differently"
    );
    report.record("check_rows", rows as f64);
    report.at_most("check_seconds", text.seconds, 2.0);
    report.at_most("check_workbook_seconds", workbook.seconds, 2.0);
    Ok(())
}

/// Stores text as Excel does, in a shared table.
fn write_workbook(path: &Path, csv: &str) -> Result<()> {
    let (mut rows, mut strings, mut shared) = (String::new(), String::new(), 0);
    for (line, row) in csv.lines().zip(1..) {
        write!(rows, r#"<row r="{row}">"#)?;
        for (cell, column) in line.split(',').zip('A'..) {
            if cell.starts_with(char::is_numeric) {
                write!(rows, r#"<c r="{column}{row}"><v>{cell}</v></c>"#)?;
            } else {
                write!(rows, r#"<c r="{column}{row}" t="s"><v>{shared}</v></c>"#)?;
                write!(strings, "<si><t>{cell}</t></si>")?;
                shared += 1;
            }
        }
        rows += "</row>";
    }
    let link = |kind, target| {
        let link =
            format!(r#"<Relationship Id="r" Type="{RELATIONSHIPS}/{kind}" Target="{target}"/>"#);
        format!("<Relationships>{link}</Relationships>")
    };
    let sheets = r#"<sheets><sheet name="Payroll" sheetId="1" r:id="r"/></sheets>"#;
    let parts = [
        ("_rels/.rels", link("officeDocument", "xl/workbook.xml")),
        ("xl/_rels/workbook.xml.rels", link("worksheet", "sheet.xml")),
        (
            "xl/workbook.xml",
            format!(r#"<workbook xmlns:r="{RELATIONSHIPS}">{sheets}</workbook>"#),
        ),
        (
            "xl/sheet.xml",
            format!("<worksheet><sheetData>{rows}</sheetData></worksheet>"),
        ),
        ("xl/sharedStrings.xml", format!("<sst>{strings}</sst>")),
    ];
    let mut archive = ZipWriter::new(File::create(path)?);
    for (name, xml) in parts {
        archive.start_file(name, SimpleFileOptions::default())?;
        archive.write_all(xml.as_bytes())?;
    }
    archive.finish()?;
    Ok(())
}
