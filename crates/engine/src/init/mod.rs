//! Setting up a local ledger. Each step looks at the ledger first, so it is safe to repeat or interrupt.

mod accounts;
mod contracts;
mod savings;
mod streaming;

use crate::code::{self, CONTRACTS};
use crate::deployment::Deployment;
use crate::engine::Engine;
use crate::error::Result;
use crate::local::{self, ADMIN, ISSUER};
use crate::remedy::{Remark, Remedy};
pub use accounts::{RECEIVERS, open_account};
use contracts::Init;

/// Deploys what the ledger lacks, opens the sample accounts, and saves the deployment.
///
/// Contracts of an earlier release are kept, unless `replacing` names them.
pub fn run(engine: &Engine, replacing: &[String]) -> Result<Deployment> {
    ensure!(
        engine.site.is_local(),
        Invalid("init sets up a local ledger; `make deploy` deploys to other networks")
    );
    check_replacements(replacing)?;
    let _one_at_a_time = engine.site.home.lock("init")?;
    let (admin, issuer) = (local::key(ADMIN), local::key(ISSUER));
    engine.client.fund(&admin.address())?;
    engine.client.fund(&issuer.address())?;
    let mut init = Init {
        engine,
        usdc: engine.client.deploy_asset(&admin, &local::usdc()?)?,
        admin,
        issuer,
        deployment: engine.site.deployment.reread()?,
        replacing,
    };
    accounts::open_samples(engine)?;
    streaming::deploy(&mut init)?;
    init.contract("salary", Vec::new())?;
    init.contract("vault", Vec::new())?;
    savings::deploy(&mut init)?;
    init.deployment.token = Some(init.usdc);
    init.deployment.save()?;
    note_older_code(engine, &init.deployment)?;
    Ok(init.deployment)
}

fn check_replacements(names: &[String]) -> Result<()> {
    for name in names {
        ensure!(
            CONTRACTS.contains(&&**name) || name == "account",
            Invalid("what can be replaced is: {}, account", CONTRACTS.join(", "))
        );
    }
    let has = |wanted| names.iter().any(|name| name == wanted);
    ensure!(
        !has("oracle") || has("factory"),
        Invalid("a factory is tied to its oracle: replace both")
    );
    Ok(())
}

fn note_older_code(engine: &Engine, deployment: &Deployment) -> Result<()> {
    let mut older = Vec::new();
    for name in CONTRACTS {
        if !deployment.instances(name)[0].runs(code::shipped(name)?) {
            older.push(name.to_owned());
        }
    }
    if !older.is_empty() {
        let text = format!("kept with the code that they have: {}", older.join(", "));
        engine.note(Remark::new(text, Remedy::Replace(older)));
    }
    Ok(())
}
