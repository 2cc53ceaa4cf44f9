//! Who controls the account, and how.

use std::io::{self, IsTerminal};

use anyhow::Result;
use payrill_engine::savings;

use super::context::Context;
use crate::output;

#[derive(clap::Args)]
#[group(required = true)]
pub struct Changes {
    /// The highest risk score you accept, from 1 to 100
    #[arg(long, value_parser = clap::value_parser!(u32).range(1..=100))]
    risk: Option<u32>,
    /// Who else may rebalance
    #[arg(long, value_name = "ACCOUNT")]
    keeper: Option<String>,
    /// Let nobody else rebalance
    #[arg(long, conflicts_with = "keeper")]
    no_keeper: bool,
}

#[derive(clap::Args)]
#[group(skip)]
pub struct Offer {
    #[arg(value_name = "ACCOUNT")]
    new_owner: String,
    /// Withdraw the offer
    #[arg(long)]
    cancel: bool,
}

pub fn change(Context { session, saver, .. }: &Context, changes: &Changes) -> Result<()> {
    let named = changes
        .keeper
        .as_deref()
        .map(|name| session.address(name))
        .transpose()?;
    let keeper = (named.is_some() || changes.no_keeper).then_some(named.as_ref());
    let ((), keeper_set) =
        session.carry_out(savings::change_settings(saver, changes.risk, keeper))?;
    if let Some(risk) = changes.risk {
        output::data(format_args!(
            "The risk profile is {risk} from the next rebalance."
        ))?;
    }
    keeper_set?;
    match keeper {
        Some(Some(keeper)) => output::data(format_args!("The keeper is {keeper}.")),
        Some(None) => output::data("The keeper is nobody."),
        None => Ok(()),
    }
}

pub fn offer(Context { session, saver, .. }: &Context, offer: &Offer) -> Result<()> {
    let heir = session.address(&offer.new_owner)?;
    if offer.cancel {
        session.carry_out(savings::cancel_offer(saver, &heir))?;
        return output::data("The offer is withdrawn.");
    }
    session.carry_out(savings::offer(&session.engine, saver, &heir)?)?;
    output::data(format_args!(
        "Offered. Within a week they run: payrill savings take-over --account {}",
        saver.account.0
    ))
}

pub fn take_over(Context { session, saver, .. }: &Context, dry_run: bool) -> Result<()> {
    let mut plan = savings::take_over(&session.engine, saver, &session.source()?)?;
    if dry_run {
        return output::dry_run(&plan.summary);
    }
    // Taking it costs nothing, so a script need not say --yes.
    if io::stdin().is_terminal() {
        plan.summary.question.get_or_insert("Take it?".into());
    }
    session.carry_out(plan)?;
    output::data(
        "The account is yours. Its pools get no more money until you accept them: see `payrill savings pool list`.",
    )
}

pub fn upgrade(Context { session, saver, .. }: &Context, code: Option<[u8; 32]>) -> Result<()> {
    let code = session.carry_out(savings::upgrade(&session.engine, saver, code)?)?;
    output::data(format_args!("The account runs {}.", hex::encode(code)))
}
