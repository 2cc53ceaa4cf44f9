//! Compares what a contract does now with what a fixture has recorded.

use std::{collections::BTreeSet, env, fs, path::Path};

pub type Promises = BTreeSet<String>;

/// Fails if a recorded line is not among the `current` ones. Additions pass,
/// and `PAYRILL_RECORD=1` adds them to the fixture. Nothing removes a line.
#[track_caller]
pub fn assert_kept(fixture: &str, current: &Promises) {
    let path = Path::new(env!("CARGO_MANIFEST_DIR"))
        .join("fixtures")
        .join(fixture);
    let is_recording = env::var_os("PAYRILL_RECORD").is_some();
    let recorded = fs::read_to_string(&path).unwrap_or_default();
    assert!(
        is_recording || !recorded.is_empty(),
        "{fixture} is not recorded"
    );

    let broken = broken(&recorded, current);
    assert!(
        broken.is_empty(),
        "{fixture} no longer holds:\n{}",
        broken.join("\n")
    );
    if is_recording {
        fs::write(
            path,
            current
                .iter()
                .map(|line| format!("{line}\n"))
                .collect::<String>(),
        )
        .unwrap();
    }
}

pub fn broken<'a>(recorded: &'a str, current: &Promises) -> Vec<&'a str> {
    recorded
        .lines()
        .filter(|line| !current.contains(*line))
        .collect()
}

pub fn joined<T>(items: &[T], show: impl Fn(&T) -> String) -> String {
    items.iter().map(show).collect::<Vec<_>>().join(", ")
}
