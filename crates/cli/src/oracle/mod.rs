//! `payrill oracle`.

mod show;

use anyhow::Result;
use payrill_client::oracle::Oracle;
use payrill_engine::local::{ADMIN, KEEPER};
use payrill_engine::oracle::{self, ListedPool, Survey};
use payrill_engine::time::show_time;

use crate::output;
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
    let engine = &session.engine;
    let oracle = &oracle::current(engine)?;
    let find = |pool: &str| {
        anyhow::Ok(oracle::find(
            engine,
            oracle,
            &session.pool(pool)?,
            session.named_token()?,
        )?)
    };
    match args.command {
        Command::Pools { json } => show::all(&oracle::list(engine, oracle)?, json),
        Command::Show { pool, json } => {
            show::one(&ListedPool::read(engine, oracle, find(&pool)?)?, json)
        }
        Command::Report {
            dry_run: true,
            json,
        } => show::all(&Survey::take(engine, oracle)?.pools(), json),
        Command::Report { json, .. } => {
            let reporter = session.source_or(KEEPER)?;
            let plan = Survey::for_reporter(engine, oracle, &reporter)?.report(&reporter);
            show::all(&session.carry_out_as(KEEPER, plan)?, json)
        }
        Command::Add { pool } => {
            let pool = oracle::identify(engine, &session.pool(&pool)?, &session.token()?)?;
            let plan = oracle::add(oracle, &session.source_or(ADMIN)?, &pool);
            let from = show_time(session.carry_out_as(ADMIN, plan)?.tracked_from);
            output::data(format_args!(
                "Listed {}. It is tracked from {from}.",
                pool.address
            ))
        }
        Command::Remove { pool } => {
            let listing = find(&pool)?;
            let plan = oracle::remove(oracle, &session.source_or(ADMIN)?, &listing);
            session.carry_out_as(ADMIN, plan)?;
            output::data(format_args!("Delisted {}.", listing.pool.address))
        }
        Command::Reporters { reporters, quorum } => {
            if !reporters.is_empty() {
                appoint(session, oracle, &reporters, quorum)?;
            }
            show::reporters(&engine.read(oracle.get_reporters())?)
        }
    }
}

fn appoint(
    session: &Session,
    oracle: &Oracle,
    names: &[String],
    quorum: Option<u32>,
) -> Result<()> {
    let reporters = names.iter().map(|name| session.address(name));
    let reporters = reporters.collect::<Result<Vec<_>>>()?;
    let plan = oracle::appoint(oracle, &session.source_or(ADMIN)?, &reporters, quorum);
    session.carry_out_as(ADMIN, plan)
}
