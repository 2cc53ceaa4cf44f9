//! `payrill savings open`.

use anyhow::{Context, Result, ensure};
use hex::FromHex;
use payrill_client::oracle::{Oracle, Pool};
use payrill_client::savings::{Account, Deposit, Factory, MAX_POOLS};
use payrill_client::{Address, wasm_hash};

use super::saver::Saver;
use crate::oracle::{identify, kind_name};
use crate::output;
use crate::session::Session;

#[derive(clap::Args)]
#[group(skip)]
pub struct Args {
    /// The highest risk score you accept, from 1 to 100
    #[arg(long, default_value_t = 50, value_parser = clap::value_parser!(u32).range(1..=100))]
    risk: u32,
    /// A pool that the money may go to; repeatable [default: all that the oracle tracks for the token]
    #[arg(long = "pool", value_name = "POOL")]
    pools: Vec<String>,
    /// Accept no pool for now
    #[arg(long, conflicts_with = "pools")]
    no_pools: bool,
    /// Pay this in, in the same transaction
    #[arg(long, value_name = "AMOUNT")]
    deposit: Option<String>,
    /// Who else may rebalance
    #[arg(long, value_name = "ACCOUNT")]
    keeper: Option<String>,
    /// With --source, this number fixes the account's address [default: the lowest unused]
    #[arg(long)]
    index: Option<u32>,
    #[command(flatten)]
    code: Code,
}

#[derive(clap::Args)]
#[group(skip)]
pub struct Code {
    /// The hash of the account's code [default: the code that this payrill ships]
    #[arg(long, value_name = "HASH")]
    code: Option<String>,
}

impl Code {
    /// The factory's latest code is never the default: its admin could have published anything.
    pub fn published(&self, session: &Session, factory: &Factory) -> Result<[u8; 32]> {
        let code = match &self.code {
            Some(text) => FromHex::from_hex(text)
                .ok()
                .context("--code takes 64 hexadecimal digits")?,
            None => wasm_hash(payrill_wasm::account::WASM),
        };
        ensure!(
            session.read(factory.is_published(&code))?,
            "the factory has not published the code {}; its latest is {}, which --code selects if you trust it",
            hex::encode(code),
            hex::encode(session.read(factory.latest_code())?)
        );
        Ok(code)
    }
}

pub fn run(session: &Session, args: &Args) -> Result<()> {
    let (factory, owner) = (
        Factory(session.contract("factory")?),
        session.signer()?.address(),
    );
    let code = args.code.published(session, &factory)?;
    let keeper = args
        .keeper
        .as_deref()
        .map(|name| session.address(name))
        .transpose()?;
    let pools = choose_pools(session, &factory, args)?;
    let deposit = args
        .deposit
        .as_deref()
        .map(|amount| super::money::covered(session, &owner, amount))
        .transpose()?;
    let (index, account) = place(session, &factory, &owner, args.index)?;
    let create =
        factory.create_savings_account(&owner, args.risk, index, &code, &pools, deposit.as_ref());
    // Simulating first shows a refusal before the question.
    session.engine.client.prepare(&owner, create.clone())?;
    output::note(terms(session, args.risk, &pools, deposit.as_ref())?);
    session.confirm("Open it?")?;

    let mut beneath: Vec<_> = pools.iter().map(|pool| account.accept_pool(pool)).collect();
    beneath.extend(
        deposit
            .iter()
            .flat_map(|deposit| account.deposit_calls(&owner, deposit)),
    );
    let saver = Saver { session, account };
    output::data(saver.send_with(create, beneath)?)?;
    if let Some(keeper) = keeper {
        let named = saver.send(saver.account.set_keeper(Some(&keeper)));
        named.context(
            "the account is open, but has no keeper: run `payrill savings set --keeper`",
        )?;
    }
    Ok(())
}

fn choose_pools(session: &Session, factory: &Factory, args: &Args) -> Result<Vec<Pool>> {
    if args.no_pools || !args.pools.is_empty() {
        return args
            .pools
            .iter()
            .map(|pool| identify(session, pool))
            .collect();
    }
    let (asset, now) = (session.token_id()?, session.now()?);
    let mut listings = session.read(Oracle(session.read(factory.get_oracle())?).get_listings())?;
    listings.retain(|listing| listing.pool.asset == asset && listing.tracked_from <= now);
    ensure!(
        listings.len() <= MAX_POOLS,
        "the oracle tracks {} pools for this token: choose up to {MAX_POOLS} with --pool",
        listings.len()
    );
    Ok(listings.into_iter().map(|listing| listing.pool).collect())
}

fn place(
    session: &Session,
    factory: &Factory,
    owner: &Address,
    chosen: Option<u32>,
) -> Result<(u32, Account)> {
    let mut index = chosen.unwrap_or(0);
    loop {
        let address = session.read(factory.account_address(owner, index))?;
        if chosen.is_some() || !session.engine.client.has_contract(&address)? {
            return Ok((index, Account(address)));
        }
        index += 1;
    }
}

fn terms(
    session: &Session,
    risk: u32,
    pools: &[Pool],
    deposit: Option<&Deposit>,
) -> Result<String> {
    let mut facts = vec![("Risk profile", risk.to_string())];
    let named = |pool: &Pool| {
        (
            "Pool",
            format!("{} ({})", pool.address, kind_name(&pool.kind)),
        )
    };
    facts.extend(pools.iter().map(named));
    if pools.is_empty() {
        facts.push(("Pool", "none, so the money will stay idle".into()));
    }
    if let Some(deposit) = deposit {
        facts.push(("Deposit", session.token()?.show(deposit.amount)));
    }
    Ok(output::facts(facts))
}
