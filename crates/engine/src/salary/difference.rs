//! What it takes to make one person match their row. Nothing here touches the network.
//!
//! A sheet says nothing of leave, credits or changes that are pending, so those are kept.
//! A pending change that already leads to the sheet's figures is enough, unless a date is asked for.

use payrill_client::Address;
use payrill_client::salary::{Change, Kind, Person, Status, Step, When};

use super::pending::{self, set_end, standing, when};

/// A row, with its amount in the team's period and its end as the first second that is not paid.
#[derive(Clone, Debug)]
pub struct Wanted {
    pub number: u32,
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
    /// The date that was asked for, or now if that is past.
    pub from: Option<u64>,
}

/// One person's changes, which must reach the ledger together.
#[derive(Clone, Debug)]
pub struct Difference {
    pub id: String,
    /// Who is paid afterwards.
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

/// Why a row cannot be followed.
type Fault = &'static str;

impl Timing {
    pub fn time(self) -> u64 {
        self.from.unwrap_or(self.now)
    }
}

impl Difference {
    pub fn for_row(row: &Wanted, person: Option<&Person>, timing: Timing) -> Result<Self, Fault> {
        let mut difference = Self::none(&row.id, &row.receiver, row.amount);
        // A start that is past is a date of hire, and says nothing of when pay should begin.
        let start = row.start.filter(|start| *start > timing.now);
        let Some(person) = person else {
            difference.hire(row, start, timing);
            return Ok(difference);
        };
        difference.note_address(row, person);
        let due = pending::times(person, Kind::Hire, timing.now).pop();
        match (person.status, due) {
            (Status::Ended, _) => {
                difference.hire(row, start, timing);
                difference.is_rehire = person.earned > 0;
            }
            (_, Some(due)) if start.is_some_and(|start| start != due) => {
                difference.move_start(row, person, due, timing)?
            }
            (_, Some(due)) if row.end.is_some_and(|end| end <= due) => {
                return Err("its end is before the start that is already set");
            }
            (_, None) if start.is_some() => {
                return Err("its start is still to come, but this person is employed already");
            }
            _ => difference.amend(row, person, timing),
        }
        Ok(difference)
    }

    /// For someone who is not in the sheet. One who is working out their notice is left to.
    pub fn for_absent(person: &Person, timing: Timing) -> Self {
        let mut difference = Self::none(&person.id, &person.receiver, person.amount);
        let mut ends = pending::times(person, Kind::End, timing.now).into_iter();
        let is_leaving = ends.any(|end| timing.from.is_none_or(|from| end <= from));
        if person.status != Status::Ended && !is_leaving {
            difference.changes = set_end(person, timing.time(), timing.now);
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

    /// Naming the address that a person has moved from does not undo their move.
    fn note_address(&mut self, row: &Wanted, person: &Person) {
        if row.receiver == person.named {
            self.receiver = person.receiver.clone();
        }
        self.old_receiver = Some(person.receiver.clone()).filter(|old| *old != self.receiver);
    }

    /// A row that ends before it would start is someone who has left already.
    fn hire(&mut self, row: &Wanted, start: Option<u64>, timing: Timing) {
        let (id, start) = (|| row.id.clone(), start.unwrap_or(timing.time()));
        if row.end.is_none_or(|end| end > start) {
            self.changes.push(Change::Hire(
                id(),
                row.receiver.clone(),
                row.amount,
                when(start, timing.now),
            ));
            self.changes
                .extend(row.end.map(|end| Change::End(id(), When::At(end))));
        }
    }

    fn move_start(
        &mut self,
        row: &Wanted,
        person: &Person,
        due: u64,
        timing: Timing,
    ) -> Result<(), Fault> {
        // Hiring afresh drops all that is pending, and only the row's own dates are made again.
        let is_in_row =
            |step: &Step| step.kind == Kind::Hire || (step.kind == Kind::End && row.end.is_some());
        if !person.pending(timing.now).all(is_in_row) {
            return Err(
                "its start cannot move while other changes are pending; withdraw those first",
            );
        }
        self.changes
            .push(Change::Cancel(row.id.clone(), Kind::Hire, due));
        self.hire(row, row.start, timing);
        self.old_amount = Some(person.amount).filter(|old| *old != row.amount);
        Ok(())
    }

    fn amend(&mut self, row: &Wanted, person: &Person, timing: Timing) {
        let (id, now) = (|| row.id.clone(), timing.now);
        // Also for an address that they have moved to, so that this sheet cannot undo their next move.
        if row.receiver != person.named {
            self.changes
                .push(Change::Redirect(id(), row.receiver.clone()));
        }
        let amount_at = |time| standing(person, time).1;
        let is_on_its_way = timing.from.is_none() && amount_at(u64::MAX) == row.amount;
        if amount_at(timing.time()) != row.amount && !is_on_its_way {
            self.old_amount = Some(amount_at(timing.time()));
            self.changes
                .push(Change::Amount(id(), row.amount, when(timing.time(), now)));
        }
        // An earlier end beside the row's own was set since, and stands. A new one replaces them all.
        let ends = pending::times(person, Kind::End, now);
        if let Some(end) = row.end.filter(|end| !ends.contains(end)) {
            self.is_leaver = ends.first().is_none_or(|set| end < *set);
            self.changes.extend(
                ends.into_iter()
                    .map(|set| Change::Cancel(id(), Kind::End, set)),
            );
            self.changes.push(Change::End(id(), when(end, now)));
        }
    }
}
