use std::fs;
use std::path::Path;

use serde_json::{Value, json};

use crate::fixture::{File, assert_says};

#[test]
#[ignore = "needs ../shared; make test-shared runs it"]
fn each_sample_gives_its_expected_result() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../../shared/data/payroll");
    let expected: Value =
        serde_json::from_slice(&fs::read(folder.join("expected.json")).unwrap()).unwrap();
    let samples = expected.as_object().unwrap();
    assert!(!samples.is_empty());
    for (name, expected) in samples {
        let file = fs::read(folder.join(name)).unwrap();
        if let Some(cause) = expected["refused"].as_str() {
            // The wording is free, but the rows, the figures and the subject must be named.
            let is_key = |word: &&str| {
                word.starts_with(char::is_numeric) || ["checksum", "memo", "same"].contains(word)
            };
            let words = cause
                .split(' ')
                .map(|word| word.trim_end_matches([':', ',']));
            assert_says(file.refusal(), &Vec::from_iter(words.filter(is_key)));
        } else {
            let payroll = file.read();
            let lines = (payroll.lines.iter())
                .map(|line| json!({ "id": line.id, "receiver": line.receiver, "amount": payroll.format(line.amount) }));
            assert_eq!(Value::from_iter(lines), expected["lines"], "{name}");
        }
    }
}
