//! Telling the kinds of pool apart.

use payrill_client::Address;
use payrill_client::oracle::{BlendPool, Pool, PoolKind, Sep56Vault};

use crate::amount::Currency;
use crate::engine::Engine;
use crate::error::Result;
use crate::token::answer;

/// The pool that a contract is for a token, of whichever kind it answers as.
pub fn identify(engine: &Engine, address: &Address, token: &Currency) -> Result<Pool> {
    let (client, asset) = (&engine.client, token.address());
    let kind = if answer(client.read(BlendPool(address.clone()).get_reserve(asset)))?.is_some() {
        PoolKind::BlendV2
    } else {
        let held = answer(client.read(Sep56Vault(address.clone()).query_asset()))?;
        ensure!(
            held.as_ref() == Some(asset),
            Invalid(
                "{address} is neither a Blend v2 pool nor a SEP-56 vault for {}",
                token.symbol
            )
        );
        PoolKind::Sep56
    };
    Ok(Pool {
        address: address.clone(),
        asset: asset.clone(),
        kind,
    })
}

pub fn kind_name(kind: &PoolKind) -> &'static str {
    match kind {
        PoolKind::BlendV2 => "blend-v2",
        PoolKind::Sep56 => "sep-56",
    }
}
