//! `payrill init`.

use std::iter::{once, repeat};

use anyhow::Result;
use payrill_engine::init::{self, RECEIVERS};
use payrill_engine::local::{self, EMPLOYER, ISSUER};

use crate::output;
use crate::session::{Globals, Session};

#[derive(clap::Args)]
pub struct InitArgs {
    /// Deploy this payrill's code beside an earlier release's, as streaming,vault; the old stays on record
    #[arg(long, value_name = "CONTRACTS", value_delimiter = ',')]
    replace: Vec<String>,
}

pub fn run(args: &InitArgs, globals: &Globals) -> Result<()> {
    let engine = &Session::open(globals)?.engine;
    let deployment = init::run(engine, &args.replace)?;

    let address = |name| local::key(name).address();
    let usdc = engine.token(&local::usdc_address()?)?;
    let balance = usdc.show(engine.read(usdc.contract.balance(&address(EMPLOYER)))?);
    let mut facts = Vec::new();
    for name in deployment.contracts.keys() {
        let labels = once(name.as_str()).chain(repeat("  former"));
        let ids = deployment.instances(name).into_iter();
        facts.extend(labels.zip(ids.map(|instance| instance.id.to_string())));
    }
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
