//! Opening an account.

use payrill_client::Address;
use payrill_client::oracle::{Oracle, Pool};
use payrill_client::savings::{Account, Factory, MAX_POOLS, VAULT_LOCKED};

use super::saver::{self, Saver, UNGUARDED};
use super::{caps, code, idle, invest, unguarded};
use crate::amount::Currency;
use crate::engine::Engine;
use crate::error::{During, Result};
use crate::oracle::kind_name;
use crate::plan::{Plan, Summary};
use crate::remedy::{Remark, Remedy};

#[derive(Clone, Debug)]
pub struct Opening {
    pub owner: Address,
    pub risk_profile: u32,
    pub pools: Pools,
    pub deposit: Option<(Currency, i128)>,
    pub keeper: Option<Address>,
    /// With the owner, this fixes the address. By default it is the lowest that is unused.
    pub index: Option<u32>,
    /// By default the newest of Payrill's own that the factory has published.
    pub code: Option<[u8; 32]>,
}

#[derive(Clone, Debug)]
pub enum Pools {
    These(Vec<Pool>),
    /// All that the oracle tracks for this asset.
    Tracked(Address),
}

/// Yields the account's address, and whether its keeper was then named, which is a second call.
pub fn open(engine: &Engine, opening: Opening) -> Result<Plan<(Address, Result<()>)>> {
    let Opening {
        owner,
        risk_profile,
        pools,
        deposit,
        keeper,
        index,
        code,
    } = opening;
    let factory = Factory(engine.contract("factory")?);
    let oracle = Oracle(engine.read(factory.get_oracle())?);
    let code = code.map_or_else(|| code::newest_published(engine, &factory), Ok)?;
    code::require_published(engine, &factory, &code)?;
    let pools = choose(engine, &oracle, pools)?;
    let (index, account) = place(engine, &factory, &owner, index)?;
    let first = deposit
        .as_ref()
        .map(|(token, amount)| invest::covered(engine, &owner, token, *amount));
    let first = first.transpose()?;

    let mut summary = summary(risk_profile, &pools, deposit.as_ref());
    if code::release_of(&code) == Some(UNGUARDED) {
        let text = "the account will run 0.1.0, which lacks later safeguards";
        summary
            .warnings
            .push(Remark::new(text, Remedy::PublishCode));
        for pool in &pools {
            let own = first.as_ref().filter(|first| first.asset == pool.asset);
            let amount = own.map_or(0, |first| first.amount);
            if let (cap @ 1.., _) = caps::cap(engine, &oracle, risk_profile, pool, amount)? {
                unguarded::require_way_back(engine, pool, &account.0, cap)?;
            }
        }
    }

    let create =
        factory.create_savings_account(&owner, risk_profile, index, &code, &pools, first.as_ref());
    let mut beneath = Vec::from_iter(pools.iter().map(|pool| account.accept_pool(pool)));
    beneath.extend(
        first
            .iter()
            .flat_map(|first| account.deposit_calls(&owner, first)),
    );
    let creation = saver::plan_with(&owner, create, beneath)
        .tried(engine)
        .map_err(|error| match error.contract_code() {
            Some(VAULT_LOCKED) => error.with(Remedy::ChoosePools),
            _ => error,
        })?;
    let creation = creation.map(|engine, address: Address| {
        if let Some((token, _)) = deposit
            && let Ok(saver) = Saver::at(engine, address.clone())
        {
            idle::explain(engine, &saver, &token);
        }
        Ok(address)
    });
    let naming = match keeper {
        None => Plan::done(&owner, ()),
        Some(keeper) => {
            saver::plan(&owner, account.set_keeper(Some(&keeper))).map_result(|_, named| {
                let named = named.during(|| "the account is open, but has no keeper".into());
                named.map_err(|error| error.with(Remedy::NameKeeper))
            })
        }
    };
    Ok(creation.described(summary).then(naming.waiting()))
}

fn choose(engine: &Engine, oracle: &Oracle, pools: Pools) -> Result<Vec<Pool>> {
    let asset = match pools {
        Pools::These(pools) => return Ok(pools),
        Pools::Tracked(asset) => asset,
    };
    let (mut listings, now) = (engine.read(oracle.get_listings())?, engine.now()?);
    listings.retain(|listing| listing.pool.asset == asset && listing.tracked_from <= now);
    ensure!(
        listings.len() <= MAX_POOLS,
        Refused(
            "the oracle tracks {} pools for this token, and an account uses {MAX_POOLS}",
            listings.len()
        ),
        Remedy::ChoosePools
    );
    Ok(listings.into_iter().map(|listing| listing.pool).collect())
}

fn place(
    engine: &Engine,
    factory: &Factory,
    owner: &Address,
    chosen: Option<u32>,
) -> Result<(u32, Account)> {
    let mut index = chosen.unwrap_or(0);
    loop {
        let address = engine.read(factory.account_address(owner, index))?;
        if chosen.is_some() || !engine.client.has_contract(&address)? {
            return Ok((index, Account(address)));
        }
        index += 1;
    }
}

fn summary(risk_profile: u32, pools: &[Pool], deposit: Option<&(Currency, i128)>) -> Summary {
    let mut facts = vec![("Risk profile", risk_profile.to_string())];
    let named = |pool: &Pool| format!("{} ({})", pool.address, kind_name(&pool.kind));
    facts.extend(pools.iter().map(|pool| ("Pool", named(pool))));
    if pools.is_empty() {
        facts.push(("Pool", "none, so the money will stay idle".into()));
    }
    facts.extend(deposit.map(|(token, amount)| ("Deposit", token.show(*amount))));
    Summary {
        facts,
        question: Some("Open it?".into()),
        ..Summary::default()
    }
}
