//! Setting up a local ledger. Each step looks at the ledger first, so it is safe to repeat or interrupt.

mod accounts;
mod contracts;
mod savings;
mod streaming;

use crate::deployment::Deployment;
use crate::engine::Engine;
use crate::error::Result;
use crate::local::{self, ADMIN, ISSUER};
pub use accounts::{RECEIVERS, open_account};
use contracts::Init;

/// Deploys what the ledger lacks, opens the sample accounts, and saves the deployment.
pub fn run(engine: &Engine) -> Result<Deployment> {
    ensure!(
        engine.site.is_local(),
        Invalid("init sets up a local ledger; `make deploy` deploys to other networks")
    );
    let _one_at_a_time = engine.site.home.lock("init")?;
    let (admin, issuer) = (local::key(ADMIN), local::key(ISSUER));
    engine.client.fund(&admin.address())?;
    engine.client.fund(&issuer.address())?;
    let mut init = Init {
        engine,
        usdc: engine.client.deploy_asset(&admin, &local::usdc()?)?,
        admin,
        issuer,
        deployment: engine.site.deployment.clone(),
    };
    accounts::open_samples(engine)?;
    streaming::deploy(&mut init)?;
    init.contract("vault", payrill_wasm::vault::WASM, Vec::new())?;
    savings::deploy(&mut init)?;
    init.deployment.token = Some(init.usdc);
    init.deployment.save()?;
    Ok(init.deployment)
}
