//! The owner's choice of pools and ratios.

use anyhow::{Context, Result};
use payrill_engine::amount::{parse_percent, show_percent};

use super::money::describe;
use super::saver::Saver;
use crate::oracle::{identify, kind_name, pool_address};
use crate::output::{self, short};

#[derive(clap::Subcommand)]
pub enum Command {
    /// List the accepted pools, without calling any of them
    List,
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

pub fn run(saver: &Saver, command: &Command) -> Result<()> {
    let Saver { session, account } = saver;
    // These read nothing of the token, which may be what is broken.
    let place = |pool| anyhow::Ok((session.token_id()?, pool_address(session, pool)?));
    let (pool, call, done) = match command {
        Command::List => return list(saver),
        Command::Accept { pool } => {
            let pool = identify(session, pool)?;
            (pool.address.clone(), account.accept_pool(&pool), "Accepted")
        }
        Command::LeaveOut { pool } => {
            let (asset, pool) = place(pool)?;
            (
                pool.clone(),
                account.set_left_out(&asset, &pool, true),
                "Left out",
            )
        }
        Command::Resume { pool } => {
            let (asset, pool) = place(pool)?;
            (
                pool.clone(),
                account.set_left_out(&asset, &pool, false),
                "Resumed",
            )
        }
        Command::Remove { pool } => {
            let (asset, pool) = place(pool)?;
            (
                pool.clone(),
                account.remove_pool(&asset, &pool),
                "Emptied and removed",
            )
        }
    };
    saver.send(call)?;
    output::data(format_args!("{done} {}.", short(&pool)))
}

pub fn distribute(saver: &Saver, args: &Ratios) -> Result<()> {
    let Saver { session, account } = saver;
    let token = session.token()?;
    if args.clear {
        saver.send(account.clear_distribution(token.address()))?;
        return output::data("The risk profile applies again from the next rebalance.");
    }
    let (mut pools, mut ratios) = (Vec::new(), Vec::new());
    for text in &args.ratios {
        let (pool, percent) = text
            .split_once('=')
            .context("a ratio is written POOL=PERCENT")?;
        pools.push(pool_address(session, pool)?);
        ratios.push(parse_percent(percent)?);
    }
    let moves = saver.send(account.distribute(token.address(), &pools, &ratios))?;
    output::data(describe(&moves, &token))
}

fn list(saver: &Saver) -> Result<()> {
    let pools = saver.read(saver.account.get_pools())?;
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

pub fn forget_token(saver: &Saver) -> Result<()> {
    let asset = saver.session.token_id()?;
    saver.session.confirm(&format!(
        "Stop showing {asset}, and leave it behind on closing?"
    ))?;
    saver.send(saver.account.forget_asset(&asset))?;
    output::data(format_args!(
        "Forgot {}. Any of it that is left can still be withdrawn.",
        short(&asset)
    ))
}
