//! The savings part of `payrill keeper`.
//!
//! Anyone can name a keeper, and with pools of their own making. So the keeper
//! signs for nothing beneath its call, and caps what one call may cost it.

use std::collections::BTreeSet;

use anyhow::{Context, Result};
use payrill_client::oracle::Oracle;
use payrill_client::savings::{Account, Factory};
use payrill_client::{Address, Call, Error, Signer};
use payrill_engine::{Stop, ttl::runs_low};

use super::money::describe;
use crate::oracle::{is_the_contracts_fault, report, token_or_units};
use crate::output::{self, short};
use crate::session::Session;

#[derive(clap::Args)]
#[group(skip)]
pub struct KeeperArgs {
    /// Report the pools' metrics first, as one of the oracle's reporters
    #[arg(long)]
    report: bool,
    /// Rebalance only this savings account; repeatable [default: all that name this keeper]
    #[arg(long = "savings-account", value_name = "CONTRACT")]
    savings_accounts: Vec<Address>,
    /// Pass over a rebalance that would cost more XLM than this
    #[arg(long, value_name = "XLM", default_value = "2", value_parser = parse_xlm)]
    max_rebalance_fee: i64,
}

fn parse_xlm(text: &str) -> Result<i64> {
    Ok(payrill_sheet::parse_amount(text, 7)?.try_into()?)
}

/// One round. An account that cannot be rebalanced is noted, and stops no other.
pub fn keep(session: &Session, keeper: &Signer, args: &KeeperArgs, stop: &Stop) -> Result<()> {
    if !session.engine.has("factory")? {
        return Ok(());
    }
    let factory = Factory(session.engine.contract("factory")?);
    let oracle = Oracle(session.read(factory.get_oracle())?);
    let reported = args
        .report
        .then(|| report::run(session, &oracle, Some(keeper)))
        .transpose();
    let accounts = match args.savings_accounts.as_slice() {
        [] => factory.accounts_kept_by(&session.engine.client, &keeper.address())?,
        named => named.iter().cloned().map(Account).collect(),
    };
    for account in accounts.iter().take_while(|_| !stop.is_set()) {
        match tend(session, keeper, account, args.max_rebalance_fee) {
            Err(error) if error.downcast_ref().is_some_and(is_the_contracts_fault) => {
                warn(account, &error)
            }
            other => other?,
        }
    }
    if !accounts.is_empty() && !stop.is_set() {
        renew(session, keeper, &oracle.0, oracle.renew())?;
        renew(session, keeper, &factory.0, factory.renew())?;
    }
    reported.map(drop).context("cannot report")
}

fn tend(session: &Session, keeper: &Signer, account: &Account, max_fee: i64) -> Result<()> {
    // First, or restoring the account's code would count against the cap.
    renew(session, keeper, &account.0, account.renew())?;
    let pools = session.read(account.get_pools())?.into_iter();
    for asset in BTreeSet::from_iter(pools.map(|accepted| accepted.pool.asset)) {
        match rebalance(session, keeper, account, &asset, max_fee) {
            Err(error) if is_the_contracts_fault(&error) => warn(account, &error),
            Ok(Some(done)) => output::data(done)?,
            other => drop(other?),
        }
    }
    Ok(())
}

/// Says what moved, if anything did.
fn rebalance(
    session: &Session,
    keeper: &Signer,
    account: &Account,
    asset: &Address,
    max_fee: i64,
) -> Result<Option<String>, Error> {
    let me = keeper.address();
    let call = account.rebalance(&me, asset).authorising_only(Vec::new());
    let prepared = session
        .engine
        .client
        .prepare(&me, call.costing_at_most(max_fee))?;
    if prepared.value.is_empty() {
        return Ok(None);
    }
    let moves = session.engine.client.submit(keeper, prepared)?.value;
    let moved = describe(&moves, &token_or_units(session, asset)).replace('\n', " ");
    Ok(Some(format!("Savings {}: {moved}", short(&account.0))))
}

fn renew(session: &Session, keeper: &Signer, contract: &Address, call: Call) -> Result<()> {
    if runs_low(&session.engine, contract)? {
        session
            .engine
            .client
            .send(keeper, call.authorising_only(Vec::new()))?;
        output::note(format_args!(
            "Extended the lifetime of {}.",
            short(contract)
        ));
    }
    Ok(())
}

fn warn(account: &Account, cause: &dyn std::fmt::Display) {
    output::note(format_args!(
        "warning: savings {} is not rebalanced: {cause}",
        account.0
    ));
}
