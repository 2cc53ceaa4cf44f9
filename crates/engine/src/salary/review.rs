//! A sync's differences, in words and figures.

use std::collections::HashSet;

use payrill_client::salary::{Change, Kind, Person, Status, When};

use super::difference::{Difference, Timing, Wanted};
use super::line::describe_step;
use super::pending::times;
use crate::amount::Currency;
use crate::plan::{Column, Table};
use crate::remedy::{Remark, Remedy};
use crate::time::{DAY, show_time};
use crate::words::{count, list, natural_order};

impl Difference {
    fn is_hire(&self) -> bool {
        matches!(self.changes.first(), Some(Change::Hire(..)))
    }

    fn confirms_a_move(&self) -> bool {
        self.old_receiver.is_none() && matches!(self.changes.first(), Some(Change::Redirect(..)))
    }

    pub(super) fn names_an_address(&self) -> bool {
        self.is_hire() || self.old_receiver.is_some()
    }

    pub(super) fn describe(&self, token: &Currency) -> String {
        let dated = |what: &str, when: &When| match when {
            When::Now => what.into(),
            When::At(time) => format!("{what} from {}", show_time(*time)),
        };
        let clauses = self.changes.iter().filter_map(|change| match change {
            Change::Hire(.., when) if !self.is_hire() => Some(dated("new start", when)),
            Change::Hire(.., when) => Some(dated(
                if self.is_rehire { "rehired" } else { "hired" },
                when,
            )),
            Change::Amount(_, amount, when) if *amount == self.amount => {
                let old = self.old_amount?;
                Some(dated(
                    if old < *amount { "raised" } else { "lowered" },
                    when,
                ))
            }
            Change::End(_, when) => Some(dated("ended", when)),
            Change::Cancel(_, Kind::End, old) => {
                Some(format!("no longer ending {}", show_time(*old)))
            }
            Change::Redirect(..) if self.confirms_a_move() => {
                Some("confirms their own move".into())
            }
            _ => None,
        });
        let old_amount = self
            .old_amount
            .map(|old| format!("was {}", token.figure(old)));
        let old_receiver = self
            .old_receiver
            .as_ref()
            .map(|old| format!("was paid to {old}"));
        Vec::from_iter(clauses.chain(old_amount).chain(old_receiver)).join(", ")
    }
}

/// Changed addresses come first, since that is how pay is stolen, and then leavers.
pub fn table(differences: &[Difference], token: &Currency) -> Table {
    let mut sorted = Vec::from_iter(differences);
    sorted.sort_by_cached_key(|one| {
        let is_usual = [
            one.old_receiver.is_none(),
            !one.is_leaver,
            !one.is_rehire,
            !one.is_hire(),
        ];
        (is_usual, natural_order(&one.id))
    });
    let row = |one: &Difference| {
        let receiver = one.receiver.to_string();
        let id = if one.id == receiver { "" } else { &one.id };
        vec![
            id.into(),
            receiver,
            token.figure(one.amount),
            one.describe(token),
        ]
    };
    Table {
        columns: vec![
            Column::Text("Id"),
            Column::Text("Receiver"),
            Column::Figure("Amount"),
            Column::Text("Change"),
        ],
        rows: sorted.into_iter().map(row).collect(),
    }
}

/// "2 hires, 1 raise, 1 leaver".
pub fn tally(differences: &[Difference]) -> String {
    let number = |is: fn(&Difference) -> bool| differences.iter().filter(|one| is(one)).count();
    let counts = [
        (number(Difference::is_hire), "hire"),
        (
            number(|one| one.old_amount.is_some_and(|old| old < one.amount)),
            "raise",
        ),
        (
            number(|one| one.old_amount.is_some_and(|old| old > one.amount)),
            "cut",
        ),
        (number(|one| one.is_leaver), "leaver"),
        (number(|one| one.old_receiver.is_some()), "changed address"),
        (
            number(|one| {
                !one.is_leaver
                    && one
                        .changes
                        .iter()
                        .any(|change| matches!(change, Change::Cancel(..)))
            }),
            "changed date",
        ),
        (number(Difference::confirms_a_move), "confirmed move"),
    ];
    let counts = counts.into_iter().filter(|(number, _)| *number > 0);
    Vec::from_iter(counts.map(|(number, noun)| count(number, noun))).join(", ")
}

/// Where a row and its person still differ after the sync, and why.
pub fn kept(row: &Wanted, person: &Person, token: &Currency, now: u64) -> Option<String> {
    let has_moved = row.receiver == person.named && person.named != person.receiver;
    let moved = has_moved.then(|| format!("has moved their pay to {}", person.receiver));
    let on_leave = (person.status == Status::OnLeave).then(|| "is on unpaid leave".into());
    let pending = person.pending(now).filter(|step| match step.kind {
        Kind::Hire => row.start.is_none_or(|start| start <= now),
        Kind::End => row
            .end
            .is_none_or(|end| step.at < end && times(person, Kind::End, now).contains(&end)),
        _ => true,
    });
    let pending = pending.map(|step| describe_step(step, token));
    let clauses = Vec::from_iter(moved.into_iter().chain(on_leave).chain(pending));
    (!clauses.is_empty() && person.status != Status::Ended)
        .then(|| format!("{}: {}", row.id, clauses.join("; ")))
}

/// The same for someone who is not in the sheet, but is paid until a last day that is set.
pub fn leaving(person: &Person, now: u64) -> Option<String> {
    let end = *times(person, Kind::End, now)
        .first()
        .filter(|_| person.status != Status::Ended)?;
    Some(format!("{}: paid until {}", person.id, show_time(end)))
}

/// A sheet that has not kept up with a leaver would employ them again.
pub fn rehires(differences: &[Difference]) -> Option<Remark> {
    let ids = Vec::from_iter(
        differences
            .iter()
            .filter(|one| one.is_rehire)
            .map(|one| &one.id),
    );
    let text = "these people had left, and are hired again because they are in the sheet";
    (!ids.is_empty()).then(|| format!("{text}:\n{}", list(ids.iter())).into())
}

/// A start in the last month is probably meant to be paid from. An older one is a date of hire.
pub fn started_lately(
    rows: &[Wanted],
    differences: &[Difference],
    timing: Timing,
) -> Option<Remark> {
    let hired: HashSet<_> = differences
        .iter()
        .filter(|one| one.is_hire())
        .map(|one| &one.id)
        .collect();
    let lately = timing.now.saturating_sub(31 * DAY)..timing.now.saturating_sub(DAY);
    let late = rows.iter().filter(|row| {
        hired.contains(&row.id) && row.start.is_some_and(|start| lately.contains(&start))
    });
    let late = Vec::from_iter(late.map(|row| &row.id));
    let text =
        "a salary cannot start in the past, so the days since these rows' starts are not paid";
    (!late.is_empty())
        .then(|| Remark::new(format!("{text}:\n{}", list(late.iter())), Remedy::Bonus))
}
