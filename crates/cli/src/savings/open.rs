//! `payrill savings open`.

use anyhow::{Context, Result};
use hex::FromHex;
use payrill_engine::oracle::identify;
use payrill_engine::savings::{self, Opening, Pools};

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
    pub fn hash(&self) -> Result<Option<[u8; 32]>> {
        let parse = |text| {
            FromHex::from_hex(text)
                .ok()
                .context("--code takes 64 hexadecimal digits")
        };
        self.code.as_deref().map(parse).transpose()
    }
}

pub fn run(session: &Session, args: &Args) -> Result<()> {
    let pool = |text: &String| {
        Ok(identify(
            &session.engine,
            &session.pool(text)?,
            &session.token()?,
        )?)
    };
    let deposit = |text| {
        let token = session.token()?;
        let amount = token.parse(text)?;
        anyhow::Ok((token, amount))
    };
    let opening = Opening {
        owner: session.source()?,
        risk_profile: args.risk,
        pools: match args.no_pools || !args.pools.is_empty() {
            true => Pools::These(args.pools.iter().map(pool).collect::<Result<_>>()?),
            false => Pools::Tracked(session.token_id()?),
        },
        deposit: args.deposit.as_deref().map(deposit).transpose()?,
        keeper: args
            .keeper
            .as_deref()
            .map(|name| session.address(name))
            .transpose()?,
        index: args.index,
        code: args.code.hash()?,
    };
    let (account, keeper_named) = session.carry_out(savings::open(&session.engine, opening)?)?;
    output::data(account)?;
    Ok(keeper_named?)
}
