use payrill_sheet::{Error, MAX_BYTES, MAX_LINES, Options, parse, read};

use crate::fixture::{File, address, assert_says};
use crate::xlsx::{Workbook, header, zipped};

#[track_caller]
fn assert_too_large(bytes: &[u8]) {
    let outcome = parse(bytes, &Options::default());
    assert!(matches!(outcome, Err(Error::TooLarge)), "{outcome:?}");
}

#[test]
fn the_most_rows_are_read_and_one_more_is_refused() {
    let receiver = address(1);
    let rows: String = (0..MAX_LINES)
        .map(|n| format!("{n},{receiver},1\n"))
        .collect();
    let sheet = format!("id,wallet,amount\n{rows}");
    assert_eq!(
        format!("{sheet}Total,,{MAX_LINES}")
            .as_bytes()
            .read()
            .lines
            .len(),
        MAX_LINES
    );
    assert_says(
        format!("{sheet}extra,{receiver},1").as_bytes().refusal(),
        &["more than 100,000 rows"],
    );
}

#[test]
fn a_file_above_the_limit_is_refused() {
    let file = tempfile::NamedTempFile::new().unwrap();
    file.as_file().set_len(MAX_BYTES as u64 + 1).unwrap();
    assert_says(
        read(file.path(), &Options::default())
            .unwrap_err()
            .to_string(),
        &["larger than 50 MB"],
    );
}

#[test]
fn a_workbook_that_unpacks_above_the_limit_is_refused_whatever_it_declares() {
    let size = MAX_BYTES + 1;
    let mut bomb = zipped(vec![("xl/worksheets/sheet1.xml".into(), vec![b' '; size])]);
    assert_too_large(&bomb);

    let declared = (size as u32).to_le_bytes();
    while let Some(at) = bomb.windows(4).position(|bytes| bytes == declared) {
        bomb[at..at + 4].copy_from_slice(&100_u32.to_le_bytes());
    }
    assert_says(bomb.refusal(), &["larger than its declared"]);
}

#[test]
fn a_shared_string_counts_each_time_that_it_is_used() {
    let cells = r#"<c t="s"><v>0</v></c>"#.repeat(60);
    let mut workbook = Workbook::of(format!("{}<row>{cells}</row>", header("wallet,amount")));
    workbook.shared_strings = vec![" ".repeat(10) + &"x".repeat(1 << 20)];
    assert_too_large(&workbook.contents());
}

#[test]
fn a_row_wider_than_any_spreadsheet_is_refused() {
    assert_says(
        format!("wallet,amount\n{}", ",".repeat(20_000)).refusal(),
        &["row 2", "16384 columns"],
    );
}

#[test]
fn like_problems_are_grouped_and_none_is_lost() {
    let rows = (0..2_000).map(|n| format!("{n},{},about {n}\n", address(n)));
    let sheet = format!("id,wallet,amount\n{}last,nobody,5", String::from_iter(rows));
    let refusal = parse(sheet.as_bytes(), &Options::default()).unwrap_err();
    let message = refusal.to_string();
    assert_eq!(message.lines().count(), 8, "{message}");
    assert_says(
        message,
        &[
            "2001 problems",
            "and 1995 more like it, between rows 6 and 2001",
            "row 2002, column B",
        ],
    );
    assert!(matches!(refusal, Error::Problems(all) if all.len() == 2001));
}

#[test]
fn a_message_stays_short_however_many_kinds_of_problem_there_are() {
    let sheet = format!(
        "wallet,amount{}\n@1,5{}",
        ",bonus".repeat(500),
        ",1".repeat(500)
    );
    let refusal = sheet.refusal();
    assert_eq!(refusal.lines().count(), 42);
    assert_says(refusal, &["and 460 more of other kinds"]);
}
