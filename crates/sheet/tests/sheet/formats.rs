//! ods, xls and xlsb, and xlsx as other programs than spreadsheets write it.

use std::io::Cursor;

use calamine::Reader;
use payrill_sheet::{Error, Options, parse};
use payrill_testkit::property::seeded;
use proptest::prelude::*;
use proptest::sample::Index;

use crate::fixture::{File, address, amounts, assert_says, ids, options, secret};
use crate::writers::*;
use crate::xlsx::{self, Workbook, zipped};

const PLAIN: &str = "March payroll\nid,wallet,amount\n財務,@1,980.0700000000001\n7,@2,20";
const ONE: &str = "wallet,amount\n@1,5";

fn xls_with(shared: &[u8], cells: &[u8]) -> Vec<u8> {
    compound("Workbook", &xls_stream_with(shared, &[sheet(ONE)], cells))
}

/// An ods file with more rows after its one payment.
fn ods_with(rows: &str) -> Vec<u8> {
    ods_of(&ods_table(&sheet(ONE)).replace("</table:table>", &format!("{rows}</table:table>")))
}

#[track_caller]
fn assert_too_large(bytes: &[u8]) {
    let outcome = parse(bytes, &Options::default());
    assert!(
        matches!(outcome, Err(Error::TooLarge | Error::TooManyRows)),
        "{outcome:?}"
    );
}

#[test]
fn each_format_gives_what_the_same_csv_does() {
    for file in each_format(&[sheet(PLAIN)]) {
        assert_eq!(file.read(), PLAIN.replace("00000000001", "").read());
    }
}

#[test]
fn an_independent_reader_accepts_the_files_that_these_tests_write() {
    for file in each_format(&[sheet(PLAIN).styled(3, 0, DATE)]) {
        let mut workbook = calamine::open_workbook_auto_from_rs(Cursor::new(file)).unwrap();
        let cells = workbook.worksheet_range("Pay").unwrap();
        assert_eq!(cells[(2, 0)], "財務");
        assert_eq!(cells[(3, 2)], 20.0);
        assert!(format!("{:?}", cells[(3, 0)]).starts_with("DateTime"));
    }
}

#[test]
fn number_formats_count_in_each_format() {
    let two = || sheet("id,wallet,amount,end\n42,@1,5,46418\n43,@2,0.5");
    for file in each_format(&[two()
        .styled(1, 0, PADDED)
        .styled(1, 2, EURO)
        .styled(1, 3, DATE)])
    {
        let payroll = file.read();
        assert_eq!(ids(&payroll), ["00042", "43"]);
        assert_eq!(payroll.currency.as_deref(), Some("€"));
        assert_eq!(crate::dates::period(&payroll)[1], "2027-01-31T00:00:00Z");
        assert!(payroll.lines[0].end_is_day);
    }
    for file in each_format(&[two().styled(1, 2, EURO).styled(2, 2, DOLLAR)]) {
        assert_says(file.refusal(), &["mixed currencies: $ here and € in row 2"]);
    }
    for file in each_format(&[two().styled(2, 2, PERCENT)]) {
        assert_says(file.refusal(), &["row 3", "percentage"]);
    }
}

#[test]
fn worksheets_hidden_rows_and_secrets_are_treated_alike_in_each_format() {
    let february = Sheet {
        name: "February",
        is_hidden: true,
        ..sheet("wallet,amount\n@1,2")
    };
    let list = Sheet {
        name: "Old",
        ..sheet("@1,3")
    };
    let march = Sheet {
        hides_rows: true,
        ..sheet(ONE)
    };
    for file in each_format(&[february, list, march]) {
        let payroll = file.read();
        assert_eq!(amounts(&payroll), ["5"]);
        assert_says(
            payroll.notes.join(" "),
            &["not \"February\", \"Old\"", "hidden or filtered"],
        );
        let chosen = file.read_with(&options(|options| {
            options.worksheet = Some("february".into())
        }));
        assert_eq!(amounts(&chosen), ["2"]);
        assert!(!chosen.notes.join(" ").contains("hidden or"));
    }
    for file in each_format(&[sheet(&format!("{ONE},{}", secret()))]) {
        assert_says(file.refusal(), &["secret key"]);
    }
}

#[test]
fn xls_reads_texts_across_records_packed_numbers_and_formulas_but_not_charts() {
    let (second, third) = (address(2), address(3));
    // The first text changes width half way, and its font changes run into a third record.
    let strings = [
        xls_record(
            0xfc,
            &[
                &shorts(&[2, 0, 2, 0, 56]),
                &[8],
                &shorts(&[1]),
                &second.as_bytes()[..20],
            ],
        ),
        xls_record(0x3c, &[&[1], &utf16(&second[20..]), &[0; 2]]),
        xls_record(0x3c, &[&[0; 2]]),
        xls_record(0x3c, &[&xls_text("unused")]),
    ];
    let hundredths = (120_055_u32 << 2 | 3).to_le_bytes();
    let formula =
        |column, result: &[u8]| xls_record(6, &[&shorts(&[3, column, 0]), result, &[0; 8]]);
    let cells = [
        xls_record(
            0xbd,
            &[
                &shorts(&[2, 1, 0]),
                &hundredths,
                &shorts(&[0, 0, 0x3ff0, 2]),
            ],
        ),
        xls_record(0xfd, &[&shorts(&[2, 0, 0, 0, 0])]),
        formula(0, &[0, 0, 0, 0, 0, 0, 0xff, 0xff]),
        xls_record(0x4bc, &[&[0; 10]]),
        xls_record(0x207, &[&xls_text(&third)]),
        formula(1, &2.5_f64.to_le_bytes()),
        xls_part(&xls_record(
            0x203,
            &[&shorts(&[1, 1, 0]), &9_f64.to_le_bytes()],
        )),
    ];
    let payroll = xls_with(&strings.concat(), &cells.concat()).read();
    assert_eq!(amounts(&payroll), ["5", "1200.55", "2.5"]);
    assert_eq!(ids(&payroll), [address(1), second, third]);
    assert_eq!(payroll.ignored_columns, ["column C"]);
}

#[test]
fn xlsb_reads_short_cells_and_errors() {
    let file = |amount: Vec<u8>| {
        let row = xlsb_record(0, &[&shorts(&[2, 0])]);
        let receiver = xlsb_record(0x11, &[&[0; 4], &xlsb_text(&address(2))]);
        zipped(xlsb_parts_with(
            &[sheet(ONE)],
            &[row, receiver, amount].concat(),
        ))
    };
    let packed = xlsb_record(0x0d, &[&[0; 4], &(7_u32 << 2 | 2).to_le_bytes()]);
    assert_eq!(amounts(&file(packed).read()), ["5", "7"]);
    let error = xlsb_record(0x0b, &[&shorts(&[1, 0, 0, 0]), &[7]]);
    assert_says(file(error).refusal(), &["row 3, column B", "#DIV/0!"]);
}

#[test]
fn ods_reads_repeats_and_marked_up_text_but_not_comments() {
    let receiver = address(2);
    let (start, end) = receiver.split_at(9);
    let rows = |amount: &str| {
        format!(
            r#"<table:table-row table:number-rows-repeated="1000"><table:table-cell table:number-columns-repeated="16384"/></table:table-row>
            <table:table-row><table:table-cell office:value-type="string"><office:annotation><text:p>new</text:p></office:annotation><text:p><text:s/>{start}<text:span>{end}</text:span>&#160;</text:p></table:table-cell>{amount}</table:table-row>
            <table:table-row table:number-rows-repeated="1047000"><table:table-cell table:number-columns-repeated="16384"/></table:table-row>"#
        )
    };
    let payroll = ods_with(&rows(r#"<table:table-cell office:value-type="currency" office:currency="EUR" office:value="7"/>"#)).read();
    assert_eq!(
        (payroll.lines[1].row, &payroll.lines[1].id),
        (1003, &address(2))
    );
    assert_eq!(payroll.currency.as_deref(), Some("EUR"));
    assert_says(
        ods_with(&rows(r#"<table:table-cell table:formula="of:=1+1"/>"#)).refusal(),
        &["no saved result"],
    );
    let failed = r#"<table:table-cell office:value-type="float" office:value="0" calcext:value-type="error"><text:p>#REF!</text:p></table:table-cell>"#;
    assert_says(
        ods_with(&rows(failed)).refusal(),
        &["\"#REF!\" is not a number"],
    );
}

#[test]
fn a_small_file_cannot_stand_for_a_huge_one() {
    let repeated = |rows: u32, columns: u32, text: &str| {
        ods_with(&format!(
            r#"<table:table-row table:number-rows-repeated="{rows}"><table:table-cell table:number-columns-repeated="{columns}"><text:p>{text}</text:p></table:table-cell></table:table-row>"#
        ))
    };
    assert_too_large(&repeated(u32::MAX, 1, "x"));
    assert_says(repeated(1_000, 16_384, "x").refusal(), &["filled cells"]);
    assert_too_large(&repeated(100_000, 16_384, &"x ".repeat(500)));
    assert_says(
        repeated(1, u32::MAX, "x").refusal(),
        &["outside its worksheet"],
    );
    assert_eq!(repeated(u32::MAX, 0, "x").read().lines.len(), 1);
    assert_eq!(repeated(u32::MAX, u32::MAX, " ").read().lines.len(), 1);

    let long = "x ".repeat(15_000);
    let strings = xls_record(0xfc, &[&[0; 8], &xls_text(&long)]);
    let uses = (0..2_000).flat_map(|row| xls_record(0xfd, &[&shorts(&[row + 2, 0, 0, 0, 0])]));
    assert_too_large(&xls_with(&strings, &Vec::from_iter(uses)));
    let uses = xlsb_record(0x12, &[&[0; 8]]).repeat(2_000);
    assert_too_large(&zipped(xlsb_parts_with(&[sheet(&long)], &uses)));
}

#[test]
fn worksheets_cannot_all_be_one_large_one() {
    let twin = xls_record(0x85, &[&[9, 0, 0, 0, 0, 0, 1, 0], b"A"]);
    assert_says(xls_with(&twin.repeat(2), &[]).refusal(), &["overlap"]);
    let mut parts = xlsb_parts(&[sheet(ONE)]);
    parts[1].1 = parts[1].1.repeat(2);
    assert_says(zipped(parts).refusal(), &["damaged"]);
}

#[test]
fn a_workbook_that_cannot_be_read_is_refused_with_its_cause() {
    let manifest = vec![(
        "META-INF/manifest.xml".into(),
        "<manifest:encryption-data/>",
    )];
    let mut cut_short = xlsb_parts(&[sheet(ONE)]);
    let length = cut_short[0].1.len();
    cut_short[0].1.truncate(length - 3);
    let refused = [
        (compound("EncryptedPackage", b"x"), "password"),
        (xls_with(&xls_record(0x2f, &[&[0; 6]]), &[]), "password"),
        (zipped(manifest), "password"),
        (
            compound("Book", &xls_record(0x809, &[&shorts(&[0x500])])),
            "older than Excel 97",
        ),
        (compound("WordDocument", b"x"), "another kind"),
        (zipped(cut_short), "cut short"),
        (
            zipped(vec![("word/document.xml".into(), "<w/>")]),
            "not a workbook",
        ),
        (b"<html><table></table></html>".to_vec(), "web page"),
    ];
    for (file, cause) in refused {
        let refusal = file.refusal();
        assert_says(&refusal, &[cause]);
        assert!(!refusal.contains("seed phrase"), "{refusal}");
    }
}

#[test]
fn an_xlsx_may_have_its_parts_in_utf16() {
    let mut workbook = Workbook::of(
        xlsx::header("id,wallet,amount")
            + &xlsx::row(&[
                r#"<c t="s"><v>0</v></c>"#.into(),
                xlsx::text("@1"),
                xlsx::formatted("5", xlsx::EURO),
            ]),
    );
    workbook.shared_strings = vec!["財務".into()];
    for (mark, order) in [
        ("\u{feff}", u16::to_le_bytes as fn(_) -> _),
        ("\u{feff}", u16::to_be_bytes),
        ("", u16::to_le_bytes),
    ] {
        let parts = workbook.parts().into_iter().map(|(name, xml)| {
            let xml = format!(r#"{mark}<?xml version="1.0" encoding="UTF-16"?>{xml}"#);
            (name, Vec::from_iter(xml.encode_utf16().flat_map(order)))
        });
        assert_eq!(zipped(parts.collect()).read(), workbook.read());
    }
}

#[test]
fn a_zero_that_stands_in_for_a_formulas_result_is_not_a_row_paid_nothing() {
    let workbook = Workbook::of(xlsx::payments(&[
        xlsx::number("5"),
        xlsx::formula(Some("0")),
    ]));
    assert_eq!(workbook.read().unpaid.len(), 1);
    let mut parts = workbook.parts();
    for (_, xml) in &mut parts {
        *xml = xml.replace("</workbook>", r#"<calcPr fullCalcOnLoad="1"/></workbook>"#);
    }
    assert_says(zipped(parts).refusal(), &["row 3", "no saved result"]);
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn no_damage_to_any_format_causes_a_panic(damage in prop::collection::vec(any::<(Index, Index, u8)>(), 1..5)) {
        let sheets = [sheet(PLAIN).styled(3, 2, EURO)];
        let (mut stream, mut parts) = (xls_stream(&sheets), xlsb_parts(&sheets));
        let (mut file, mut table) = (compound("Workbook", &stream), ods_table(&sheets[0]).into_bytes());
        for (part, place, byte) in damage {
            for bytes in [&mut stream, &mut part.get_mut(&mut parts).1, &mut file, &mut table] {
                *place.get_mut(bytes) = byte;
            }
        }
        for file in [compound("Workbook", &stream), zipped(parts), file, ods_of(&String::from_utf8_lossy(&table))] {
            if let Err(refusal) = parse(&file, &Options::default()) {
                prop_assert!(!refusal.to_string().contains(|c: char| c.is_control() && c != '\n'));
            }
        }
    }
}
