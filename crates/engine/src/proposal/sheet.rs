//! Holding a proposal against the sheet that it is meant to pay.

use std::collections::{HashMap, HashSet};

use payrill_client::salary::Period;
use payrill_client::{Address, asset};
use payrill_sheet::{Line, Payroll};

use super::describe::Description;
use super::people::{Person, Role};
use super::stated::Token;
use crate::amount::Currency;
use crate::error::Result;
use crate::findings::Findings;
use crate::remedy::{Remark, Remedy};
use crate::salary::{convert, is_stated_by, show_period};
use crate::sheets::admits;
use crate::time::{DAY, show_time};
use crate::words::count;

/// What a signer means to pay.
pub struct Expected<'a> {
    pub sheet: &'a Payroll,
    pub token: Address,
    /// What salaries are amounts of. By default what the sheet says, or else the month.
    pub period: Option<Period>,
    /// The signer's clock. By default, when the proposal says that it was made.
    pub now: Option<u64>,
}

impl Description<'_> {
    /// Refuses a proposal that does anything but what the sheet says. Else says how far it agrees.
    pub fn check_sheet(&self, expected: &Expected) -> Result<String> {
        let (token, people) = (self.token()?, &self.reading.people);
        let now = expected.now.unwrap_or(self.proposal.content.made_at);
        let mut found = Findings::default();
        let purpose = self.check_purpose(token, &mut found);
        self.check_token(token, expected, &mut found);
        let paid = self.reading.team.as_ref().map(|(_, period)| *period);
        let periods = paid.map(|paid| (check_period(paid, expected, &mut found), paid));
        // A sheet of annual salaries can pay a team by the month.
        let amount_of = |line: &Line| match periods {
            Some((asked, paid)) => convert(line.amount, asked?, paid),
            None => Some(line.amount),
        };

        let rows = &expected.sheet.lines;
        let lines = HashMap::<_, _>::from_iter(rows.iter().map(|line| (&line.id, line)));
        // The place of each person's last change of each kind, within a step.
        let places = people.iter().enumerate();
        let last = HashMap::<_, _>::from_iter(
            places
                .clone()
                .map(|(place, one)| ((one.step, &one.id, one.role), place)),
        );
        let (mut seen, mut started, mut own_dates) = (HashSet::new(), HashSet::new(), 0);
        for (place, person) in places {
            let line = lines.get(&person.id).copied();
            let mut faults = differences(person, line, token, line.and_then(amount_of), now);
            let is_followed_by = |role| last.get(&(person.step, &person.id, role)) > Some(&place);
            faults.extend(
                line.and_then(|line| omission(person, line, is_followed_by))
                    .map(String::from),
            );
            if matches!(person.role, Role::Paid { .. } | Role::Hired) && !started.insert(&person.id)
            {
                faults.push("paid twice".into());
            }
            for fault in faults {
                found.add(line.map(|line| line.row), &person.id, fault);
            }
            let asked = line.and_then(|line| date_asked(person, line));
            own_dates += usize::from(person.date.is_some() && person.date != asked);
            seen.insert(&person.id);
        }
        let absent = Vec::from_iter(rows.iter().filter(|line| !seen.contains(&line.id)));
        // A team's proposal holds only what differs from the ledger.
        for line in absent.iter().filter(|_| paid.is_none()) {
            found.add(
                Some(line.row),
                &line.id,
                "in the sheet, but not in the proposal",
            );
        }
        found.refuse("the proposal differs from the sheet")?;

        let mut verdict = vec![format!(
            "It agrees with the sheet on {} in {purpose}, paid in {}{}{}.",
            count(seen.len(), "person"),
            token.symbol,
            paid.map_or(String::new(), |paid| format!(" {}", show_period(paid))),
            match absent.len() {
                0 => String::new(),
                rows => format!(", and changes nothing for {}", count(rows, "other row")),
            }
        )];
        if own_dates > 0 {
            verdict.push(format!(
                "The sheet does not give the date of {}.",
                count(own_dates, "change")
            ));
        }
        verdict.extend(self.reservations());
        Ok(verdict.join("\n"))
    }

    fn check_token(&self, token: &Currency, expected: &Expected, found: &mut Findings) {
        let (symbol, address) = (&token.symbol, token.address());
        if *address != expected.token {
            let text = format!(
                "{symbol} ({address}) here, but {} is expected",
                expected.token
            );
            found.add(None, "the token", Remark::new(text, Remedy::NameToken));
        }
        let asset = match self.proposal.content.stated.tokens.get(address) {
            Some(Token::Asset(name)) => asset(name).ok(),
            _ => None,
        };
        if let Some(named) = &expected.sheet.token
            && !admits(named, token, asset)
        {
            found.add(
                None,
                "the token",
                format!("{symbol} here, but {named} in the sheet"),
            );
        }
    }
}

/// The period of the sheet's amounts, if a team that is `paid` so can follow it.
fn check_period(paid: Period, expected: &Expected, found: &mut Findings) -> Option<Period> {
    let stated = expected.sheet.period;
    let possible = match (expected.period, stated) {
        (None, Some(_)) => vec![paid, Period::Month, Period::Year],
        (period, _) => vec![period.unwrap_or(Period::Month)],
    };
    let asked = possible.into_iter().find(|asked| {
        stated.is_none_or(|stated| is_stated_by(*asked, stated))
            && convert(0, *asked, paid).is_some()
    });
    if asked.is_none() {
        let text = format!(
            "the team's amounts are paid {}, and nothing says that the sheet's are",
            show_period(paid)
        );
        found.add(None, "the period", Remark::new(text, Remedy::NamePeriod));
    }
    asked
}

/// The date that a row has for this change to a salary.
fn date_asked(person: &Person, line: &Line) -> Option<u64> {
    match person.role {
        Role::Hired => line.start,
        // A salary's last day is paid in full.
        Role::Ended => line.end.map(|end| end + u64::from(line.end_is_day) * DAY),
        _ => None,
    }
}

/// What must follow a change in the same transaction, for the person to match their row.
fn omission(
    person: &Person,
    line: &Line,
    is_followed_by: impl Fn(Role) -> bool,
) -> Option<&'static str> {
    match person.role {
        Role::Hired | Role::Kept if line.end.is_some() && !is_followed_by(Role::Ended) => {
            Some("their pay ends in the sheet, but not here")
        }
        Role::Unhired if !is_followed_by(Role::Hired) => {
            Some("their start is called off here, but not in the sheet")
        }
        _ => None,
    }
}

fn differences(
    person: &Person,
    line: Option<&Line>,
    token: &Currency,
    asked: Option<i128>,
    now: u64,
) -> Vec<String> {
    let line = match (person.role, line) {
        (Role::Other, _) => {
            return vec![format!("a sheet does not ask for this: {}", person.detail)];
        }
        (Role::Ended | Role::Unhired, None) => return Vec::new(),
        (_, None) => return vec!["in the proposal, but not in the sheet".into()],
        (Role::Ended, Some(line)) if line.end.is_none() => {
            return vec!["their pay ends here, but not in the sheet".into()];
        }
        (_, Some(line)) => line,
    };
    let dates = |own: Option<u64>, asked: Option<u64>| {
        Some((own.map_or("when sent".into(), show_time), show_time(asked?)))
    };
    // A salary is never backdated, and a start that is past says nothing of when pay begins.
    let date = date_asked(person, line);
    let (start, end) = match person.role {
        Role::Paid { start, end } => (dates(Some(start), line.start), dates(Some(end), line.end)),
        Role::Hired => (dates(person.date, date.filter(|start| *start > now)), None),
        Role::Ended => (
            None,
            dates(
                person.date,
                date.filter(|end| *end > now || person.date.is_some()),
            ),
        ),
        _ => (None, None),
    };
    let asked = asked.map_or("for another period".into(), |units| token.show(units));
    let (receiver, amount) = (person.receiver.as_ref(), person.amount.as_ref());
    let aspects = [
        (
            "receiver",
            receiver.map(|to| (to.to_string(), line.receiver.clone())),
        ),
        (
            "amount",
            amount.map(|(own, units)| (own.show(*units), asked)),
        ),
        (
            "token",
            amount.map(|(own, _)| (own.address().to_string(), token.address().to_string())),
        ),
        ("start", start),
        ("end", end),
    ];
    let differing = aspects.into_iter().filter_map(|(aspect, values)| {
        let (own, asked) = values.filter(|(own, asked)| own != asked)?;
        Some(format!(
            "the {aspect} is {own} here, but {asked} in the sheet"
        ))
    });
    differing.collect()
}
