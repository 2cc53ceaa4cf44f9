//! `payrill init`.

use anyhow::Result;
use payrill_engine::init::{self, RECEIVERS};
use payrill_engine::local::{self, EMPLOYER, ISSUER};

use crate::output;
use crate::session::{Globals, Session};

pub fn run(globals: &Globals) -> Result<()> {
    let engine = &Session::open(globals)?.engine;
    let deployment = init::run(engine)?;

    let address = |name| local::key(name).address();
    let usdc = engine.token(&local::usdc_address()?)?;
    let balance = usdc.show(engine.read(usdc.contract.balance(&address(EMPLOYER)))?);
    let contracts = deployment.contracts.iter();
    let mut facts: Vec<_> = contracts
        .filter_map(|(name, contract)| Some((name.as_str(), contract.id.as_ref()?.to_string())))
        .collect();
    facts.extend([
        ("token", usdc.address().to_string()),
        ("asset", format!("USDC:{}", address(ISSUER))),
        (EMPLOYER, format!("{} holds {balance}", address(EMPLOYER))),
    ]);
    facts.extend(RECEIVERS.map(|name| (name, address(name).to_string())));
    output::data(output::facts(facts))?;
    output::note(
        "The local ledger is ready. Next: payrill payroll run FILE --run NAME --duration 30d",
    );
    Ok(())
}
