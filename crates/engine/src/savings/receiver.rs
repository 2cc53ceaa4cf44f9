//! Where savings may be sent.

use payrill_client::Address;
use payrill_client::oracle::BlendPool;
use payrill_client::token::Token;
use payrill_client::xdr::{AccountEntry, AlphaNum4, AlphaNum12, Asset, ThresholdIndexes};

use super::saver::Saver;
use crate::amount::Currency;
use crate::engine::Engine;
use crate::error::{Error, Result};
use crate::token::answer;

/// Refuses an address that cannot receive the token now, or that could never spend it.
pub(super) fn check(engine: &Engine, saver: &Saver, token: &Currency, to: &Address) -> Result<()> {
    if let Some(obstacle) = engine.obstacle(token, to, 1)? {
        return Err(Error::Refused(obstacle));
    }
    engine.require_spender(token, to)?;
    match dead_end(engine, saver, token, to)? {
        Some(what) => Err(error!(Invalid(
            "{to} is {what}, where the money would be lost"
        ))),
        None => Ok(()),
    }
}

fn dead_end(
    engine: &Engine,
    saver: &Saver,
    token: &Currency,
    to: &Address,
) -> Result<Option<&'static str>> {
    let client = &engine.client;
    ensure!(to != saver.address(), Invalid("{to} is the account itself"));
    if let Address::Account(id) = to {
        let is_issuer = match answer(client.classic_asset(&token.contract))?.flatten() {
            Some(
                Asset::CreditAlphanum4(AlphaNum4 { issuer, .. })
                | Asset::CreditAlphanum12(AlphaNum12 { issuer, .. }),
            ) => issuer == *id,
            _ => false,
        };
        let is_locked = client
            .account(to)?
            .is_some_and(|account| !can_pay(&account));
        let what = is_issuer.then_some("the token's issuer");
        return Ok(what.or(is_locked.then_some("an account that no keys can sign for")));
    }
    // A vault is a token too.
    let is_a_pool = answer(client.read(Token(to.clone()).decimals()))?.is_some()
        || answer(client.read(BlendPool(to.clone()).get_config()))?.is_some();
    let is_a_service = [&saver.settings.oracle, &saver.settings.factory].contains(&to);
    let what = is_a_pool.then_some("a token or a pool");
    Ok(what.or(is_a_service.then_some("one of Payrill's contracts")))
}

/// Whether all of its keys together reach the threshold for a payment, or for changing that.
fn can_pay(account: &AccountEntry) -> bool {
    let level = |index: ThresholdIndexes| u32::from(account.thresholds.0[index as usize]);
    let signers = account.signers.iter().map(|signer| signer.weight);
    let weight = signers.fold(level(ThresholdIndexes::MasterWeight), u32::saturating_add);
    weight
        >= level(ThresholdIndexes::Med)
            .min(level(ThresholdIndexes::High))
            .max(1)
}
