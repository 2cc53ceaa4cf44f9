//! Changing one person.

use payrill_client::Address;
use payrill_client::salary::{CREDIT_REPEATED, Change, Kind, Person, Status, When};

use super::line::{describe_step, kind_word};
use super::team::Team;
use crate::engine::Engine;
use crate::error::Result;
use crate::names::check_name;
use crate::plan::Plan;
use crate::remedy::Remedy;
use crate::time::{DAY, rfc3339, show_time};
use crate::words::safe;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Edit {
    /// A new amount, a new address, or with both a hire.
    Set {
        amount: Option<i128>,
        receiver: Option<Address>,
    },
    /// Unpaid leave, perhaps with its return.
    Leave {
        until: Option<u64>,
    },
    Return,
    End,
}

/// Makes a change now, or at a later time. It yields whether anything had to be sent.
pub fn edit(
    engine: &Engine,
    team: &Team,
    caller: &Address,
    id: &str,
    edit: Edit,
    from: Option<u64>,
) -> Result<Plan<bool>> {
    // Today's date means its midnight, which has passed but is surely meant as now.
    ensure!(
        from.is_none_or(|from| from + DAY > team.now),
        Invalid("that date is past, and pay that has been earned cannot be changed"),
        Remedy::Bonus
    );
    let at = from.filter(|from| *from > team.now);
    let when = at.map_or(When::Now, When::At);
    let time = at.map_or("from now on".into(), |at| format!("from {}", show_time(at)));
    let (name, id) = (safe(id), check_name(id)?);
    if let Edit::Set {
        amount: Some(amount),
        receiver: Some(receiver),
    } = &edit
        && team
            .find_person(engine, &id)?
            .is_none_or(|one| one.status == Status::Ended)
    {
        let hire = Change::Hire(id, receiver.clone(), *amount, when);
        let question = format!(
            "Hire {name} at {} {time}, paid to {receiver}?",
            team.rate(*amount)
        );
        return plan(engine, team, caller, vec![hire], question);
    }

    let person = team.person(engine, &id)?;
    let has_ended = person.status == Status::Ended;
    ensure!(
        !has_ended || edit == Edit::End,
        Refused("{name} has left {}", team.title()),
        Remedy::Rehire
    );
    let (status, present_amount) = standing(&person, at.unwrap_or(team.now));
    let (mut changes, mut clauses) = (Vec::new(), Vec::new());
    match edit {
        Edit::Set { amount, receiver } => {
            if let Some(amount) = amount.filter(|amount| *amount != present_amount) {
                changes.push(Change::Amount(id.clone(), amount, when));
                let old = team.token.figure(present_amount);
                clauses.push(format!("{} in place of {old} {time}", team.rate(amount)));
            }
            if let Some(receiver) = receiver.filter(|receiver| *receiver != person.receiver) {
                ensure!(
                    receiver != person.named,
                    Refused(
                        "{name} moved their pay from that address, and only they can move it back"
                    )
                );
                clauses.push(format!("at {receiver} from now on"));
                changes.push(Change::Redirect(id, receiver));
            }
            plan(
                engine,
                team,
                caller,
                changes,
                format!("Pay {name} {}?", clauses.join(", and ")),
            )
        }
        Edit::Leave { until } => {
            ensure!(
                until.is_none_or(|until| until > at.unwrap_or(team.now)),
                Invalid("the leave must end after it starts")
            );
            changes.extend((status != Status::OnLeave).then(|| Change::Leave(id.clone(), when)));
            let is_set = |until| {
                person
                    .steps
                    .iter()
                    .any(|step| (step.kind, step.at) == (Kind::Return, until))
            };
            let until = until.filter(|until| !is_set(*until));
            changes.extend(until.map(|until| Change::Return(id, When::At(until))));
            let end = until.map_or(String::new(), |until| {
                format!(" until {}", show_time(until))
            });
            plan(
                engine,
                team,
                caller,
                changes,
                format!("Put {name} on unpaid leave {time}{end}?"),
            )
        }
        Edit::Return => {
            changes.extend((status == Status::OnLeave).then_some(Change::Return(id, when)));
            plan(
                engine,
                team,
                caller,
                changes,
                format!("Pay {name} again {time}?"),
            )
        }
        Edit::End if has_ended => Ok(Plan::done(caller, false)),
        Edit::End => {
            let changes = set_end(&person, at, team.now);
            plan(
                engine,
                team,
                caller,
                changes,
                format!("End {name}'s salary {time}?"),
            )
        }
    }
}

/// Whether a person is on leave at a time, and their amount then, as things stand.
pub(super) fn standing(person: &Person, time: u64) -> (Status, i128) {
    let latest_hire = person
        .steps
        .iter()
        .rposition(|step| step.kind == Kind::Hire);
    let steps = &person.steps[latest_hire.unwrap_or(0)..];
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

/// What makes a time, or now, a person's end. The earliest end wins, so earlier ones are withdrawn.
pub(super) fn set_end(person: &Person, at: Option<u64>, now: u64) -> Vec<Change> {
    let mut ends = pending_times(person, Kind::End, now);
    let is_set = at.is_some_and(|at| ends.contains(&at));
    ends.retain(|end| at.is_some_and(|at| *end < at));
    let id = || person.id.clone();
    let cancels = ends
        .into_iter()
        .map(|end| Change::Cancel(id(), Kind::End, end));
    cancels
        .chain((!is_set).then(|| Change::End(id(), at.map_or(When::Now, When::At))))
        .collect()
}

pub(super) fn pending_times(person: &Person, kind: Kind, now: u64) -> Vec<u64> {
    let steps = person.pending(now).filter(|step| step.kind == kind);
    let mut times = Vec::from_iter(steps.map(|step| step.at));
    times.dedup();
    times
}

/// Withdraws a person's pending changes of some kinds: all of them, or those at one time.
pub fn withdraw_pending(
    engine: &Engine,
    team: &Team,
    caller: &Address,
    id: &str,
    kinds: &[Kind],
    at: Option<u64>,
) -> Result<Plan<bool>> {
    let person = team.person(engine, id)?;
    let steps = person.pending(team.now);
    let steps = Vec::from_iter(
        steps.filter(|step| kinds.contains(&step.kind) && at.is_none_or(|at| at == step.at)),
    );
    let kinds = Vec::from_iter(kinds.iter().map(|kind| kind_word(*kind))).join(" or ");
    ensure!(
        !steps.is_empty(),
        NotFound("{} has no such pending {kinds}", safe(id))
    );
    let words = Vec::from_iter(steps.iter().map(|step| describe_step(step, &team.token)));
    let mut changes = Vec::new();
    for step in steps {
        let cancel = Change::Cancel(id.into(), step.kind, step.at);
        changes.extend((!changes.contains(&cancel)).then_some(cancel));
    }
    plan(
        engine,
        team,
        caller,
        changes,
        format!("Withdraw, for {}: {}?", safe(id), words.join("; ")),
    )
}

/// A bonus or back pay. A person can be given a reference only once, and by default it is
/// the day and the amount, so that repeating an interrupted credit does not pay it twice.
pub fn credit(
    engine: &Engine,
    team: &Team,
    caller: &Address,
    id: &str,
    amount: i128,
    reference: Option<&str>,
) -> Result<Plan<bool>> {
    let (name, shown) = (safe(id), team.token.show(amount));
    let today = format!("{} {amount}", &rfc3339(team.now)[..10]);
    let credit = Change::Credit(
        team.person(engine, id)?.id,
        amount,
        check_name(reference.unwrap_or(&today))?,
    );
    let question = format!("Credit {name} with {shown}? It cannot be taken back.");
    let mut plan = match plan(engine, team, caller, vec![credit], question) {
        Err(error) if error.contract_code() == Some(CREDIT_REPEATED) => {
            let which = reference.map_or(format!("{shown} today"), |text| format!("`{text}`"));
            return Err(error!(
                Refused("{name} has already been credited with {which}"),
                Remedy::NameCredit
            ));
        }
        plan => plan?,
    };
    if amount > team.state.reclaimable {
        let unearned = team.token.show(team.state.reclaimable);
        let warning = format!("the team has only {unearned} to spare, so this puts it in arrears");
        plan.summary.warnings.push(warning.into());
    }
    Ok(plan)
}

fn plan(
    engine: &Engine,
    team: &Team,
    caller: &Address,
    changes: Vec<Change>,
    question: String,
) -> Result<Plan<bool>> {
    if changes.is_empty() {
        return Ok(Plan::done(caller, false));
    }
    let call = team.contract.change(caller, team.state.id, &changes);
    let mut plan = Plan::call(caller, call.authorising_only(Vec::new())).tried(engine)?;
    for change in &changes {
        if let Change::Hire(_, receiver, ..) | Change::Redirect(_, receiver) = change {
            engine.require_spender(&team.token, receiver)?;
            let obstacle = engine.obstacle(&team.token, receiver, 1)?;
            plan.summary
                .warnings
                .extend(obstacle.map(|why| format!("{why}. Their pay will wait").into()));
        }
    }
    Ok(plan.asking(question).map(|_, ()| Ok(true)))
}
