//! Reading a person's dated changes, and moving those that are still to come.

use payrill_client::salary::{Change, Kind, Person, Status, Step, When};

/// Whether a person is on leave at a time, and their amount then, as things stand.
pub fn standing(person: &Person, time: u64) -> (Status, i128) {
    let steps = employment(person);
    // A change that is dated before a pending start takes effect at that start.
    let time = steps.first().map_or(time, |hire| hire.at.max(time));
    let steps = steps.iter().take_while(|step| step.at <= time);
    steps.fold(
        (Status::Working, person.amount),
        |(status, amount), step| match step.kind {
            Kind::Leave => (Status::OnLeave, amount),
            Kind::Return => (Status::Working, amount),
            _ => (status, step.amount.unwrap_or(amount)),
        },
    )
}

/// The steps from their latest hire on.
fn employment(person: &Person) -> &[Step] {
    let latest_hire = person
        .steps
        .iter()
        .rposition(|step| step.kind == Kind::Hire);
    &person.steps[latest_hire.unwrap_or(0)..]
}

pub fn times(person: &Person, kind: Kind, now: u64) -> Vec<u64> {
    let steps = person.pending(now).filter(|step| step.kind == kind);
    let mut times = Vec::from_iter(steps.map(|step| step.at));
    times.dedup();
    times
}

pub fn when(time: u64, now: u64) -> When {
    if time > now {
        When::At(time)
    } else {
        When::Now
    }
}

/// What makes a time a person's end. The earliest end wins, so earlier ones are withdrawn.
pub fn set_end(person: &Person, at: u64, now: u64) -> Vec<Change> {
    let (ends, id) = (times(person, Kind::End, now), || person.id.clone());
    let earlier = ends.iter().filter(|end| **end < at);
    let cancels = earlier.map(|end| Change::Cancel(id(), Kind::End, *end));
    let end = (!ends.contains(&at)).then(|| Change::End(id(), when(at, now)));
    cancels.chain(end).collect()
}

/// When the latest leave that starts by this time does so.
pub fn leave_start(person: &Person, time: u64) -> Option<u64> {
    let mut steps = employment(person).iter();
    Some(
        steps
            .rfind(|step| step.kind == Kind::Leave && step.at <= time)?
            .at,
    )
}

/// When the leave that starts at this time ends, if that is set.
pub fn return_from(person: &Person, leave: u64) -> Option<u64> {
    let mut later = employment(person).iter().filter(|step| step.at > leave);
    let next = later.find(|step| matches!(step.kind, Kind::Leave | Kind::Return))?;
    (next.kind == Kind::Return).then_some(next.at)
}

/// What makes the leave that starts at one time end at another.
pub fn set_return(person: &Person, leave: u64, at: u64, now: u64) -> Vec<Change> {
    let id = || person.id.clone();
    let end = Change::Return(id(), when(at, now));
    match return_from(person, leave) {
        None => vec![end],
        Some(set) if set == at || set <= now => Vec::new(),
        Some(set) => vec![Change::Cancel(id(), Kind::Return, set), end],
    }
}
