//! Holding a proposal against the sheet that it is meant to pay.

use std::collections::{HashMap, HashSet};

use payrill_client::asset;
use payrill_client::salary::Period;
use payrill_sheet::{Line, Payroll};

use super::people::{Person, Role};
use super::reading::Reading;
use super::stated::{Stated, Token};
use crate::amount::Currency;
use crate::error::Result;
use crate::findings::Findings;
use crate::salary::{convert, is_stated_by};
use crate::sheets::admits;
use crate::time::{DAY, show_time};
use crate::words::count;

/// The calls that paying a sheet takes.
const PAYING: [&str; 7] = [
    "create_multiple_streams",
    "open_team",
    "change",
    "fund",
    "set_runway",
    "transfer",
    "approve",
];

pub fn check(
    reading: &Reading,
    token: &Currency,
    stated: &Stated,
    sheet: &Payroll,
) -> Result<String> {
    let mut found = Findings::default();
    let mut of_step =
        |step: usize, fault: &str| found.add(None, &format!("step {}", step + 1), fault);
    for call in &reading.calls {
        if !call
            .function
            .as_deref()
            .is_some_and(|name| PAYING.contains(&name))
        {
            of_step(call.step, "it does something that a sheet does not");
        }
    }
    for out in reading.outflows.iter().filter(|out| !out.is_to_payrill) {
        of_step(out.step, &format!("it pays {} directly", out.to));
    }
    if let Some(named) = sheet.token.as_ref() {
        let asset = match stated.tokens.get(token.address()) {
            Some(Token::Asset(name)) => asset(name).ok(),
            _ => None,
        };
        if !admits(named, token, asset) {
            found.add(
                None,
                "the token",
                format!("{} here, but {named} in the sheet", token.symbol),
            );
        }
    }

    // A sheet of annual salaries can pay a team by the month.
    let amount_of = |line: &Line| match (&reading.team, sheet.period) {
        (Some((_, paid)), Some(stated)) => {
            let mut periods = [*paid, Period::Month, Period::Year].into_iter();
            convert(
                line.amount,
                periods.find(|period| is_stated_by(*period, stated))?,
                *paid,
            )
        }
        _ => Some(line.amount),
    };
    let lines = HashMap::<_, _>::from_iter(sheet.lines.iter().map(|line| (&line.id, line)));
    let mut seen = HashSet::new();
    for person in &reading.people {
        let line = lines.get(&person.id).copied();
        let is_repeat = !seen.insert(&person.id) && matches!(person.role, Role::Paid { .. });
        let repeat = is_repeat.then(|| "paid twice".into());
        for fault in differences(person, line, token, line.and_then(amount_of))
            .into_iter()
            .chain(repeat)
        {
            found.add(line.map(|line| line.row), &person.id, fault);
        }
    }
    let absent = Vec::from_iter(sheet.lines.iter().filter(|line| !seen.contains(&line.id)));
    // A team's proposal holds only what differs from the ledger.
    let is_whole_sheet = !reading.batches.is_empty();
    for line in absent.iter().filter(|_| is_whole_sheet) {
        found.add(
            Some(line.row),
            &line.id,
            "in the sheet, but not in the proposal",
        );
    }
    found.refuse("the proposal differs from the sheet")?;
    let agreed = format!(
        "It agrees with the sheet on {}",
        count(seen.len(), "person")
    );
    Ok(match absent.len() {
        0 => format!("{agreed}."),
        rows => format!(
            "{agreed}, and changes nothing for {}.",
            count(rows, "other row")
        ),
    })
}

fn differences(
    person: &Person,
    line: Option<&Line>,
    token: &Currency,
    asked: Option<i128>,
) -> Vec<String> {
    let line = match (person.role, line) {
        (Role::Other, _) => {
            return vec![format!("a sheet does not ask for this: {}", person.detail)];
        }
        (Role::Ended, None) | (Role::Unhired, _) => return Vec::new(),
        (_, None) => return vec!["in the proposal, but not in the sheet".into()],
        (Role::Ended, Some(line)) if line.end.is_none() => {
            return vec!["their pay ends here, but not in the sheet".into()];
        }
        (_, Some(line)) => line,
    };
    let (start, end) = match person.role {
        Role::Paid { start, end } => (Some(start), Some(end)),
        Role::Ended => (None, person.date),
        _ => (None, None),
    };
    // A salary's last day is paid in full.
    let last_day = u64::from(line.end_is_day && person.role == Role::Ended) * DAY;
    let dates = |own: Option<u64>, asked: Option<u64>| own.map(show_time).zip(asked.map(show_time));
    let amount = person.amount.as_ref().map(|(own, units)| own.show(*units));
    let asked = asked.map_or("for another period".into(), |units| token.show(units));
    let aspects = [
        (
            "receiver",
            person
                .receiver
                .as_ref()
                .map(|to| (to.to_string(), line.receiver.clone())),
        ),
        ("amount", amount.map(|amount| (amount, asked))),
        (
            "token",
            person
                .amount
                .as_ref()
                .map(|(own, _)| (own.address().to_string(), token.address().to_string())),
        ),
        ("start", dates(start, line.start)),
        ("end", dates(end, line.end.map(|end| end + last_day))),
    ];
    let differing = aspects.into_iter().filter_map(|(aspect, values)| {
        let (own, asked) = values.filter(|(own, asked)| own != asked)?;
        Some(format!(
            "the {aspect} is {own} here, but {asked} in the sheet"
        ))
    });
    differing.collect()
}
