//! `payrill account`.

use anyhow::{Result, ensure};
use payrill_client::Address;
use payrill_client::token::Obstacle;
use payrill_engine::{amount, init, local};
use payrill_sheet::format_amount;
use serde_json::json;

use crate::output;
use crate::session::{Globals, Session, Setup};

#[derive(clap::Subcommand)]
pub enum Command {
    /// Give a name an account on the local ledger, with XLM and a trustline for the test USDC
    Create {
        /// Any name, or a stellar-cli identity
        name: String,
        /// Also give it this much test USDC
        #[arg(long, value_name = "AMOUNT")]
        usdc: Option<String>,
    },
    /// Show an account's address and balances
    Show {
        /// A name or an address [default: --source]
        name: Option<String>,
        /// Print JSON
        #[arg(long)]
        json: bool,
    },
    /// Print an account's address
    Address {
        /// A name [default: --source]
        name: Option<String>,
    },
}

pub fn run(command: Command, globals: &Globals) -> Result<()> {
    match command {
        Command::Create { name, usdc } => create(&Session::open(globals)?, &name, usdc.as_deref()),
        Command::Show { name, json } => show(&Session::open(globals)?, name.as_deref(), json),
        Command::Address { name } => {
            let setup = Setup::load(globals)?;
            output::data(
                name.map_or_else(|| setup.source(), |name| Ok(setup.key(&name)?.address()))?,
            )
        }
    }
}

fn create(session: &Session, name: &str, usdc: Option<&str>) -> Result<()> {
    ensure!(
        session.is_local(),
        "test accounts exist only on a local ledger"
    );
    let (engine, signer) = (&session.engine, session.key(name)?.signer()?);
    let token = engine.chosen_token(local::usdc_address()?)?;
    let units = usdc.map_or(Ok(0), |text| token.parse(text))?;
    init::open_account(engine, &signer, units)?;
    output::data(signer.address())
}

fn show(session: &Session, name: Option<&str>, as_json: bool) -> Result<()> {
    let token = session.token()?;
    let address = name.map_or_else(|| session.source(), |name| session.address(name))?;
    let obstacle = session
        .engine
        .client
        .obstacles(&token.contract, &[(&address, 0)])?
        .pop()
        .flatten();
    if name.is_none() && obstacle == Some(Obstacle::NoAccount) {
        session.engine.require_init()?;
    }
    let balance = match obstacle {
        Some(Obstacle::NoAccount | Obstacle::NoTrustline) => 0,
        _ => session.engine.read(token.contract.balance(&address))?,
    };
    let stroops = match address {
        Address::Account(_) => session
            .engine
            .client
            .account(&address)?
            .map(|account| account.balance),
        _ => None,
    };
    if as_json {
        return output::json(&json!({
            "address": address,
            "token": token.address(),
            "balance": token.plain(balance),
            "xlm": stroops.map(|stroops| format_amount(stroops.into(), 7)),
            "obstacle": obstacle.map(|obstacle| obstacle.to_string()),
        }));
    }
    let mut facts = vec![
        ("Address", address.to_string()),
        ("Balance", token.show(balance)),
    ];
    facts.extend(stroops.map(|stroops| ("For fees", amount::xlm(stroops))));
    facts.extend(obstacle.map(|obstacle| ("Cannot receive", obstacle.to_string())));
    output::data(output::facts(facts))
}
