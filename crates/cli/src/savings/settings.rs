//! Who controls the account, and how.

use anyhow::Result;
use payrill_client::savings::Factory;

use super::open::Code;
use super::saver::Saver;
use crate::output;

/// A week of five-second ledgers.
const OFFER_LEDGERS: u32 = 120_960;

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

pub fn change(saver: &Saver, changes: &Changes) -> Result<()> {
    let Saver { session, account } = saver;
    let keeper = changes
        .keeper
        .as_deref()
        .map(|name| session.address(name))
        .transpose()?;
    if let Some(risk) = changes.risk {
        saver.send(account.set_risk_profile(risk))?;
        output::data(format_args!(
            "The risk profile is {risk} from the next rebalance."
        ))?;
    }
    if keeper.is_some() || changes.no_keeper {
        saver.send(account.set_keeper(keeper.as_ref()))?;
        let name = keeper.map_or("nobody".into(), |keeper| keeper.to_string());
        output::data(format_args!("The keeper is {name}."))?;
    }
    Ok(())
}

pub fn offer(saver: &Saver, offer: &Offer) -> Result<()> {
    let Saver { session, account } = saver;
    let new_owner = session.address(&offer.new_owner)?;
    if offer.cancel {
        saver.send(account.update_owner(&new_owner, 0))?;
        return output::data("The offer is withdrawn.");
    }
    session.confirm(&format!(
        "Offer the account, with all its money, to {new_owner}?"
    ))?;
    let until = session.engine.client.latest_ledger()?.sequence + OFFER_LEDGERS;
    saver.send(account.update_owner(&new_owner, until))?;
    output::data(format_args!(
        "Offered. Within a week they run: payrill savings take-over --account {}",
        account.0
    ))
}

pub fn take_over(saver: &Saver) -> Result<()> {
    let Saver { session, account } = saver;
    let record = Factory(session.contract("factory")?).record_owner(&account.0, &session.source()?);
    saver.send_with(account.accept_ownership(), vec![record])?;
    output::data(
        "The account is yours. Its pools get no more money until you accept them: see `payrill savings pool list`.",
    )
}

pub fn upgrade(saver: &Saver, code: &Code) -> Result<()> {
    let Saver { session, account } = saver;
    let code = code.published(session, &Factory(session.contract("factory")?))?;
    let hash = hex::encode(code);
    session.confirm(&format!(
        "Give the code {hash} control of the account's money?"
    ))?;
    saver.send(account.upgrade(&code))?;
    output::data(format_args!("The account runs {hash}."))
}
