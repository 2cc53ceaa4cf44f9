//! The plan that makes a team match a sheet.
//!
//! It is worked out from the ledger alone, and each person's changes go in one transaction.
//! So an interrupted sync is finished by the next, and a finished one leaves nothing to send.

use std::collections::{HashMap, HashSet};

use payrill_client::salary::{MAX_AMOUNT, Period, Person, Salary, Status};
use payrill_sheet::Payroll;

use super::batches::{Batches, Effort};
use super::difference::{Difference, Timing, Wanted};
use super::pace::{convert, is_stated_by, show_period};
use super::review;
use super::team::{Team, TeamName};
use super::teams::Noted;
use crate::amount::{Currency, sum, xlm_ceil};
use crate::engine::Engine;
use crate::error::Result;
use crate::findings::Findings;
use crate::names::check_name;
use crate::plan::{Plan, Summary};
use crate::remedy::{Remark, Remedy};
use crate::time::{DAY, show_pace, show_time};
use crate::words::{count, list};

/// The contract's own bound. Checked here too, so that no sync stops halfway at a bad row.
const MAX_NOTICE: u64 = 10 * 366 * DAY;

/// A sheet of everyone who should be employed, and how to read it.
#[derive(Clone, Debug)]
pub struct Roster {
    pub sheet: Payroll,
    pub token: Currency,
    /// What its amounts are for. By default the month, but that is assumed of no other team.
    pub period: Option<Period>,
    /// When hires, new amounts and leavers take effect. By default, or if it is past, now.
    pub from: Option<u64>,
    pub allow_leavers: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Synced {
    /// "2 hires, 1 raise".
    pub changes: String,
    pub effort: Effort,
}

/// The plan is empty if the team matches already.
pub fn sync(engine: &Engine, name: &TeamName, roster: &Roster) -> Result<Plan<Synced>> {
    check_name(&name.name)?;
    let (team, token) = (Team::find(engine, name)?, &roster.token);
    let contract = match &team {
        Some(team) => team.contract.clone(),
        None => Salary(engine.contract("salary")?),
    };
    let period = period_of(team.as_ref(), roster)?;
    let mut warnings = Vec::from_iter(engine.check_sheet(&roster.sheet, token)?);
    let now = engine.now()?;
    let timing = Timing {
        now,
        from: roster.from.map(|from| from.max(now)),
    };
    let rows = rows(roster, &contract, period, now)?;
    let people = team
        .as_ref()
        .map_or(Ok(Vec::new()), |team| team.people(engine))?;
    let by_id: HashMap<_, _> = people.iter().map(|person| (&*person.id, person)).collect();
    let in_sheet: HashSet<_> = rows.iter().map(|row| &row.id).collect();
    let absent = Vec::from_iter(
        people
            .iter()
            .filter(|person| !in_sheet.contains(&person.id)),
    );
    let differences = differences(&rows, &absent, &by_id, timing)?;
    check_leavers(&differences, roster)?;

    let kept = rows
        .iter()
        .filter_map(|row| review::kept(row, by_id.get(&*row.id)?, token, now));
    let kept = Vec::from_iter(kept);
    if !kept.is_empty() {
        engine.note(format!(
            "the sheet does not undo these:\n{}",
            list(kept.iter())
        ));
    }
    let leavers: HashSet<_> = differences
        .iter()
        .filter(|one| one.is_leaver)
        .map(|one| &*one.id)
        .collect();
    let leaving = absent
        .iter()
        .filter(|person| !leavers.contains(&*person.id));
    let leaving = Vec::from_iter(leaving.filter_map(|person| review::leaving(person, now)));
    if !leaving.is_empty() {
        let text = format!(
            "these are not in the sheet, and keep their last day:\n{}",
            list(leaving.iter())
        );
        engine.warn(Remark::new(text, Remedy::EndSooner));
    }
    let changes = review::tally(&differences);
    if differences.is_empty() {
        let effort = Effort::default();
        return Ok(Plan::done(&name.employer, Synced { changes, effort }));
    }

    let to_new_address = differences.iter().filter(|one| one.names_an_address());
    let receivers = Vec::from_iter(to_new_address.map(|one| (&*one.id, &one.receiver, one.amount)));
    warnings.extend(engine.check_receivers(token, &receivers)?);
    warnings.extend(review::rehires(&differences));
    warnings.extend(review::started_lately(&rows, &differences, timing));
    warnings.extend(roster.from.filter(|from| from + DAY < now).map(|from| {
        let text = format!(
            "{} is past, so these changes take effect now",
            show_time(from)
        );
        Remark::new(text, Remedy::Bonus)
    }));
    let cost_before = team.as_ref().map_or(0, |team| team.state.cost);
    let cost_after = cost_after(&rows, &by_id, &leavers, timing)?;
    let mut facts = vec![(
        "Team",
        name.name.clone() + if team.is_none() { " (new)" } else { "" },
    )];
    facts.extend(engine.whereabouts(&name.employer, token));
    facts.extend([
        ("Changes", changes.clone()),
        (
            "Cost before",
            format!("{} {}", token.show(cost_before), show_period(period)),
        ),
        (
            "Cost after",
            format!("{} {}", token.show(cost_after), show_period(period)),
        ),
    ]);

    let opening = team.is_none().then(|| (token.address().clone(), period));
    let people = differences.iter().map(|one| one.changes.clone()).collect();
    let (plan, estimate) = Batches::new(contract, name, opening, people)?.plan(engine)?;
    engine.require_xlm(&name.employer, 0, estimate.network_fee.into())?;
    facts.extend([
        (
            "Fees",
            format!(
                "about {} to the network",
                xlm_ceil(estimate.network_fee.into())
            ),
        ),
        ("Transactions", estimate.transactions.to_string()),
        ("Time", show_pace(estimate.transactions)),
    ]);
    let summary = Summary {
        table: Some(review::table(&differences, token)),
        facts,
        warnings,
        question: Some("Make these changes?".into()),
    };
    let employer = name.employer.clone();
    Ok(plan.described(summary).map(move |engine, effort| {
        Noted::Tended.add(engine, &employer);
        Ok(Synced { changes, effort })
    }))
}

/// The team's period, once the sheet is known to fit it.
fn period_of(team: Option<&Team>, roster: &Roster) -> Result<Period> {
    let period = team
        .map(|team| team.state.period)
        .or(roster.period)
        .unwrap_or(Period::Month);
    let asked = roster.period.unwrap_or(Period::Month);
    ensure!(
        roster.period.is_some() || period == asked,
        Invalid(
            "the team's amounts are paid {}, and nothing says that the sheet's are",
            show_period(period)
        ),
        Remedy::NamePeriod
    );
    if let Some(stated) = roster.sheet.period {
        ensure!(
            is_stated_by(asked, stated),
            Invalid(
                "the sheet's amounts are for {stated}, but would be paid {}",
                show_period(asked)
            ),
            Remedy::NamePeriod
        );
    }
    if let Some(team) = team {
        ensure!(
            team.state.token == *roster.token.address(),
            Refused(
                "{} pays in {}, not {}",
                team.title(),
                team.token.symbol,
                roster.token.symbol
            ),
            Remedy::NameTeam
        );
        ensure!(
            convert(0, asked, period).is_some(),
            Refused(
                "{} is paid {}, not {}",
                team.title(),
                show_period(period),
                show_period(asked)
            ),
            Remedy::NameTeam
        );
    }
    Ok(period)
}

fn rows(roster: &Roster, contract: &Salary, period: Period, now: u64) -> Result<Vec<Wanted>> {
    let (mut rows, mut faults) = (Vec::new(), Findings::default());
    for line in &roster.sheet.lines {
        let row = || {
            let receiver = line
                .receiver
                .parse()
                .map_err(|_| "its receiver is not an address")?;
            if [&contract.0, roster.token.address()].contains(&&receiver) {
                return Err(
                    "its receiver is the token or the salary contract, where the money would be lost",
                );
            }
            let amount = convert(line.amount, roster.period.unwrap_or(period), period);
            let amount = amount.ok_or(
                "the team is paid by the month, and a twelfth of this amount is not exact",
            )?;
            if amount > MAX_AMOUNT {
                return Err("its amount is above 10^30 of the token's smallest unit");
            }
            // A last day is paid in full.
            let end = line
                .end
                .map(|end| end + if line.end_is_day { DAY } else { 0 });
            if [line.start, end, roster.from]
                .into_iter()
                .flatten()
                .any(|time| time > now + MAX_NOTICE)
            {
                return Err("it has a date that is more than ten years ahead");
            }
            Ok(Wanted {
                number: line.row,
                id: line.id.clone(),
                receiver,
                amount,
                start: line.start,
                end,
            })
        };
        match row() {
            Ok(row) => rows.push(row),
            Err(fault) => faults.add(Some(line.row), &line.id, fault),
        }
    }
    faults.refuse("these rows cannot be paid")?;
    Ok(rows)
}

/// Leavers come first, so that an interrupted sync never pays both a person and their replacement.
fn differences(
    rows: &[Wanted],
    absent: &[&Person],
    by_id: &HashMap<&str, &Person>,
    timing: Timing,
) -> Result<Vec<Difference>> {
    let mut differences =
        Vec::from_iter(absent.iter().map(|one| Difference::for_absent(one, timing)));
    let mut faults = Findings::default();
    for row in rows {
        match Difference::for_row(row, by_id.get(&*row.id).copied(), timing) {
            Ok(difference) => differences.push(difference),
            Err(fault) => faults.add(Some(row.number), &row.id, fault),
        }
    }
    faults.refuse("these rows cannot be followed")?;
    differences.retain(|one| !one.changes.is_empty());
    differences.sort_by_key(|one| !one.is_leaver);
    Ok(differences)
}

fn check_leavers(differences: &[Difference], roster: &Roster) -> Result<()> {
    let unpaid: HashSet<_> = roster
        .sheet
        .unpaid
        .iter()
        .filter_map(|row| row.id.as_ref())
        .collect();
    let leavers = differences.iter().filter(|one| one.is_leaver).map(|one| {
        let why = if unpaid.contains(&one.id) {
            ", as their row is paid nothing"
        } else {
            ""
        };
        format!("{}: {}{why}", one.id, one.describe(&roster.token))
    });
    let leavers = Vec::from_iter(leavers);
    ensure!(
        leavers.is_empty() || roster.allow_leavers,
        Refused(
            "the sheet would end the salary of {}:\n{}",
            count(leavers.len(), "person"),
            list(leavers.iter())
        ),
        Remedy::AllowLeavers
    );
    Ok(())
}

/// What those who stay cost once every start and new amount has come. Leave is taken to go on.
fn cost_after(
    rows: &[Wanted],
    by_id: &HashMap<&str, &Person>,
    leavers: &HashSet<&str>,
    timing: Timing,
) -> Result<i128> {
    let stays = |row: &&Wanted| {
        let is_on_leave = by_id
            .get(&*row.id)
            .is_some_and(|person| person.status == Status::OnLeave);
        !is_on_leave && !leavers.contains(&*row.id) && row.end.is_none_or(|end| end > timing.time())
    };
    sum(rows.iter().filter(stays).map(|row| row.amount))
}
