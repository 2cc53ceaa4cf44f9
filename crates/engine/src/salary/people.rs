//! Changing one person.

use payrill_client::Address;
use payrill_client::salary::{CREDIT_REPEATED, Change, Kind, Person, Status, Step};

use super::line::{describe_step, kind_word};
use super::pending::{self, leave_start, return_from, set_end, set_return, standing};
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
    let (now, name, id) = (team.now, safe(id), check_name(id)?);
    let at = from.unwrap_or(now).max(now);
    let when = pending::when(at, now);
    let time = if at > now {
        format!("from {}", show_time(at))
    } else {
        "from now on".into()
    };
    let person = team.find_person(engine, &id)?;
    if let (
        Edit::Set {
            receiver: Some(receiver),
            ..
        },
        Some(person),
    ) = (&edit, &person)
    {
        require_not_moved_from(person, receiver)?;
    }
    let employed = person.filter(|person| person.status != Status::Ended);
    let (changes, question) = match (edit, employed) {
        (
            Edit::Set {
                amount: Some(amount),
                receiver: Some(receiver),
            },
            None,
        ) => {
            let question = format!(
                "Hire {name} at {} {time}, paid to {receiver}?",
                team.rate(amount)
            );
            (vec![Change::Hire(id, receiver, amount, when)], question)
        }
        (edit, None) => {
            team.person(engine, &id)?;
            ensure!(
                edit == Edit::End,
                Refused("{name} has left {}", team.title()),
                Remedy::Rehire
            );
            return Ok(Plan::done(caller, false));
        }
        (Edit::Set { amount, receiver }, Some(person)) => {
            let (mut changes, mut clauses, old) = (Vec::new(), Vec::new(), standing(&person, at).1);
            if let Some(amount) = amount.filter(|amount| *amount != old) {
                changes.push(Change::Amount(id.clone(), amount, when));
                clauses.push(format!(
                    "{} in place of {} {time}",
                    team.rate(amount),
                    team.token.figure(old)
                ));
            }
            if let Some(receiver) = receiver.filter(|receiver| *receiver != person.named) {
                clauses.push(format!("at {receiver} from now on"));
                changes.push(Change::Redirect(id, receiver));
            }
            (changes, format!("Pay {name} {}?", clauses.join(", and ")))
        }
        (Edit::Leave { until }, Some(person)) => {
            ensure!(
                until.is_none_or(|until| until > at),
                Invalid("the leave must end after it starts")
            );
            let is_new = standing(&person, at).0 != Status::OnLeave;
            let mut changes = Vec::from_iter(is_new.then_some(Change::Leave(id, when)));
            changes.extend(
                until
                    .into_iter()
                    .flat_map(|until| set_return(&person, at, until, now)),
            );
            let end = until.map_or(String::new(), |until| {
                format!(" until {}", show_time(until))
            });
            (changes, format!("Put {name} on unpaid leave {time}{end}?"))
        }
        (Edit::Return, Some(person)) => {
            let is_back = standing(&person, now).0 != Status::OnLeave;
            let leave = leave_start(&person, at).filter(|leave| *leave > now || !is_back);
            let changes = leave.map(|leave| set_return(&person, leave, at, now));
            (
                changes.unwrap_or_default(),
                format!("Pay {name} again {time}?"),
            )
        }
        (Edit::End, Some(person)) => (
            set_end(&person, at, now),
            format!("End {name}'s salary {time}?"),
        ),
    };
    plan(engine, team, caller, changes, question)
}

/// The contract would go on paying the address that they moved to.
fn require_not_moved_from(person: &Person, address: &Address) -> Result<()> {
    ensure!(
        *address != person.named || *address == person.receiver,
        Refused(
            "{} moved their pay from that address to {}: name that one, or a new one",
            safe(&person.id),
            person.receiver
        )
    );
    Ok(())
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
    let is_meant = |step: &&Step| kinds.contains(&step.kind) && at.is_none_or(|at| at == step.at);
    let mut steps = Vec::from_iter(person.pending(team.now).filter(is_meant).copied());
    // Left behind, a leave's return would cut a later leave short.
    let leaves = steps.iter().filter(|step| step.kind == Kind::Leave);
    let returns = Vec::from_iter(leaves.filter_map(|leave| return_from(&person, leave.at)));
    steps.extend(returns.into_iter().map(|at| Step {
        at,
        kind: Kind::Return,
        amount: None,
    }));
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
        let warning = format!(
            "the team has only {unearned} to spare, and this is paid before anyone's later salary"
        );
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
