//! Test accounts.

use payrill_client::token::{Obstacle, Token};
use payrill_client::{Signer, change_trust, payment};

use crate::engine::Engine;
use crate::error::Result;
use crate::local::{self, EMPLOYER, ISSUER, KEEPER};

/// The people in examples/payroll.csv.
pub const RECEIVERS: [&str; 4] = ["analyst", "designer", "engineer", "support"];
/// A billion, at seven decimals.
const EMPLOYER_USDC: i128 = 10_000_000_000_000_000;

/// Funds a local account and lets it hold the test USDC, as far as that is not done.
/// Then issues it `usdc` more, in the smallest unit.
pub fn open_account(engine: &Engine, signer: &Signer, usdc: i128) -> Result<()> {
    ensure!(
        engine.site.is_local(),
        Invalid("test accounts exist only on a local ledger")
    );
    let usdc = i64::try_from(usdc).map_err(|_| error!(Invalid("no account can hold that much")))?;
    let (client, asset, address) = (&engine.client, local::usdc()?, signer.address());
    client.fund(&address)?;
    let token = Token(local::usdc_address()?);
    if client.obstacles(&token, &[(&address, 0)])? == [Some(Obstacle::NoTrustline)] {
        client.send_classic(signer, vec![change_trust(&asset, i64::MAX)])?;
    }
    if usdc > 0 {
        client.send_classic(&local::key(ISSUER), vec![payment(&address, &asset, usdc)?])?;
    }
    Ok(())
}

pub(super) fn open_samples(engine: &Engine) -> Result<()> {
    let (client, employer, keeper) = (&engine.client, local::key(EMPLOYER), local::key(KEEPER));
    // The keeper comes last, so its account shows that the employer was paid once already.
    let is_first_time = client.account(&keeper.address())?.is_none();
    for name in RECEIVERS.into_iter().chain([EMPLOYER]) {
        open_account(engine, &local::key(name), 0)?;
    }
    let balance = Token(local::usdc_address()?).balance(&employer.address());
    if is_first_time && client.read(balance)? == 0 {
        open_account(engine, &employer, EMPLOYER_USDC)?;
    }
    Ok(client.fund(&keeper.address())?)
}
