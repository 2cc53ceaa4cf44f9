//! The streaming contract, with the test USDC and the local keeper.

use payrill_client::ToVal;
use payrill_client::streaming::Streaming;
use payrill_client::xdr::Asset;

use super::contracts::Init;
use crate::error::Result;
use crate::local::{self, KEEPER};

pub fn deploy(init: &mut Init) -> Result<()> {
    let (client, owner) = (&init.engine.client, init.admin.address());
    let xlm = client.deploy_asset(&init.admin, &Asset::Native)?;
    let mut tokens = vec![init.usdc.clone(), xlm.clone()];
    // One that replaces another takes the tokens that it took.
    if let Some(present) = init.existing("streaming")?.into_iter().next() {
        let mut taken = client
            .read(Streaming(present.id).get_config())?
            .whitelisted_tokens;
        taken.retain(|token| !tokens.contains(token));
        tokens.extend(taken);
    }
    let args = vec![owner.to_val(), xlm.to_val(), tokens.to_val()];
    let streaming = Streaming(init.contract("streaming", args)?);
    // The deploy script may have put it there, with an owner or tokens of its own.
    if client.read(streaming.get_owner())?.as_ref() != Some(&owner) {
        return Ok(());
    }
    let config = client.read(streaming.get_config())?;
    if !config.whitelisted_tokens.contains(&init.usdc) {
        let usdc = std::slice::from_ref(&init.usdc);
        client.send(&init.admin, streaming.whitelist_tokens(usdc))?;
    }
    let mut fees = config.fees;
    if fees.withdraw_account == owner {
        fees.withdraw_account = local::key(KEEPER).address();
        client.send(&init.admin, streaming.set_fee_config(&fees))?;
    }
    Ok(())
}
