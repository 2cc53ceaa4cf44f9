//! A home written by a released `payrill` opens whole, and its money still moves.
//! scripts/record-home.sh makes the homes in tests/fixtures/homes.

use std::{fs, path::Path};

use payrill_client::savings::Factory;
use serde_json::Value;

use crate::fixture::{Home, USDC, files_under, signer};

/// A copy of each recorded home, so that the fixture stays as it is.
fn released_homes() -> Vec<Home> {
    let fixtures = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../tests/fixtures/homes");
    let copy = |folder: &Path| {
        let home = Home::empty();
        for file in files_under(folder) {
            home.write(file.strip_prefix(folder).unwrap(), fs::read(&file).unwrap());
        }
        home
    };
    let homes: Vec<_> = fs::read_dir(fixtures)
        .unwrap()
        .map(|entry| copy(&entry.unwrap().path()))
        .collect();
    assert!(!homes.is_empty());
    homes
}

/// Whether everything in `recorded` is still in `current`, which may have gained fields.
fn keeps(current: &Value, recorded: &Value) -> bool {
    match (current, recorded) {
        (Value::Object(current), Value::Object(recorded)) => recorded
            .iter()
            .all(|(name, old)| current.get(name).is_some_and(|new| keeps(new, old))),
        (Value::Array(current), Value::Array(recorded)) => {
            current.len() == recorded.len()
                && current
                    .iter()
                    .zip(recorded)
                    .all(|(new, old)| keeps(new, old))
        }
        _ => current == recorded,
    }
}

#[test]
fn a_released_home_gives_the_answers_that_it_gave_then() {
    for home in released_homes() {
        let answers: Value =
            serde_json::from_slice(&fs::read(home.path().join("answers.json")).unwrap()).unwrap();
        let answers = answers.as_object().unwrap();
        assert!(!answers.is_empty());
        for (command, recorded) in answers {
            let current = home.json(command);
            assert!(
                keeps(&current, recorded),
                "{command}\nwas {recorded:#}\nis {current:#}"
            );
        }
    }
}

#[test]
fn a_released_homes_payroll_finishes_and_is_not_paid_twice() {
    for home in released_homes() {
        let employer = home.balance("employer");
        home.ok("payroll run payroll.csv --run june --duration 30d --yes");
        assert_eq!(home.balance("employer"), employer);
        home.advance("1y");
        home.ok("stream withdraw --source analyst");
        assert_eq!(home.balance("analyst"), 3_000 * USDC);
    }
}

#[test]
fn a_released_savings_account_keeps_its_money_under_the_present_code() {
    for home in released_homes() {
        let before = home.json("savings show --source designer");
        let (_server, client) = home.serve();
        let code = client
            .upload(&signer("admin"), payrill_wasm::account::WASM)
            .unwrap();
        client
            .send(
                &signer("admin"),
                Factory(home.contract("factory")).publish_code(&code),
            )
            .unwrap();

        home.ok("savings upgrade --source designer --yes");
        assert_eq!(
            home.json("savings show --source designer")["assets"],
            before["assets"]
        );
        let wallet = home.balance("designer");
        home.ok("savings close --source designer --yes");
        assert!(
            home.balance("designer") > wallet + 500 * USDC,
            "the deposit and its yield"
        );
    }
}
