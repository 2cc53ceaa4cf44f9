//! `payrill salary`, and salaries in `stream` and `keeper`.

mod funds;
mod keeper;
mod people;
mod receiver;
mod sync;

use std::time::Duration;

use jiff::civil::{Date, date};
use jiff::tz::TimeZone;
use serde_json::Value;

use crate::fixture::{Home, address, success, text};

const SYNC: &str = "salary sync team.csv --yes";

/// A home whose clock stands at the start of next year. Tests name its days as `MM-DD`.
struct Office {
    home: Home,
    year: i16,
}

impl std::ops::Deref for Office {
    type Target = Home;

    fn deref(&self) -> &Home {
        &self.home
    }
}

impl Office {
    fn empty() -> Self {
        let home = Home::ready();
        let now = jiff::Timestamp::from_second(home.ledger().clock().unwrap().time as i64).unwrap();
        let year = TimeZone::UTC.to_datetime(now).year() + 1;
        let office = Self { home, year };
        office.advance_to(date(year, 1, 1));
        office
    }

    /// The designer earns 3,100 a month and the engineer 6,200: 100 and 200 a day in January.
    fn staffed() -> Self {
        let office = Self::empty();
        office.sheet(&[("designer", "3100"), ("engineer", "6200")]);
        office.ok(SYNC);
        office
    }

    fn funded() -> Self {
        let office = Self::staffed();
        office.ok("salary fund 100000 --yes");
        office
    }

    /// Rows whose ids are the names of their receivers. An amount may be followed by `,start,end`.
    fn sheet(&self, rows: &[(&str, &str)]) {
        let row = |(name, cells): &(&str, &str)| {
            let padding = ",".repeat(2 - cells.matches(',').count());
            format!("{name},{},{cells}{padding}\n", address(name))
        };
        let rows = String::from_iter(rows.iter().map(row));
        self.write("team.csv", format!("id,receiver,amount,start,end\n{rows}"));
    }

    fn day(&self, day: &str) -> String {
        format!("{}-{day}", self.year)
    }

    fn go_to(&self, day: &str) {
        self.advance_to(self.day(day).parse().unwrap());
    }

    fn advance_to(&self, day: Date) {
        let time = TimeZone::UTC
            .to_timestamp(day.at(0, 0, 0, 0))
            .unwrap()
            .as_second() as u64;
        let ledger = self.ledger();
        ledger
            .advance(Duration::from_secs(time - ledger.clock().unwrap().time))
            .unwrap();
    }

    /// One field of every line of `salary status --json`.
    fn column(&self, field: &str) -> Vec<String> {
        let status = self.json("salary status");
        let cell = |line: &Value| line[field].as_str().unwrap().to_owned();
        status["lines"]
            .as_array()
            .unwrap()
            .iter()
            .map(cell)
            .collect()
    }

    /// All that a command prints, which must succeed.
    #[track_caller]
    fn says(&self, words: &str) -> String {
        let output = self.command(words).output().unwrap();
        text(&output.stderr) + &success(output)
    }

    /// Runs a command that must succeed and send nothing.
    #[track_caller]
    fn idle(&self, words: &str) -> String {
        let ledger = || self.ledger().clock().unwrap().sequence;
        let (before, said) = (ledger(), self.says(words));
        assert_eq!(ledger(), before, "{said}");
        said
    }
}

#[cfg(unix)]
#[test]
fn the_demo_shows_a_raise_and_a_leaver() {
    let script = concat!(env!("CARGO_MANIFEST_DIR"), "/../../scripts/demo.sh");
    let demo = std::process::Command::new(script)
        .arg(env!("CARGO_BIN_EXE_payrill"))
        .output();
    let words = Vec::from_iter(success(demo.unwrap()).split_whitespace()).join(" ");
    crate::mentions(
        &words,
        &[
            "Made 1 raise, 1 leaver",
            "working 6,600.00 12,600.00 12,600.00",
            "ended 3,000.00 3,000.00",
        ],
    );
}
