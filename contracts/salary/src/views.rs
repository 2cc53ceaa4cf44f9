//! What callers see, worked out from what is stored.

use core::ops::Range;

use payrill_common::require;
use soroban_sdk::{Env, String, Vec};

use crate::{
    books::Books,
    error::Error,
    limits::{FOR_EVER, MAX_NOTICE, MAX_PAGE},
    receivers::receiver_of,
    storage,
    types::{Claim, Period, Person, Team},
};

pub fn team(env: &Env, id: u64) -> Result<Team, Error> {
    let (terms, now) = (storage::terms(env, id)?, env.ledger().timestamp());
    let (books, wages) = (
        storage::books(env, id),
        storage::wages(env, id, terms.period),
    );
    Ok(Team {
        id,
        employer: terms.employer,
        name: terms.name,
        token: terms.token,
        period: terms.period,
        manager: terms.manager,
        runway: terms.runway,
        people: books.people,
        balance: books.balance,
        cost: wages.cost(now),
        arrears: books.shortfall(&wages, now),
        reclaimable: books.with_dust_freed(&wages, now).unearned(&wages, now),
        funded_until: Some(books.funded_until).filter(|&time| time <= now + FOR_EVER),
    })
}

pub fn shortfall(env: &Env, team: u64, until: u64) -> Result<i128, Error> {
    let wages = storage::wages(env, team, storage::terms(env, team)?.period);
    let now = env.ledger().timestamp();
    require(until <= now + MAX_NOTICE, Error::TooFarAhead)?;
    Ok(storage::books(env, team).shortfall(&wages, until.max(now)))
}

pub fn person(env: &Env, team: u64, id: String) -> Result<Person, Error> {
    let period = storage::terms(env, team)?.period;
    describe(env, team, period, &storage::books(env, team), id)
}

pub fn people(env: &Env, team: u64, from: u32, limit: u32) -> Result<Vec<Person>, Error> {
    let (period, books) = (storage::terms(env, team)?.period, storage::books(env, team));
    let mut people = Vec::new(env);
    for place in page(&books, from, limit)? {
        people.push_back(describe(
            env,
            team,
            period,
            &books,
            storage::id_at(env, team, place),
        )?);
    }
    Ok(people)
}

/// The places on the roster that a page covers.
pub fn page(books: &Books, from: u32, limit: u32) -> Result<Range<u32>, Error> {
    require((1..=MAX_PAGE).contains(&limit), Error::InvalidBatch)?;
    Ok(from..books.people.min(from.saturating_add(limit)))
}

fn describe(
    env: &Env,
    team: u64,
    period: Period,
    books: &Books,
    id: String,
) -> Result<Person, Error> {
    let (key, now) = (storage::member_key(team, &id), env.ledger().timestamp());
    let (member, moves) = (storage::member(env, key)?, storage::moves(env, key));
    let (earned, funded) = (
        member.earned(period, now),
        member.funded(period, books, now),
    );
    let (mut claims, mut total_withdrawn) = (Vec::new(env), 0);
    for (index, seat) in (0..).zip(member.seats.iter()) {
        let (earned, funded) = (member.share(index, earned), member.share(index, funded));
        let withdrawn = storage::withdrawn(env, team, seat.number);
        total_withdrawn += withdrawn;
        claims.push_back(Claim {
            receiver: receiver_of(&seat, &moves),
            named: seat.named,
            earned,
            withdrawn,
            withdrawable: funded - withdrawn,
            arrears: earned - funded,
        });
    }
    let (present, standing) = (claims.last_unchecked(), member.history.standing(now));
    Ok(Person {
        id,
        receiver: present.receiver,
        named: present.named,
        amount: standing.amount,
        status: standing.status,
        earned,
        credited: member.credited,
        withdrawn: total_withdrawn,
        withdrawable: funded - total_withdrawn,
        arrears: earned - funded,
        steps: Vec::from_iter(env, member.history.0.iter()),
        claims,
    })
}
