//! `payrill vault refund`.

use anyhow::Result;
use payrill_client::Address;
use payrill_engine::amount::sum;
use payrill_engine::vault::{self, Goal, Refund, Unpaid};

use crate::output;
use crate::session::Session;

#[derive(clap::Args)]
#[group(skip)]
pub struct Args {
    /// Send this contributor their refund [default: you]
    #[arg(long, value_name = "ADDRESS", conflicts_with = "all")]
    contributor: Option<String>,
    /// Send everyone their refund; whoever cannot receive keeps the claim
    #[arg(long)]
    all: bool,
}

pub fn run(session: &Session, goal: &Goal, args: &Args) -> Result<()> {
    match &args.contributor {
        Some(name) => refund_one(session, goal, &session.address(name)?),
        None if args.all => refund_all(session, goal),
        None => refund_one(session, goal, &session.source()?),
    }
}

fn refund_one(session: &Session, goal: &Goal, to: &Address) -> Result<()> {
    let plan = vault::refund(&session.engine, goal, &session.source()?, to)?;
    let Refund { paid, still_owed } = session.carry_out(plan)?;
    output::data(format_args!("Refunded {} to {to}.", goal.token.show(paid)))?;
    if still_owed > 0 {
        let rest = goal.token.show(still_owed);
        output::data(format_args!(
            "{rest} is still owed: repeat this to send it."
        ))?;
    }
    Ok(())
}

fn refund_all(session: &Session, goal: &Goal) -> Result<()> {
    let plan = vault::refund_all(&session.engine, goal, &session.source()?)?;
    let refunds = session.carry_out(plan)?;
    if !refunds.paid.is_empty() {
        let people = output::count(refunds.paid.len(), "contributor");
        let total = goal.token.show(sum(refunds.paid)?);
        output::data(format_args!("Refunded {total} to {people}."))?;
    } else if refunds.unpaid.is_empty() && refunds.interruption.is_none() {
        output::data("There is nothing left to refund.")?;
    }
    if !refunds.unpaid.is_empty() {
        let lines = refunds.unpaid.iter().map(|one| claim_kept(goal, one));
        let heading = "These could not be paid, and keep their claims:";
        output::data(format_args!("{heading}\n{}", output::list(lines)))?;
    }
    output::fail_with(Vec::from_iter(refunds.interruption))
}

fn claim_kept(goal: &Goal, one: &Unpaid) -> String {
    let why = one.obstacle.map(|why| why.to_string());
    let why = why.as_deref().unwrap_or("the token did not deliver");
    let owed = goal.token.show(one.contribution.refundable);
    format!("{} is owed {owed}: {why}", one.contribution.contributor)
}
