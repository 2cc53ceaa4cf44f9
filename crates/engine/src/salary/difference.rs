//! What it takes to make one person match their row. Nothing here touches the network.
//!
//! A sheet says nothing of leave, credits or changes that are pending, so those are kept.
//! A pending change that already leads to the row's figures is enough, unless a date is asked for.

use payrill_client::Address;
use payrill_client::salary::{Change, Kind, Person, Status, When};

use super::people::{pending_times, set_end, standing};

/// A row, with its amount in the team's period and its end as the first second that is not paid.
#[derive(Clone, Debug)]
pub struct Wanted {
    pub id: String,
    pub receiver: Address,
    pub amount: i128,
    pub start: Option<u64>,
    pub end: Option<u64>,
}

/// When a sync takes effect.
#[derive(Clone, Copy)]
pub struct Timing {
    pub now: u64,
    /// The date that was asked for, if it is still to come.
    pub from: Option<u64>,
}

/// One person's changes, which must reach the ledger together.
#[derive(Clone, Debug)]
pub struct Difference {
    pub id: String,
    pub receiver: Address,
    pub amount: i128,
    pub changes: Vec<Change>,
    pub old_amount: Option<i128>,
    pub old_receiver: Option<Address>,
    /// It ends someone who is employed, or brings their end forward.
    pub is_leaver: bool,
    /// It hires someone who had left.
    pub is_rehire: bool,
}

impl Timing {
    pub fn time(self) -> u64 {
        self.from.unwrap_or(self.now)
    }

    /// A time that is still to come, or else now.
    fn when(self, time: u64) -> When {
        if time > self.now {
            When::At(time)
        } else {
            When::Now
        }
    }
}

impl Difference {
    pub fn for_row(row: &Wanted, person: Option<&Person>, timing: Timing) -> Self {
        let mut difference = Self::none(&row.id, &row.receiver, row.amount);
        let start = row.start.unwrap_or(0).max(timing.time());
        match person {
            Some(person) if person.status != Status::Ended => {
                let due = pending_times(person, Kind::Hire, timing.now).pop();
                // A date of hire that is long past does not undo a start that was put off.
                match due.filter(|due| *due != start && start > timing.now) {
                    Some(due) => difference.move_start(row, person, due, start, timing),
                    None => difference.amend(row, person, timing),
                }
            }
            _ => {
                difference.hire(row, start, timing);
                difference.is_rehire = person.is_some_and(|person| person.earned > 0);
            }
        }
        difference
    }

    /// For someone who is not in the sheet.
    pub fn for_absent(person: &Person, timing: Timing) -> Self {
        let mut difference = Self::none(&person.id, &person.receiver, person.amount);
        let mut ends = pending_times(person, Kind::End, timing.now).into_iter();
        let is_leaving = ends.any(|end| timing.from.is_none_or(|from| end <= from));
        if person.status != Status::Ended && !is_leaving {
            difference.changes = set_end(person, timing.from, timing.now);
            difference.is_leaver = true;
        }
        difference
    }

    fn none(id: &str, receiver: &Address, amount: i128) -> Self {
        Self {
            id: id.into(),
            receiver: receiver.clone(),
            amount,
            changes: Vec::new(),
            old_amount: None,
            old_receiver: None,
            is_leaver: false,
            is_rehire: false,
        }
    }

    /// A row that ends before it would start is someone who has left already.
    fn hire(&mut self, row: &Wanted, start: u64, timing: Timing) {
        if row.end.is_none_or(|end| end > start) {
            let (id, receiver) = (row.id.clone(), row.receiver.clone());
            self.changes
                .push(Change::Hire(id, receiver, row.amount, timing.when(start)));
            self.changes.extend(
                row.end
                    .map(|end| Change::End(row.id.clone(), When::At(end))),
            );
        }
    }

    /// A new hire drops all that was pending, so what was planned after the start is made again.
    fn move_start(&mut self, row: &Wanted, person: &Person, due: u64, start: u64, timing: Timing) {
        self.changes
            .push(Change::Cancel(row.id.clone(), Kind::Hire, due));
        self.hire(row, start, timing);
        self.is_leaver = self.changes.len() == 1;
        self.old_amount = Some(person.amount).filter(|old| *old != row.amount);
        self.old_receiver = Some(person.named.clone()).filter(|old| *old != row.receiver);
        for step in person.pending(due).filter(|_| !self.is_leaver) {
            let (id, when) = (row.id.clone(), When::At(step.at));
            self.changes.extend(match step.kind {
                Kind::Amount => step.amount.map(|amount| Change::Amount(id, amount, when)),
                Kind::Leave => Some(Change::Leave(id, when)),
                Kind::Return => Some(Change::Return(id, when)),
                Kind::End if row.end.is_none() => Some(Change::End(id, when)),
                Kind::End | Kind::Hire => None,
            });
        }
    }

    fn amend(&mut self, row: &Wanted, person: &Person, timing: Timing) {
        // An old sheet names the address that they moved from, and must not undo their move.
        if ![&person.named, &person.receiver].contains(&&row.receiver) {
            self.old_receiver = Some(person.receiver.clone());
            self.changes
                .push(Change::Redirect(row.id.clone(), row.receiver.clone()));
        }
        let amount_at = |time| standing(person, time).1;
        let is_on_its_way = timing.from.is_none() && amount_at(u64::MAX) == row.amount;
        if amount_at(timing.time()) != row.amount && !is_on_its_way {
            self.old_amount = Some(amount_at(timing.time()));
            self.changes.push(Change::Amount(
                row.id.clone(),
                row.amount,
                timing.when(timing.time()),
            ));
        }
        if let Some(end) = row.end {
            let set = pending_times(person, Kind::End, timing.now)
                .first()
                .copied();
            self.is_leaver = set.is_none_or(|set| end < set);
            self.changes.extend(set_end(
                person,
                Some(end).filter(|end| *end > timing.now),
                timing.now,
            ));
        }
    }
}
