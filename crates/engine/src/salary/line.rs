//! A person's salary in words, and for programs.

use payrill_client::Address;
use payrill_client::salary::{Kind, Person, Status, Step};
use serde_json::{Value, json};

use crate::amount::Currency;
use crate::time::{rfc3339, show_time};

pub fn status_word(status: Status) -> &'static str {
    match status {
        Status::Scheduled => "scheduled",
        Status::Working => "working",
        Status::OnLeave => "on_leave",
        Status::Ended => "ended",
    }
}

pub fn kind_word(kind: Kind) -> &'static str {
    match kind {
        Kind::Hire => "start",
        Kind::Amount => "amount",
        Kind::Leave => "leave",
        Kind::Return => "return",
        Kind::End => "end",
    }
}

/// "6,600.00 from 2027-02-01 00:00 UTC", "ends 2027-04-01 00:00 UTC".
pub fn describe_step(step: &Step, token: &Currency) -> String {
    let what = match step.kind {
        Kind::Hire => "starts",
        Kind::Amount => &format!("{} from", token.figure(step.amount.unwrap_or(0))),
        Kind::Leave => "on leave from",
        Kind::Return => "returns",
        Kind::End => "ends",
    };
    format!("{what} {}", show_time(step.at))
}

/// What was earned before the employer named another address stays with the old one.
pub fn owed_to_former_receivers(person: &Person) -> impl Iterator<Item = (&Address, i128)> {
    let formers = person
        .claims
        .iter()
        .filter(|claim| claim.receiver != person.receiver);
    formers
        .map(|claim| (&claim.receiver, claim.earned - claim.withdrawn))
        .filter(|(_, owed)| *owed > 0)
}

/// The fields that are plain text. Amounts are exact, with at least `places` decimals.
pub fn flat_json(person: &Person, token: &Currency, places: usize) -> Value {
    let amount = |units| token.exact(units, places);
    json!({
        "id": person.id,
        "receiver": person.receiver,
        "amount": amount(person.amount),
        "status": status_word(person.status),
        "earned": amount(person.earned),
        "withdrawn": amount(person.withdrawn),
        "withdrawable": amount(person.withdrawable),
        "arrears": amount(person.arrears),
        "credited": amount(person.credited),
    })
}

/// The same, with what is pending and what former addresses are still owed.
pub fn line_json(person: &Person, token: &Currency, places: usize, now: u64) -> Value {
    let amount = |units| token.exact(units, places);
    let pending = person.pending(now).map(|step| {
        let (change, at) = (kind_word(step.kind), rfc3339(step.at));
        json!({ "change": change, "at": at, "amount": step.amount.map(amount) })
    });
    let formers = owed_to_former_receivers(person);
    let formers =
        formers.map(|(receiver, owed)| json!({ "receiver": receiver, "owed": amount(owed) }));
    let mut line = flat_json(person, token, places);
    line["pending"] = pending.collect();
    line["former_receivers"] = formers.collect();
    line
}
