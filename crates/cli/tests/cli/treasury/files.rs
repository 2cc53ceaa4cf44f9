//! The proposal's file, which passes through other people's hands.

use std::fs::File;

use payrill_engine::proposal::Proposal;
use payrill_testkit::property::seeded;
use proptest::prelude::*;
use proptest::sample::Index;
use serde_json::{Value, json};

use super::scenes::*;
use crate::fixture::{Home, address};
use crate::mentions;

/// Each was signed by `ann`. Every later release must read them, and sign them alike.
pub const RECORDED: [&str; 2] = [
    include_str!("../../../../../tests/fixtures/proposals/format-1/entries.json"),
    include_str!("../../../../../tests/fixtures/proposals/format-1/envelopes.json"),
];

fn with(file: impl AsRef<[u8]>) -> Home {
    let home = Home::empty();
    home.write("p.json", file);
    home
}

#[test]
fn recorded_proposals_are_read_and_signed() {
    for file in RECORDED {
        assert_eq!(
            Proposal::parse(file.as_bytes()).unwrap().to_json().unwrap(),
            file
        );
        let home = with(file);
        let shown = home.json("proposal show p.json");
        assert_eq!(shown["account"], json!(address("treasury")));
        assert_eq!(shown["people"][1]["receiver"], json!(address("engineer")));
        assert_eq!(
            (&shown["can_leave"][0]["amount"], &shown["missing_weight"]),
            (&json!("9000"), &json!(1))
        );
        mentions(
            &home.ok("proposal sign p.json --source ben --yes"),
            &["enough signatures"],
        );
    }
}

#[test]
fn a_file_that_is_not_as_it_was_made_is_refused_by_every_command() {
    let edited = |edit: fn(&mut Value)| {
        let mut value: Value = RECORDED[0].parse().unwrap();
        edit(&mut value);
        value.to_string()
    };
    let ann = address("ann").to_string();
    let signed_as = |name| {
        let (content, signatures) = RECORDED[0].split_once("\"signatures\"").unwrap();
        format!(
            "{content}\"signatures\"{}",
            signatures.replace(&ann, &address(name).to_string())
        )
    };
    for (file, refusal) in [
        (RECORDED[0][..900].to_owned(), "cut short"),
        (String::new(), "cut short"),
        ("id,receiver,amount".into(), "not a proposal"),
        (edited(|file| file["format"] = 2.into()), "its format is 2"),
        (
            edited(|file| file["note"] = "Pays 1 USDC".into()),
            "unknown field `note`",
        ),
        (
            edited(|file| file["content"]["expiry_ledger"] = 9_999_999.into()),
            "edited",
        ),
        (
            edited(|file| file["content"]["signers"]["threshold"] = 1.into()),
            "edited",
        ),
        (
            edited(|file| file["content"]["steps"].as_array_mut().unwrap().reverse()),
            "edited",
        ),
        (signed_as("eve"), "is not a signer of"),
        (signed_as("ben"), "does not fit step 1"),
    ] {
        let home = with(&file);
        for verb in [
            "show",
            "sign --source ben --yes",
            "merge p.json",
            "send --yes",
        ] {
            mentions(
                &home.fails(&format!("proposal {verb} p.json")),
                &["p.json", refusal],
            );
        }
        assert_eq!(read(&home, "p.json"), file);
    }
}

#[test]
fn an_oversized_file_is_refused() {
    let home = Home::empty();
    File::create(home.path().join("p.json"))
        .unwrap()
        .set_len(1 << 30)
        .unwrap();
    mentions(&home.fails("proposal show p.json"), &["at most 64 MiB"]);
}

#[test]
fn signing_takes_a_signer_and_a_yes() {
    let home = with(RECORDED[0]);
    mentions(
        &home.fails("proposal sign p.json --source eve --yes"),
        &["is not a signer of"],
    );
    mentions(
        &home.fails("proposal sign p.json --source ben"),
        &["nothing was signed"],
    );
    mentions(
        &said(&home, "proposal sign p.json --source ann"),
        &["nothing left to sign"],
    );
    assert_eq!(read(&home, "p.json"), RECORDED[0]);
}

#[test]
fn only_copies_of_one_proposal_are_merged() {
    let home = with(RECORDED[0]);
    home.write("other.json", RECORDED[1]);
    mentions(
        &home.fails("proposal merge p.json other.json"),
        &["other.json", "another proposal"],
    );
    mentions(
        &home.fails("proposal merge p.json p.json --out other.json"),
        &["left alone"],
    );
    assert_eq!(read(&home, "other.json"), RECORDED[1]);
}

#[test]
fn proposing_replaces_only_an_unsigned_proposal() {
    let home = treasury();
    propose(&home, RUN);
    home.ok(&format!("{RUN} --propose p.json"));
    home.ok("proposal sign p.json --source ann --yes");
    for file in ["p.json", "pay.csv"] {
        let before = read(&home, file);
        mentions(
            &home.fails(&format!("{RUN} --propose {file}")),
            &[file, "left alone"],
        );
        assert_eq!(read(&home, file), before);
    }
}

/// Every value in a file, as a JSON pointer.
fn places(value: &Value, path: String) -> Vec<String> {
    let inner: Vec<_> = match value {
        Value::Object(fields) => fields
            .iter()
            .map(|(name, value)| (name.replace('/', "~1"), value))
            .collect(),
        Value::Array(items) => items
            .iter()
            .enumerate()
            .map(|(place, value)| (place.to_string(), value))
            .collect(),
        _ => Vec::new(),
    };
    let inner = inner
        .into_iter()
        .flat_map(|(name, value)| places(value, format!("{path}/{name}")));
    inner.chain([path.clone()]).collect()
}

/// The reader may take a changed file only if it holds the same calls, and no new signature.
fn assert_refused_or_same(original: &str, changed: &[u8]) {
    if let Ok(read) = Proposal::parse(changed) {
        let original = Proposal::parse(original.as_bytes()).unwrap();
        let mut merged = original.clone();
        merged.merge(&read).unwrap();
        assert_eq!(merged, original);
    }
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn no_changed_byte_changes_a_proposal(file in 0..2_usize, place: Index, byte in 32..127_u8, length in 0..3_usize) {
        let mut bytes = RECORDED[file].as_bytes().to_vec();
        let start = place.index(bytes.len() - length);
        bytes.splice(start..start + length, [byte]);
        assert_refused_or_same(RECORDED[file], &bytes);
    }

    #[test]
    fn no_value_in_the_place_of_another_changes_a_proposal(file in 0..2_usize, from: Index, to: Index) {
        let mut value: Value = RECORDED[file].parse().unwrap();
        let places = places(&value, String::new());
        let moved = value.pointer(from.get::<String>(&places)).unwrap().clone();
        *value.pointer_mut(to.get::<String>(&places)).unwrap() = moved;
        assert_refused_or_same(RECORDED[file], value.to_string().as_bytes());
    }

    #[test]
    fn no_part_of_a_proposal_passes_for_the_whole(file in 0..2_usize, end: Index) {
        let whole = RECORDED[file].trim_end().as_bytes();
        prop_assert!(Proposal::parse(&whole[..end.index(whole.len())]).is_err());
    }
}
