//! `payrill vault refund`.

use anyhow::{Result, bail, ensure};
use payrill_client::token::Obstacle;
use payrill_client::vault::{Contribution, MAX_BATCH};
use payrill_client::{Address, Packer, Signer};

use super::describe;
use super::goal::{Goal, alone};
use crate::output;
use payrill_engine::amount;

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

pub fn run(goal: &Goal, args: &Args) -> Result<()> {
    let state = goal.campaign.state;
    if !state.is_refundable() {
        let (title, state) = (goal.title(), describe::state(state));
        let is_running = goal.session.now()? < goal.campaign.terms.deadline;
        ensure!(
            !is_running,
            "{title} is {state}: `payrill vault withdraw` takes a pledge back"
        );
        bail!("{title} is {state}, so it gives no refunds");
    }
    let signer = goal.session.signer()?;
    match &args.contributor {
        Some(name) => refund_one(goal, &signer, &goal.session.address(name)?),
        None if args.all => refund_all(goal, &signer),
        None => refund_one(goal, &signer, &signer.address()),
    }
}

fn refund_one(goal: &Goal, signer: &Signer, to: &Address) -> Result<()> {
    let due = goal.pledge_of(to)?.refundable;
    let paid = goal.pay_out(signer, goal.vault.refund(goal.id, to), (to, due))?;
    output::data(format_args!("Refunded {} to {to}.", goal.token.show(paid)))
}

fn refund_all(goal: &Goal, signer: &Signer) -> Result<()> {
    if goal.campaign.balance == goal.campaign.bonus_due {
        return output::data("There is nothing left to refund.");
    }
    // One who became able to receive after a batch's simulation would make it fail.
    let payable = with_obstacles(goal)?.into_iter();
    let payable = payable.filter_map(|(one, obstacle)| obstacle.is_none().then_some(one));
    let mut paid = push(goal, signer, &payable.collect::<Vec<_>>())?;
    paid.retain(|amount| *amount > 0);
    let people = output::count(paid.len(), "contributor");
    let total = goal.token.show(amount::sum(paid)?);
    output::data(format_args!("Refunded {total} to {people}."))?;
    report_skipped(goal)
}

/// Sends the refunds in as few transactions as fit, and returns what each was paid.
fn push(goal: &Goal, signer: &Signer, waiting: &[Contribution]) -> Result<Vec<i128>> {
    let (client, source) = (&goal.session.engine.client, signer.address());
    let call = |batch: &[Contribution]| {
        let contributors: Vec<_> = batch.iter().map(|one| one.contributor.clone()).collect();
        alone(goal.vault.refund_batch(goal.id, &contributors))
    };
    let (mut packer, mut rest, mut paid) = (Packer::new(MAX_BATCH), waiting, Vec::new());
    while !rest.is_empty() {
        let (count, prepared) = packer.pack(client, &source, rest, call)?;
        let is_skipped = |(one, paid): (&Contribution, &i128)| one.refundable > 0 && *paid == 0;
        if !rest.iter().zip(&prepared.value).all(is_skipped) {
            paid.extend(client.submit(signer, prepared)?.value);
        }
        rest = &rest[count..];
    }
    Ok(paid)
}

fn report_skipped(goal: &Goal) -> Result<()> {
    let after = goal.reread()?;
    if after.balance == after.bonus_due {
        return Ok(());
    }
    let lines = with_obstacles(goal)?.into_iter().map(|(one, obstacle)| {
        let why = obstacle.map_or("the token did not deliver".into(), |why| why.to_string());
        let owed = goal.token.show(one.refundable);
        format!("{} is owed {owed}: {why}", one.contributor)
    });
    let heading = "These could not be paid, and keep their claims:";
    output::data(format_args!("{heading}\n{}", output::list(lines)))
}

/// Everyone still to be refunded, with what is known to stand in their way.
fn with_obstacles(goal: &Goal) -> Result<Vec<(Contribution, Option<Obstacle>)>> {
    let waiting = goal.outstanding()?;
    let payments = waiting.iter().map(|one| (&one.contributor, one.refundable));
    let obstacles = goal.obstacles(&payments.collect::<Vec<_>>());
    Ok(waiting.into_iter().zip(obstacles).collect())
}
