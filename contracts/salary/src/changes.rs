//! Hires, raises, leave, last days, new addresses and credits.
//!
//! A change edits one person's record. The team's curve then takes the
//! difference between that person's future before and after, so the two agree.

use payrill_common::require;
use soroban_sdk::{Address, Env, Map, String, Vec};

use crate::{
    books::{Books, Terms},
    clock::Exact,
    curve::Amendment,
    error::Error,
    events::{Cancelled, Changed, ChangedMany, Credited, Redirected},
    history::History,
    limits::{
        EMPLOYERS_ROOM, MANAGERS_ROOM, MAX_ADDRESSES, MAX_AMOUNT, MAX_ANNOUNCED_SINGLY,
        MAX_CHANGES, Room,
    },
    member::{Credit, Member, Seat},
    receivers::{check_receivable, receiver_of},
    storage,
    teams::check_name,
    types::{Change, Kind, Status, Step, When},
    wages::Role,
};

pub fn apply(env: &Env, caller: Address, team: u64, changes: Vec<Change>) -> Result<(), Error> {
    require(
        (1..=MAX_CHANGES).contains(&changes.len()),
        Error::InvalidBatch,
    )?;
    let (terms, now) = (storage::terms(env, team)?, env.ledger().timestamp());
    let (role, period) = (role_of(caller, &terms)?, terms.period);
    let room = match role {
        Role::Employer => EMPLOYERS_ROOM,
        Role::Manager => MANAGERS_ROOM,
    };
    let mut wages = storage::wages(env, team, period);
    let mut batch = Batch {
        env,
        team,
        now,
        terms,
        books: storage::books(env, team),
        owed: wages.owed(now),
        amendment: Amendment {
            now: period.tick(now),
            credited: Exact::ZERO,
            bends: Map::new(env),
            most_dates: room.dates,
            only_stops_pay: changes
                .iter()
                .all(|change| matches!(change, Change::End(_, When::Now))),
        },
        room,
        grouped: (changes.len() > MAX_ANNOUNCED_SINGLY).then(|| Vec::new(env)),
    };
    for change in changes {
        require(
            role == Role::Employer || manager_may(&change),
            Error::NotAllowed,
        )?;
        batch.apply(change)?;
    }

    let (mut books, curve) = (batch.books, &mut wages.curves[role as usize]);
    *curve = curve.amended(env, period.tick(books.funded_moment(now)), &batch.amendment)?;
    storage::set_curve(env, team, role, curve);
    books.refresh(&wages, now);
    storage::set_books(env, team, books);
    if let Some(steps) = batch.grouped {
        ChangedMany { team, steps }.publish(env);
    }
    Ok(())
}

fn role_of(caller: Address, terms: &Terms) -> Result<Role, Error> {
    if caller == terms.employer {
        return Ok(Role::Employer);
    }
    require(Some(caller) == terms.manager, Error::NotAllowed)?;
    Ok(Role::Manager)
}

/// Withdrawing a last day would employ someone for longer, which is as good as hiring.
fn manager_may(change: &Change) -> bool {
    matches!(
        change,
        Change::Leave(..)
            | Change::Return(..)
            | Change::End(..)
            | Change::Cancel(_, Kind::Leave | Kind::Return, _)
    )
}

/// What a large call announces in one event.
type Steps = Vec<(String, u64, Kind, Option<i128>)>;

/// The changes of one call, which share one write of the books and of the curve.
struct Batch<'a> {
    env: &'a Env,
    team: u64,
    now: u64,
    room: Room,
    terms: Terms,
    books: Books,
    /// What the team owed before this call's credits.
    owed: Exact,
    amendment: Amendment,
    grouped: Option<Steps>,
}

/// The person whom a change is about.
struct Subject {
    id: String,
    key: u128,
    member: Member,
}

impl Batch<'_> {
    fn apply(&mut self, change: Change) -> Result<(), Error> {
        let mut subject = self.subject(&change)?;
        let person = &mut subject;
        self.count(&person.member.history, -1);
        match change {
            Change::Hire(_, receiver, amount, when) => self.hire(person, receiver, amount, when),
            Change::Amount(_, amount, when) => self.step(person, Kind::Amount, Some(amount), when),
            Change::Leave(_, when) => self.step(person, Kind::Leave, None, when),
            Change::Return(_, when) => self.step(person, Kind::Return, None, when),
            Change::End(_, when) => self.step(person, Kind::End, None, when),
            Change::Cancel(_, kind, at) => self.cancel(person, kind, at),
            Change::Redirect(_, receiver) => self.redirect(person, receiver),
            Change::Credit(_, amount, reference) => self.credit(person, amount, reference),
        }?;
        self.count(&person.member.history, 1);
        storage::set_member(self.env, subject.key, subject.member);
        Ok(())
    }

    fn subject(&mut self, change: &Change) -> Result<Subject, Error> {
        let (Change::Hire(id, ..)
        | Change::Amount(id, ..)
        | Change::Leave(id, ..)
        | Change::Return(id, ..)
        | Change::End(id, ..)
        | Change::Cancel(id, ..)
        | Change::Redirect(id, ..)
        | Change::Credit(id, ..)) = change;
        check_name(id)?;
        let (id, key) = (id.clone(), storage::member_key(self.team, id));
        let member = match (storage::member(self.env, key), change) {
            (Err(_), Change::Hire(_, receiver, ..)) => self.enrol(&id, receiver)?,
            (found, _) => found?,
        };
        Ok(Subject { id, key, member })
    }

    /// Adds a person's future to the team's, or with a `sign` of -1 takes it out.
    fn count(&mut self, history: &History, sign: i128) {
        let (period, bends) = (self.terms.period, &mut self.amendment.bends);
        for (at, bend) in history.rate_changes().filter(|&(at, _)| at >= self.now) {
            let tick = period.tick(at);
            bends.set(tick, bends.get(tick).unwrap_or(0) + sign * bend);
        }
        self.books.dust += history.dust(period) * sign;
    }

    fn enrol(&mut self, id: &String, receiver: &Address) -> Result<Member, Error> {
        storage::enrol(self.env, self.team, self.books.people, id);
        self.books.people += 1;
        let mut member = Member::new(self.env);
        self.seat(&mut member, receiver.clone())?;
        Ok(member)
    }

    fn seat(&mut self, member: &mut Member, named: Address) -> Result<(), Error> {
        check_receivable(self.env, &named, &self.terms.token)?;
        require(member.seats.len() < MAX_ADDRESSES, Error::HistoryFull)?;
        let (number, start) = (self.books.seats, member.earned(self.terms.period, self.now));
        member.seats.push_back(Seat {
            named,
            number,
            start,
        });
        storage::add_seat(self.env, self.team, number);
        self.books.seats += 1;
        Ok(())
    }

    fn hire(
        &mut self,
        person: &mut Subject,
        receiver: Address,
        amount: i128,
        when: When,
    ) -> Result<(), Error> {
        let history = &mut person.member.history;
        require(
            history.standing(self.now).status == Status::Ended,
            Error::AlreadyEmployed,
        )?;
        // What was planned for their last employment must not fall on this one.
        history.remove(self.env, self.now, |_| true);
        self.redirect(person, receiver)?;
        self.step(person, Kind::Hire, Some(amount), when)
    }

    /// A step is recorded even if it changes nothing, as for someone who has left.
    /// Refusing it would let a date, or the manager, fail a batch that is already signed.
    fn step(
        &mut self,
        person: &mut Subject,
        kind: Kind,
        amount: Option<i128>,
        when: When,
    ) -> Result<(), Error> {
        amount.map_or(Ok(()), check_amount)?;
        let history = &mut person.member.history;
        // A full history still takes a last day.
        let most = self.room.steps + u32::from(kind == Kind::End);
        require(history.0.len() < most, Error::HistoryFull)?;
        let mut at = history.earliest_change(self.now);
        if let When::At(time) = when {
            require(time <= self.now + self.room.notice, Error::TooFarAhead)?;
            at = at.max(time);
        }
        let step = Step { at, kind, amount };
        history.insert(self.env, step);
        if kind == Kind::End {
            self.books.last_end = self.books.last_end.max(at);
        }

        let (team, id) = (self.team, person.id.clone());
        if let Some(steps) = &mut self.grouped {
            steps.push_back((id, at, kind, amount));
        } else {
            let receiver = self.receiver(person);
            Changed {
                team,
                receiver,
                id,
                step,
            }
            .publish(self.env);
        }
        Ok(())
    }

    fn cancel(&self, person: &mut Subject, kind: Kind, at: u64) -> Result<(), Error> {
        let is_meant = |step: &Step| (step.kind, step.at) == (kind, at);
        require(
            person.member.history.remove(self.env, self.now, is_meant),
            Error::NothingPending,
        )?;
        let (team, receiver, id) = (self.team, self.receiver(person), person.id.clone());
        Cancelled {
            team,
            receiver,
            id,
            kind,
            at,
        }
        .publish(self.env);
        Ok(())
    }

    /// Naming the same address again changes nothing, so an old sheet cannot undo a receiver's move.
    fn redirect(&mut self, person: &mut Subject, receiver: Address) -> Result<(), Error> {
        if person.member.seats.last_unchecked().named != receiver {
            self.seat(&mut person.member, receiver.clone())?;
            let (team, id) = (self.team, person.id.clone());
            Redirected { team, receiver, id }.publish(self.env);
        }
        Ok(())
    }

    fn credit(
        &mut self,
        person: &mut Subject,
        amount: i128,
        reference: String,
    ) -> Result<(), Error> {
        check_amount(amount)?;
        check_name(&reference)?;
        require(
            storage::note_reference(self.env, person.key, &reference),
            Error::CreditRepeated,
        )?;
        let period = self.terms.period;
        self.amendment.credited += period.exact(amount);
        let place = self.owed + self.amendment.credited;
        person
            .member
            .credit(period, self.books.funds, Credit { amount, place })?;
        let (team, receiver, id) = (self.team, self.receiver(person), person.id.clone());
        Credited {
            team,
            receiver,
            id,
            amount,
            reference,
        }
        .publish(self.env);
        Ok(())
    }

    fn receiver(&self, person: &Subject) -> Address {
        let moves = storage::moves(self.env, person.key);
        receiver_of(&person.member.seats.last_unchecked(), &moves)
    }
}

fn check_amount(amount: i128) -> Result<(), Error> {
    require((1..=MAX_AMOUNT).contains(&amount), Error::InvalidAmount)
}
