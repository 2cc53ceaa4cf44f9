//! A person's pay, from streams and salaries alike.

use std::collections::BTreeSet;

use payrill_client::Address;
use payrill_client::salary::{self as contract, MAX_SPLITS, Payout};
use payrill_client::streaming::Split;

use crate::amount::{Currency, WHOLE_BPS};
use crate::engine::Engine;
use crate::error::Result;
use crate::plan::Plan;
use crate::remedy::{Remark, Remedy};
use crate::salary::{self, Salaried};
use crate::search::Search;
use crate::streams::{self, Found, run_names, title};
pub use crate::withdrawal::Withdrawal;

/// Whose pay to find. Whatever else is given narrows the search.
#[derive(Clone, Debug)]
pub struct Query {
    pub person: Address,
    /// The sender of a stream, or the employer. With it, salaries of any age are found.
    pub sender: Option<Address>,
    pub run: Option<String>,
    pub team: Option<String>,
    /// A row's id in a run, or a person's in a team.
    pub id: Option<String>,
}

#[derive(Clone, Debug)]
pub enum Source {
    Stream(Box<Found>),
    Salary(Box<Salaried>),
}

impl Source {
    pub fn title(&self) -> String {
        match self {
            Self::Stream(found) => title(&found.stream),
            Self::Salary(salaried) => salaried.title(),
        }
    }
}

impl From<Found> for Source {
    fn from(found: Found) -> Self {
        Self::Stream(found.into())
    }
}

pub fn find(engine: &Engine, query: &Query) -> Result<Vec<Source>> {
    let (me, sender) = (&query.person, query.sender.as_ref());
    let [run, team, id] = [&query.run, &query.team, &query.id].map(Option::as_deref);
    let (mut search, mut found) = (Search::new(engine), Vec::new());
    if team.is_none() {
        let streams = streams::search::paying(engine, &mut search, me, sender, run, id)?;
        found.extend(streams.into_iter().map(Source::from));
    }
    if run.is_none() {
        let salaries = salary::receiver::find(engine, &mut search, me, sender, team, id)?;
        found.extend(salaries.into_iter().map(|one| Source::Salary(one.into())));
    }
    // A search can miss an employer, and the receiver must not take that for having no pay.
    if run.or(team).is_none() || (found.is_empty() && sender.is_none()) {
        let text = format!("found {} among {}", origins(&found), search.scope());
        engine.note(Remark::new(text, Remedy::NameRun));
    }
    Ok(found)
}

/// "the run `june` and the team `default`".
pub fn origins(sources: &[Source]) -> String {
    let (mut runs, mut teams) = (Vec::new(), BTreeSet::new());
    for source in sources {
        match source {
            Source::Stream(found) => runs.push(found.run()),
            Source::Salary(salaried) => drop(teams.insert(salaried.team.title())),
        }
    }
    let runs = (!runs.is_empty()).then(|| run_names(runs));
    let all = runs
        .into_iter()
        .chain(teams)
        .reduce(|all, next| format!("{all} and {next}"));
    all.unwrap_or("no pay".into())
}

/// Takes an amount from each source, or else all that is due. Anyone can pay anyone, so one that
/// fails holds up no other. One with nothing due yields nothing.
pub fn withdraw(
    engine: &Engine,
    me: &Address,
    sources: &[Source],
    amount: Option<&str>,
) -> Result<Plan<Vec<Result<Option<Withdrawal>>>>> {
    let plans = sources.iter().map(|source| match source {
        Source::Stream(found) => streams::receiver::withdraw(engine, me, found, amount),
        Source::Salary(salaried) => salary::receiver::withdraw(engine, me, salaried, amount),
    });
    Ok(Plan::all(me, plans.collect::<Result<_>>()?))
}

/// Names a new receiver.
pub fn transfer(engine: &Engine, me: &Address, source: &Source, to: &Address) -> Result<Plan<()>> {
    let title = source.title();
    let (token, call, question) = match source {
        Source::Stream(found) => (
            &engine.token_or_units(&found.stream.terms.token)?,
            found.contract.change_recipient(me, &found.stream.id, to),
            format!("Pay {title} to {to} from now on?"),
        ),
        Source::Salary(salaried) => {
            let Salaried { team, person } = &**salaried;
            let call = team.contract.move_pay(me, team.state.id, &person.id, to);
            (
                &team.token,
                call,
                format!("Move the pay of {title}, earned and to come, to {to}?"),
            )
        }
    };
    engine.require_spender(token, to)?;
    let mut plan = Plan::call(me, call.authorising_only(Vec::new())).tried(engine)?;
    plan.summary
        .warnings
        .extend(engine.obstacle(token, to, 1)?.map(Remark::from));
    if let Source::Stream(found) = source {
        plan.summary
            .warnings
            .extend(streams::receiver::on_transfer(engine, me, found, token)?);
    }
    Ok(plan.asking(question))
}

/// How a person takes their pay in one token.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Choices {
    pub of_streams: Option<Split>,
    /// Absent if the deployment has no salaries.
    pub of_salaries: Option<Payout>,
}

pub fn choices(engine: &Engine, me: &Address, token: &Currency) -> Result<Choices> {
    Ok(Choices {
        of_streams: streams::receiver::split(engine, me, token)?,
        of_salaries: salary::receiver::payout(engine, me, token)?,
    })
}

/// Sends shares of each payout to other addresses: up to four of a salary's, and the first of a stream's.
pub fn set_splits(
    engine: &Engine,
    me: &Address,
    token: &Currency,
    splits: &[Split],
) -> Result<Plan<()>> {
    let shares = splits.iter().map(|split| split.share_bps);
    ensure!(
        splits.len() <= MAX_SPLITS,
        Invalid("pay can be split to at most {MAX_SPLITS} addresses")
    );
    ensure!(
        shares.clone().all(|share| share > 0),
        Invalid("a share must be above zero")
    );
    ensure!(
        shares.sum::<u32>() <= WHOLE_BPS,
        Invalid("the shares add up to more than 100%")
    );
    let mut warnings = Vec::new();
    for Split { to, .. } in splits {
        engine.require_spender(token, to)?;
        let obstacle = engine.obstacle(token, to, 1)?;
        warnings
            .extend(obstacle.map(|why| format!("{why}. You get its share until it can.").into()));
    }
    warnings
        .extend((splits.len() > 1).then(|| "a stream has one split, and takes the first".into()));
    let of_salaries = salary::receiver::change_payout(engine, me, token, |payout| {
        let split = |&Split { ref to, share_bps }| contract::Split {
            to: to.clone(),
            share_bps,
        };
        payout.splits = splits.iter().map(split).collect();
    })?;
    let mut plan =
        streams::receiver::set_split(engine, me, token, splits.first())?.and(of_salaries);
    plan.summary.warnings = warnings;
    Ok(plan)
}

/// Lets anyone, such as a keeper, send a person their salaries in a token while they still earn.
pub fn set_automatic(
    engine: &Engine,
    me: &Address,
    token: &Currency,
    is_on: bool,
) -> Result<Plan<()>> {
    engine.contract("salary")?;
    salary::receiver::change_payout(engine, me, token, |payout| payout.pushable = is_on)
}
