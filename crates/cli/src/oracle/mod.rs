//! `payrill oracle`.

mod admin;
pub mod report;
mod show;

use anyhow::{Context, Result, bail};
use payrill_client::Address;
use payrill_client::oracle::{BlendPool, Listing, Oracle, Pool, PoolKind, Sep56Vault};
use payrill_client::token::Token;
use payrill_engine::amount::Currency;

use crate::session::{Globals, Session};

#[derive(clap::Args)]
pub struct OracleArgs {
    #[command(subcommand)]
    command: Command,
}

#[derive(clap::Subcommand)]
enum Command {
    /// List the pools and their metrics
    #[command(visible_alias = "list")]
    Pools {
        #[arg(long)]
        json: bool,
    },
    /// Show one pool and its metrics
    Show {
        /// The pool's contract
        pool: String,
        #[arg(long)]
        json: bool,
    },
    /// Measure every tracked pool and submit the metrics, as a reporter
    Report {
        /// Measure and print, but send nothing
        #[arg(long)]
        dry_run: bool,
        #[arg(long)]
        json: bool,
    },
    /// List a Blend v2 pool or SEP-56 vault for --token, as the admin; it is tracked two days later
    Add {
        /// The pool's contract
        pool: String,
    },
    /// Delist a pool at once, as the admin
    Remove {
        /// The pool's contract
        pool: String,
    },
    /// Show the reporters, or replace them as the admin
    Reporters {
        /// The new reporters, 1 to 9
        #[arg(value_name = "ACCOUNT")]
        reporters: Vec<String>,
        /// How many fresh reports a pool needs [default: the least above two thirds]
        #[arg(long, requires = "reporters")]
        quorum: Option<u32>,
    },
}

pub fn run(args: OracleArgs, globals: &Globals) -> Result<()> {
    let session = &Session::open(globals)?;
    let oracle = &Oracle(session.contract("oracle")?);
    match args.command {
        Command::Pools { json } => show::all(session, oracle, json),
        Command::Show { pool, json } => show::one(session, oracle, &pool, json),
        Command::Report { dry_run, json } => {
            let signer = || session.signer_or(payrill_engine::local::KEEPER);
            let signer = (!dry_run).then(signer).transpose()?;
            show::print(&report::run(session, oracle, signer.as_ref())?, json)
        }
        Command::Add { pool } => admin::add(session, oracle, &pool),
        Command::Remove { pool } => admin::remove(session, oracle, &pool),
        Command::Reporters { reporters, .. } if reporters.is_empty() => {
            show::reporters(session, oracle)
        }
        Command::Reporters { reporters, quorum } => {
            admin::appoint(session, oracle, &reporters, quorum)
        }
    }
}

/// A contract's address, or its name in the deployment file, such as `demo-pool`.
pub fn pool_address(session: &Session, text: &str) -> Result<Address> {
    match text.parse() {
        Ok(contract @ Address::Contract(_)) => Ok(contract),
        _ => session
            .deployment
            .id(text)
            .context("a pool is named by its contract (C…)"),
    }
}

/// The pool that a contract is for the session's token, of whichever kind it answers as.
pub fn identify(session: &Session, text: &str) -> Result<Pool> {
    let (address, token) = (pool_address(session, text)?, session.token()?);
    let (client, asset) = (&session.engine.client, token.address().clone());
    let kind = if answer(client.read(BlendPool(address.clone()).get_reserve(&asset)))?.is_some() {
        PoolKind::BlendV2
    } else if answer(client.read(Sep56Vault(address.clone()).query_asset()))?.as_ref()
        == Some(&asset)
    {
        PoolKind::Sep56
    } else {
        bail!(
            "{address} is neither a Blend v2 pool nor a SEP-56 vault for {}",
            token.symbol
        );
    };
    Ok(Pool {
        address,
        asset,
        kind,
    })
}

/// Whether an error lies with the contract that was called, so that others are worth trying.
pub fn is_the_contracts_fault(error: &payrill_client::Error) -> bool {
    error.is_about_the_call() || matches!(error, payrill_client::Error::Reply(_))
}

/// For showing amounts: a token that cannot be read must not hide the others.
pub fn token_or_units(session: &Session, asset: &Address) -> Currency {
    session.token_at(asset).unwrap_or_else(|_| Currency {
        contract: Token(asset.clone()),
        symbol: "units".into(),
        code: "units".into(),
        decimals: 0,
    })
}

pub fn kind_name(kind: &PoolKind) -> &'static str {
    match kind {
        PoolKind::BlendV2 => "blend-v2",
        PoolKind::Sep56 => "sep-56",
    }
}

fn answer<T>(result: payrill_client::Result<T>) -> Result<Option<T>> {
    match result {
        Err(error) if is_the_contracts_fault(&error) => Ok(None),
        other => Ok(Some(other?)),
    }
}

/// A Blend pool is listed once for each asset, and then `--token` tells which is meant.
fn find_listing(session: &Session, oracle: &Oracle, text: &str) -> Result<Listing> {
    let address = pool_address(session, text)?;
    let mut found = session.read(oracle.get_listings())?;
    found.retain(|listing| listing.pool.address == address);
    if found.len() > 1 || session.names_a_token() {
        let asset = session.token_id()?;
        found.retain(|listing| listing.pool.asset == asset);
    }
    found
        .pop()
        .with_context(|| format!("the oracle does not list {address} for this token"))
}
