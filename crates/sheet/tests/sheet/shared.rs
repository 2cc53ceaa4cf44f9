use std::fs;
use std::path::Path;

use payrill_sheet::parse_amount;
use serde_json::Value;

use crate::fixture::{File, assert_says};

#[test]
#[ignore = "needs ../shared; make test-shared runs it"]
fn each_sample_gives_its_expected_result() {
    check_samples("payroll");
}

#[test]
#[ignore = "needs ../shared; make test-shared runs it"]
fn each_export_of_another_tool_gives_its_expected_result() {
    check_samples("payroll-exports");
}

fn check_samples(folder: &str) {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR"))
        .join("../../../shared/data")
        .join(folder);
    let expected: Value =
        serde_json::from_slice(&fs::read(folder.join("expected.json")).unwrap()).unwrap();
    let samples = expected.as_object().unwrap();
    assert!(!samples.is_empty());
    for (name, expected) in samples {
        let file = fs::read(folder.join(name)).unwrap();
        if let Some(cause) = expected["refused"].as_str() {
            // The wording is free, but the rows, the figures and the subject must be named.
            let is_key = |word: &&str| {
                let subjects = ["checksum", "memo", "same", "tokens", "salary", "total"];
                word.starts_with(char::is_numeric) || subjects.contains(word)
            };
            let words = cause
                .split(' ')
                .map(|word| word.trim_end_matches([':', ',']));
            assert_says(file.refusal(), &Vec::from_iter(words.filter(is_key)));
        } else {
            let read = file.read().lines.into_iter();
            let wanted = expected["lines"].as_array().unwrap().iter().map(|line| {
                let text = |field: &str| line[field].as_str().unwrap().to_owned();
                (
                    text("id"),
                    text("receiver"),
                    parse_amount(&text("amount"), 7).unwrap(),
                )
            });
            let read = read.map(|line| (line.id, line.receiver, line.amount));
            assert_eq!(Vec::from_iter(read), Vec::from_iter(wanted), "{name}");
        }
    }
}
