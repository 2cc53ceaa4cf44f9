//! The owner's choice of pools and ratios.

use anyhow::{Context as _, Result};
use payrill_engine::amount::{parse_percent, show_percent};
use payrill_engine::oracle::{identify, kind_name};
use payrill_engine::savings;

use super::context::Context;
use crate::output::{self, short};

#[derive(clap::Subcommand)]
pub enum Command {
    /// List the accepted pools, without calling any of them
    List,
    #[command(flatten)]
    Change(Change),
}

#[derive(clap::Subcommand)]
pub enum Change {
    /// Let --token go to a pool; accepting one again writes off its losses
    Accept { pool: String },
    /// Stop calling a pool that breaks the account's calls; what it holds stays yours
    LeaveOut { pool: String },
    /// Use a pool that was left out again
    Resume { pool: String },
    /// Take everything out of a pool and drop it
    Remove { pool: String },
}

#[derive(clap::Args)]
#[group(required = true, multiple = false)]
pub struct Ratios {
    /// A pool and its share, such as C…=60; what is left stays idle
    #[arg(value_name = "POOL=PERCENT")]
    ratios: Vec<String>,
    /// Go back to the risk profile
    #[arg(long)]
    clear: bool,
}

pub fn change(
    Context {
        session,
        saver,
        consent,
    }: &Context,
    change: &Change,
) -> Result<()> {
    let (Change::Accept { pool }
    | Change::LeaveOut { pool }
    | Change::Resume { pool }
    | Change::Remove { pool }) = change;
    let (engine, asset, pool) = (&session.engine, &session.token_id()?, &session.pool(pool)?);
    let (plan, done) = match change {
        Change::Accept { .. } => {
            let pool = identify(engine, pool, &session.token()?)?;
            (
                savings::accept_pool(engine, saver, &pool, consent)?,
                "Accepted",
            )
        }
        Change::LeaveOut { .. } => (savings::leave_out(saver, asset, pool, true), "Left out"),
        Change::Resume { .. } => (savings::leave_out(saver, asset, pool, false), "Resumed"),
        Change::Remove { .. } => (
            savings::remove_pool(engine, saver, asset, pool, consent)?,
            "Emptied and removed",
        ),
    };
    session.carry_out(plan)?;
    output::data(format_args!("{done} {}.", short(pool)))
}

pub fn distribute(
    Context {
        session,
        saver,
        consent,
    }: &Context,
    args: &Ratios,
) -> Result<()> {
    let token = session.token()?;
    if args.clear {
        session.carry_out(savings::clear_ratios(saver, token.address()))?;
        return output::data("The risk profile applies again from the next rebalance.");
    }
    let ratio = |text: &String| {
        let (pool, percent) = text
            .split_once('=')
            .context("a ratio is written POOL=PERCENT")?;
        Ok((session.pool(pool)?, parse_percent(percent)?))
    };
    let ratios = args.ratios.iter().map(ratio).collect::<Result<Vec<_>>>()?;
    let plan = savings::set_ratios(&session.engine, saver, &token, &ratios, consent)?;
    output::data(session.carry_out(plan)?)
}

pub fn list(Context { session, saver, .. }: &Context) -> Result<()> {
    let pools = session.engine.read(saver.account.get_pools())?;
    if pools.is_empty() {
        return output::data("No pools.");
    }
    let rows = pools.into_iter().map(|accepted| {
        [
            accepted.pool.address.to_string(),
            kind_name(&accepted.pool.kind).into(),
            accepted.pool.asset.to_string(),
            accepted.ratio.map_or("by profile".into(), show_percent),
            match (accepted.left_out, accepted.inherited) {
                (true, _) => "left out",
                (_, true) => "inherited: accept it to use it",
                _ => "in use",
            }
            .into(),
        ]
    });
    output::data(output::table(
        &["Pool", "Kind", "Asset", ">Share", "State"],
        rows,
    ))
}

pub fn forget_token(Context { session, saver, .. }: &Context) -> Result<()> {
    let asset = session.token_id()?;
    session.carry_out(savings::forget_token(saver, &asset))?;
    output::data(format_args!(
        "Forgot {}. Any of it that is left can still be withdrawn.",
        short(&asset)
    ))
}
