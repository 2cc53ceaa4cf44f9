//! Everything that is stored, all of it persistent.
//!
//! A transaction's bytes are fixed when it is simulated. So an entry either has
//! a fixed size, or is written only by the party whose choices make it grow.
//!
//! | Key | Value | Written by |
//! |---|---|---|
//! | `Teams(employer)` | their teams' ids | the employer |
//! | `Terms(team)` | [`Terms`] | the employer |
//! | `Books(team)` | [`Books`], of fixed size | anyone |
//! | `Curve(team, role)` | a [`Curve`] | that role |
//! | `Roster(team, page)` | up to 256 ids, in order of hire | the employer |
//! | `Tally(team, page)` | what 32 seats have withdrawn, of fixed size | anyone |
//! | a `u128` | a [`Member`] | the employer and the manager |
//! | `Credit(member, reference)` | nothing: the key is the record | the employer |
//! | `Moves(member)` | where its seats' receivers have moved | those receivers |
//! | `Payout(receiver, token)` | a [`Payout`], and when it was set | that receiver |

use payrill_common::ttl;
use soroban_sdk::{
    Address, Bytes, Env, IntoVal, Map, String, TryFromVal, Val, Vec, contracttype,
    unwrap::UnwrapOptimized, vec, xdr::ToXdr,
};

use crate::{
    books::{Books, Terms},
    curve::Curve,
    error::Error,
    history::History,
    member::{Member, Seat},
    rows::Rows,
    types::{Payout, Period},
    wages::{Role, Wages},
};

/// Large enough that a full batch of hires writes few pages.
const IDS_PER_PAGE: u32 = 256;
const SEATS_PER_PAGE: u32 = 32;

#[contracttype]
pub enum Key {
    Teams(Address),
    Terms(u64),
    Books(u64),
    Curve(u64, Role),
    Roster(u64, u32),
    Tally(u64, u32),
    Credit(u128, String),
    Moves(u128),
    Payout(Address, Address),
}

impl Key {
    pub fn roster(team: u64, place: u32) -> Self {
        Self::Roster(team, place / IDS_PER_PAGE)
    }

    pub fn tally(team: u64, seat: u32) -> Self {
        Self::Tally(team, seat / SEATS_PER_PAGE)
    }
}

/// The first seat's address and number, the steps, and what most people never
/// have: later seats, the total credited and the waiting credits.
type StoredMember = (Address, u32, Bytes, Option<(Vec<Seat>, i128, Bytes)>);

pub fn team_id(env: &Env, employer: &Address, name: &String) -> u64 {
    short_hash(&(employer.clone(), name.clone()).to_xdr(env))
}

/// The team is not hashed, so no id in one team can stand for a person in another.
pub fn member_key(team: u64, id: &String) -> u128 {
    (u128::from(team) << u64::BITS) + u128::from(short_hash(&id.to_bytes()))
}

fn short_hash(bytes: &Bytes) -> u64 {
    let hash = bytes.env().crypto().sha256(bytes).to_array();
    u64::from_be_bytes(*hash.first_chunk().unwrap_optimized())
}

pub fn teams(env: &Env, employer: &Address) -> Vec<u64> {
    get(env, &Key::Teams(employer.clone())).unwrap_or_else(|| Vec::new(env))
}

pub fn set_teams(env: &Env, employer: &Address, teams: &Vec<u64>) {
    set(env, &Key::Teams(employer.clone()), teams);
}

pub fn terms(env: &Env, team: u64) -> Result<Terms, Error> {
    get(env, &Key::Terms(team)).ok_or(Error::TeamNotFound)
}

pub fn set_terms(env: &Env, team: u64, terms: &Terms) {
    set(env, &Key::Terms(team), terms);
}

pub fn books(env: &Env, team: u64) -> Books {
    Rows::of(get(env, &Key::Books(team)).unwrap_optimized()).get(0)
}

pub fn set_books(env: &Env, team: u64, books: Books) {
    set(env, &Key::Books(team), &Rows::collect(env, [books]).bytes);
}

pub fn wages(env: &Env, team: u64, period: Period) -> Wages {
    let curves = [Role::Employer, Role::Manager].map(|role| {
        let stored = get(env, &Key::Curve(team, role));
        stored.map_or_else(|| Curve::flat(env), |bytes| Curve(Rows::of(bytes)))
    });
    Wages { period, curves }
}

pub fn set_curve(env: &Env, team: u64, role: Role, curve: &Curve) {
    set(env, &Key::Curve(team, role), &curve.0.bytes);
}

/// The id of the person who was first hired in this place.
pub fn id_at(env: &Env, team: u64, place: u32) -> String {
    roster(env, team, place).get_unchecked(place % IDS_PER_PAGE)
}

pub fn enrol(env: &Env, team: u64, place: u32, id: &String) {
    let mut page = roster(env, team, place);
    page.push_back(id.clone());
    set(env, &Key::roster(team, place), &page);
}

fn roster(env: &Env, team: u64, place: u32) -> Vec<String> {
    get(env, &Key::roster(team, place)).unwrap_or_else(|| Vec::new(env))
}

/// Makes room for a seat's tally, so that the employer pays its rent and no receiver does.
pub fn add_seat(env: &Env, team: u64, seat: u32) {
    if seat.is_multiple_of(SEATS_PER_PAGE) {
        let page = Vec::from_array(env, [0_i128; SEATS_PER_PAGE as usize]);
        set(env, &Key::tally(team, seat), &page);
    }
}

pub fn withdrawn(env: &Env, team: u64, seat: u32) -> i128 {
    tally(env, team, seat).get_unchecked(seat % SEATS_PER_PAGE)
}

pub fn set_withdrawn(env: &Env, team: u64, seat: u32, amount: i128) {
    let mut page = tally(env, team, seat);
    page.set(seat % SEATS_PER_PAGE, amount);
    set(env, &Key::tally(team, seat), &page);
}

fn tally(env: &Env, team: u64, seat: u32) -> Vec<i128> {
    get(env, &Key::tally(team, seat)).unwrap_optimized()
}

pub fn member(env: &Env, key: u128) -> Result<Member, Error> {
    let (named, number, steps, rest): StoredMember = get(env, &key).ok_or(Error::PersonNotFound)?;
    let (later, credited, waiting) = rest.unwrap_or_else(|| (Vec::new(env), 0, Bytes::new(env)));
    let start = 0;
    let mut seats = vec![
        env,
        Seat {
            named,
            number,
            start,
        },
    ];
    seats.append(&later);
    Ok(Member {
        history: History(Rows::of(steps)),
        seats,
        credited,
        waiting: Rows::of(waiting),
    })
}

pub fn set_member(env: &Env, key: u128, member: Member) {
    let (first, later) = (member.seats.first_unchecked(), member.seats.slice(1..));
    let is_plain = later.is_empty() && member.credited == 0;
    let rest = (!is_plain).then_some((later, member.credited, member.waiting.bytes));
    let stored: StoredMember = (first.named, first.number, member.history.0.bytes, rest);
    set(env, &key, &stored);
}

/// Records a credit's reference, and returns whether it is new.
pub fn note_reference(env: &Env, member: u128, reference: &String) -> bool {
    set(env, &Key::Credit(member, reference.clone()), &())
}

/// By seat number.
pub fn moves(env: &Env, member: u128) -> Map<u32, Address> {
    get(env, &Key::Moves(member)).unwrap_or_else(|| Map::new(env))
}

pub fn set_moves(env: &Env, member: u128, moves: &Map<u32, Address>) {
    set(env, &Key::Moves(member), moves);
}

/// With the time at which it was set.
pub fn payout(env: &Env, receiver: &Address, token: &Address) -> (Payout, u64) {
    get(env, &Key::Payout(receiver.clone(), token.clone())).unwrap_or_else(|| {
        let (splits, pushable) = (Vec::new(env), false);
        (Payout { splits, pushable }, 0)
    })
}

pub fn set_payout(env: &Env, receiver: &Address, token: &Address, payout: &Payout) {
    let stored = (payout.clone(), env.ledger().timestamp());
    set(env, &Key::Payout(receiver.clone(), token.clone()), &stored);
}

/// Prepays the rent of an entry, if there is one.
pub fn renew(env: &Env, key: &impl IntoVal<Env, Val>) {
    let key: Val = key.into_val(env);
    if env.storage().persistent().has(&key) {
        ttl::renew(env, &key);
    }
}

fn get<T: TryFromVal<Env, Val>>(env: &Env, key: &impl IntoVal<Env, Val>) -> Option<T> {
    env.storage().persistent().get::<Val, T>(&key.into_val(env))
}

/// Returns whether the entry is new. Only then is it extended: a call that
/// renewed what ran low would charge one person for the team's rent, and could
/// cost more than its simulation said.
fn set(env: &Env, key: &impl IntoVal<Env, Val>, value: &impl IntoVal<Env, Val>) -> bool {
    let (storage, key): (_, Val) = (env.storage().persistent(), key.into_val(env));
    let is_new = !storage.has(&key);
    storage.set::<Val, Val>(&key, &value.into_val(env));
    if is_new {
        ttl::keep_alive(env, &key);
    }
    is_new
}
