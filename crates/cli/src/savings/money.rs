//! Paying in, rebalancing and taking out.

use std::collections::BTreeSet;

use anyhow::{Result, bail, ensure};
use payrill_client::Address;
use payrill_client::savings::{Deposit, Factory, Moves};
use payrill_engine::amount::{Currency, figure};

use super::saver::{Saver, is_stale};
use crate::output::{self, short};
use crate::session::Session;

const BLND_DECIMALS: u32 = 7;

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

    /// The receiver, once it is known that they can hold the token.
    fn able_to_take(&self, session: &Session, token: &Currency) -> Result<Address> {
        let to = self.address(session)?;
        if let [Some(obstacle)] = session
            .engine
            .client
            .obstacles(&token.contract, &[(&to, 1)])?[..]
        {
            bail!("{to} cannot receive {}: {obstacle}", token.symbol);
        }
        Ok(to)
    }
}

/// A deposit of the session's token that `owner` can afford.
pub fn covered(session: &Session, owner: &Address, amount: &str) -> Result<Deposit> {
    let token = session.token()?;
    let amount = token.parse(amount)?;
    let held = session.read(token.contract.balance(owner))?;
    ensure!(amount <= held, "{owner} holds only {}", token.show(held));
    let asset = token.address().clone();
    Ok(Deposit { amount, asset })
}

pub fn deposit(saver: &Saver, amount: &str) -> Result<()> {
    let Saver { session, account } = saver;
    // Anything can answer as an account does; only the factory knows its own.
    let factory = Factory(session.contract("factory")?);
    session.read(factory.list_accounts(Some(&account.0), 1))?;
    let owner = session.source()?;
    let deposit = covered(session, &owner, amount)?;
    let [call, transfer] = account.deposit_calls(&owner, &deposit);
    saver.send_with(call, vec![transfer])?;
    output::data(format_args!(
        "Deposited {}.",
        session.token()?.show(deposit.amount)
    ))?;
    let preview = session
        .engine
        .client
        .read(account.preview_allocation(&deposit.asset));
    if preview.is_err_and(|error| is_stale(&error)) {
        output::note(
            "note: it stays idle until the oracle has fresh metrics and the account is rebalanced",
        );
    }
    Ok(())
}

pub fn rebalance(saver: &Saver, dry_run: bool) -> Result<()> {
    let session = saver.session;
    let pools = saver.read(saver.account.get_pools())?.into_iter();
    let mut assets = BTreeSet::from_iter(pools.map(|accepted| accepted.pool.asset));
    if session.names_a_token() {
        assets = [session.token_id()?].into();
    }
    ensure!(
        !assets.is_empty(),
        "the account has no pools: run `payrill savings pool accept POOL`"
    );
    let mut outcome = Ok(());
    for asset in assets {
        let token = session.token_at(&asset)?;
        let step = if dry_run { preview } else { rebalance_one };
        // One asset's trouble is reported, and stops no other.
        if let Err(error) = step(saver, &token)
            && let Err(earlier) = std::mem::replace(&mut outcome, Err(error.context(token.symbol)))
        {
            output::report(&earlier);
        }
    }
    outcome
}

fn rebalance_one(saver: &Saver, token: &Currency) -> Result<()> {
    let call = saver
        .account
        .rebalance(&saver.session.source()?, token.address());
    let mut moves = saver.read(call.clone())?;
    if !moves.is_empty() {
        moves = saver.send(call)?;
    }
    output::data(describe(&moves, token))
}

fn preview(saver: &Saver, token: &Currency) -> Result<()> {
    let allocation = saver.read(saver.account.preview_allocation(token.address()))?;
    let pools = allocation
        .pools
        .iter()
        .map(|(pool, target)| (pool.to_string(), *target));
    let rows = pools.chain([("idle".into(), allocation.idle)]);
    let rows = rows.map(|(place, target)| [place, token.show(target)]);
    output::data(output::table(&["Pool", ">Target"], rows))
}

pub fn describe(moves: &Moves, token: &Currency) -> String {
    if moves.is_empty() {
        return format!("No {} to move.", token.symbol);
    }
    let line = |(pool, amount): (&Address, &i128)| match amount {
        0.. => format!("Supplied {} to {}.", token.show(*amount), short(pool)),
        _ => format!(
            "Took {} out of {}.",
            token.show(amount.saturating_neg()),
            short(pool)
        ),
    };
    Vec::from_iter(moves.iter().map(line)).join("\n")
}

pub fn withdraw(saver: &Saver, withdrawal: &Withdrawal) -> Result<()> {
    let Saver { session, account } = saver;
    let token = session.token()?;
    let to = withdrawal.receiver.able_to_take(session, &token)?;
    let call = |amount, least| account.withdraw(token.address(), amount, least, &to);
    let is_all = withdrawal.amount == "all";
    let amount = if is_all {
        i128::MAX
    } else {
        token.parse(&withdrawal.amount)?
    };
    let available = saver.read(call(amount, 0))?;
    let least = match &withdrawal.min {
        Some(text) => token.parse(text)?,
        // Guards against a fall between now and the ledger that applies it.
        None if is_all => available - available / 10_000,
        None => amount,
    };
    ensure!(least <= amount, "--min is more than the amount");
    ensure!(
        least <= available,
        "only {} is available now: withdraw `all`, or give a lower --min",
        token.show(available)
    );
    let paid = saver.send(call(amount, least))?;
    output::data(format_args!(
        "Withdrew {} to {}.",
        token.show(paid),
        short(&to)
    ))?;
    if is_all {
        note_remainder(saver, &token);
    }
    Ok(())
}

fn note_remainder(saver: &Saver, token: &Currency) {
    let balances = saver.read(saver.account.get_balances()).unwrap_or_default();
    for balance in balances
        .iter()
        .filter(|balance| balance.asset == *token.address())
    {
        if balance.total > 0 {
            output::note(format_args!(
                "note: {} is in pools that cannot pay it now",
                token.show(balance.total)
            ));
        }
        for pool in &balance.unreadable {
            output::note(format_args!(
                "note: {pool} is left out or does not answer, and may hold more"
            ));
        }
    }
}

pub fn claim(saver: &Saver, receiver: &Receiver) -> Result<()> {
    let token = saver.session.token()?;
    let to = receiver.able_to_take(saver.session, &token)?;
    let call = saver.account.claim_fees(token.address(), &to);
    let due = saver.read(call.clone())?;
    if due.earned == 0 && due.rewards == 0 {
        return output::data("There is nothing to claim.");
    }
    let claim = saver.send(call)?;
    let rewards = match claim.rewards {
        0 => String::new(),
        rewards => format!(" and {} BLND", figure(rewards, BLND_DECIMALS, 2)),
    };
    output::data(format_args!(
        "Claimed {}{rewards} to {}.",
        token.show(claim.earned),
        short(&to)
    ))
}

pub fn close(saver: &Saver, receiver: &Receiver) -> Result<()> {
    let Saver { session, account } = saver;
    let to = receiver.address(session)?;
    let sums = |paid: Moves| -> Result<String> {
        let paid = paid.iter().filter(|(_, amount)| **amount > 0);
        let sums = paid.map(|(asset, amount)| Ok(session.token_at(asset)?.show(*amount)));
        let sums = sums.collect::<Result<Vec<_>>>()?;
        Ok(if sums.is_empty() {
            "nothing".into()
        } else {
            sums.join(" and ")
        })
    };
    let due = sums(saver.read(account.close_account(&to))?)?;
    session.confirm(&format!(
        "Close {} for good and send {due} to {to}?",
        short(&account.0)
    ))?;
    let paid = sums(saver.send(account.close_account(&to))?)?;
    output::data(format_args!(
        "Closed the account and sent {paid} to {}.",
        short(&to)
    ))?;
    output::note(
        "note: end any split that pays into it; what still arrives can be withdrawn, but earns nothing",
    );
    Ok(())
}
