//! The people in a run, and what differs from the sender's last.

use std::collections::{HashMap, HashSet};

use payrill_client::streaming::{Payee, Stream};

use super::history::History;
use super::job::Job;
use crate::amount::Currency;
use crate::engine::Engine;
use crate::error::Result;
use crate::plan::{Column, Table};
use crate::words::{count, natural_order, safe};

pub struct Changes<'a> {
    token: &'a Currency,
    /// The last run's name, if there is one to compare with.
    last: Option<&'a str>,
    people: Vec<Person<'a>>,
    left_out: usize,
}

struct Person<'a> {
    now: &'a Payee,
    /// The row with their id in the last run.
    before: Option<&'a Payee>,
}

impl Person<'_> {
    fn has_moved(&self) -> bool {
        self.before
            .is_some_and(|before| before.receiver != self.now.receiver)
    }

    fn has_another_amount(&self) -> bool {
        self.before
            .is_some_and(|before| before.amount != self.now.amount)
    }

    fn change(&self, token: &Currency) -> String {
        let Some(before) = self.before else {
            return "new".into();
        };
        let amount = self
            .has_another_amount()
            .then(|| token.figure(before.amount));
        let address = self.has_moved().then(|| format!("to {}", before.receiver));
        match Vec::from_iter(amount.into_iter().chain(address)).join(" ") {
            same if same.is_empty() => same,
            old => format!("was {old}"),
        }
    }
}

impl<'a> Changes<'a> {
    pub fn between(engine: &Engine, history: &'a History, job: &'a Job) -> Result<Self> {
        let last = history.last();
        let streams = last.map_or(Ok(&[][..]), |last| last.streams(engine))?;
        let by_id = |stream: &'a Stream| (&stream.payee.receiver_id, &stream.payee);
        let before: HashMap<_, _> = streams.iter().map(by_id).collect();
        let new = job.pending.iter().map(|payment| &payment.payee);
        let all = new
            .clone()
            .chain(job.existing.iter().map(|stream| &stream.payee));
        let ids: HashSet<_> = all.map(|payee| &payee.receiver_id).collect();
        let mut people = Vec::from_iter(new.map(|now| Person {
            now,
            before: before.get(&now.receiver_id).copied(),
        }));
        // A changed address is how pay is stolen, so those come first.
        people.sort_by_cached_key(|person| {
            let is_usual = [
                !person.has_moved(),
                person.before.is_some(),
                !person.has_another_amount(),
            ];
            (is_usual, natural_order(&person.now.receiver_id))
        });
        Ok(Self {
            token: &job.payer.token,
            last: last.map(|last| &*last.name.run),
            people,
            left_out: before.keys().filter(|id| !ids.contains(*id)).count(),
        })
    }

    /// Addresses are whole, since a thief can make one whose ends look right.
    pub fn table(&self) -> Table {
        let mut columns = vec![
            Column::Text("Id"),
            Column::Text("Receiver"),
            Column::Figure("Amount"),
        ];
        columns.extend(self.last.map(|_| Column::Text("Change")));
        let row = |person: &Person| {
            let Payee {
                receiver,
                receiver_id,
                amount,
                ..
            } = person.now;
            let receiver = receiver.to_string();
            let id = if *receiver_id == receiver {
                ""
            } else {
                receiver_id
            };
            let mut cells = vec![id.into(), receiver, self.token.figure(*amount)];
            cells.extend(self.last.map(|_| person.change(self.token)));
            cells
        };
        let rows = self.people.iter().map(row).collect();
        Table { columns, rows }
    }

    /// "`may`: 1 changed address, 2 new".
    pub fn in_words(&self) -> Option<String> {
        let number = |is: fn(&Person<'a>) -> bool| self.people.iter().filter(|one| is(one)).count();
        let counts = [
            (number(Person::has_moved), "changed address"),
            (number(|person| person.before.is_none()), "newcomer"),
            (number(Person::has_another_amount), "changed amount"),
        ];
        let counts = counts.into_iter().filter(|(number, _)| *number > 0);
        let mut parts = Vec::from_iter(counts.map(|(number, noun)| count(number, noun)));
        parts.extend(
            (self.left_out > 0).then(|| format!("{} left out", count(self.left_out, "person"))),
        );
        let last = safe(self.last?);
        Some(match parts.is_empty() {
            true => format!("the same people, addresses and amounts as in `{last}`"),
            false => format!("{} since `{last}`", parts.join(", ")),
        })
    }
}
