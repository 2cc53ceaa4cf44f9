//! Paying in, rebalancing and taking out.

use anyhow::Result;
use payrill_client::Address;
use payrill_client::savings::Claim;
use payrill_engine::savings::{self, Amount, show_blnd, sums};

use super::context::Context;
use crate::output::{self, short};
use crate::session::Session;

#[derive(clap::Args)]
#[group(skip)]
pub struct Receiver {
    /// Who gets the money [default: --source]
    #[arg(long, value_name = "ACCOUNT")]
    to: Option<String>,
}

#[derive(clap::Args)]
#[group(skip)]
pub struct Withdrawal {
    /// An amount, or `all` for whatever can be paid now
    amount: String,
    /// The least you will take if the pools cannot pay it all [default: the whole amount]
    #[arg(long, value_name = "AMOUNT")]
    min: Option<String>,
    #[command(flatten)]
    receiver: Receiver,
}

impl Receiver {
    fn address(&self, session: &Session) -> Result<Address> {
        self.to
            .as_deref()
            .map_or_else(|| session.source(), |name| session.address(name))
    }
}

pub fn deposit(
    Context {
        session,
        saver,
        consent,
    }: &Context,
    amount: &str,
) -> Result<()> {
    let token = session.token()?;
    let amount = token.parse(amount)?;
    session.carry_out(savings::deposit(
        &session.engine,
        saver,
        &token,
        amount,
        consent,
    )?)?;
    output::data(format_args!("Deposited {}.", token.show(amount)))
}

pub fn rebalance(
    Context {
        session,
        saver,
        consent,
    }: &Context,
) -> Result<()> {
    let (caller, asset) = (session.source()?, session.named_token()?);
    let plan = savings::rebalance(&session.engine, saver, &caller, asset, consent)?;
    print_each(session.carry_out(plan)?, |moved| moved.to_string())
}

pub fn preview(Context { session, saver, .. }: &Context) -> Result<()> {
    let allocations = savings::allocations(&session.engine, saver, session.named_token()?)?;
    print_each(allocations, |(token, allocation)| {
        let pools = allocation
            .pools
            .iter()
            .map(|(pool, target)| (pool.to_string(), *target));
        let rows = pools.chain([("idle".into(), allocation.idle)]);
        let rows = rows.map(|(place, target)| [place, token.show(target)]);
        output::table(&["Pool", ">Target"], rows)
    })
}

pub fn withdraw(
    Context {
        session,
        saver,
        consent,
    }: &Context,
    withdrawal: &Withdrawal,
) -> Result<()> {
    let (token, to) = (session.token()?, withdrawal.receiver.address(session)?);
    let amount = match withdrawal.amount.as_str() {
        "all" => Amount::All,
        text => Amount::Exactly(token.parse(text)?),
    };
    let least = withdrawal
        .min
        .as_deref()
        .map(|text| token.parse(text))
        .transpose()?;
    let plan = savings::withdraw(&session.engine, saver, &token, amount, least, &to, consent)?;
    let paid = token.show(session.carry_out(plan)?);
    output::data(format_args!("Withdrew {paid} to {}.", short(&to)))
}

pub fn claim(
    Context {
        session,
        saver,
        consent,
    }: &Context,
    receiver: &Receiver,
) -> Result<()> {
    let (token, to) = (session.token()?, receiver.address(session)?);
    let claimed = match session.carry_out(savings::claim(
        &session.engine,
        saver,
        &token,
        &to,
        consent,
    )?)? {
        Claim {
            earned: 0,
            rewards: 0,
        } => return output::data("There is nothing to claim."),
        Claim { earned, rewards: 0 } => token.show(earned),
        Claim { earned, rewards } => format!("{} and {}", token.show(earned), show_blnd(rewards)),
    };
    output::data(format_args!("Claimed {claimed} to {}.", short(&to)))
}

pub fn close(
    Context {
        session,
        saver,
        consent,
    }: &Context,
    receiver: &Receiver,
) -> Result<()> {
    let (to, named) = (receiver.address(session)?, session.named_token()?);
    let plan = savings::close(&session.engine, saver, &to, named.as_ref(), consent)?;
    let paid = sums(&session.carry_out(plan)?);
    output::data(format_args!(
        "Closed the account and sent {paid} to {}.",
        short(&to)
    ))
}

/// Prints what went well for each asset, and then fails if anything did not.
fn print_each<T>(
    outcomes: Vec<payrill_engine::Result<T>>,
    show: impl Fn(T) -> String,
) -> Result<()> {
    let mut errors = Vec::new();
    for outcome in outcomes {
        match outcome {
            Ok(done) => output::data(show(done))?,
            Err(error) => errors.push(error),
        }
    }
    output::fail_with(errors)
}
