//! Tokens that came by plain transfer, in an asset that the account keeps no book on.
//!
//! No contract can list what it holds. So this looks at the tokens that pay is likely to be in,
//! and at those whose transfers are still in the server's history.

use std::collections::BTreeSet;
use std::time::Duration;

use payrill_client::streaming::Streaming;
use payrill_client::token::Token;
use payrill_client::xdr::Asset;
use payrill_client::{Address, ToVal, asset_address, symbol};

use super::saver::{Saver, rehearse};
use crate::amount::Currency;
use crate::engine::Engine;
use crate::error::Result;
use crate::token::answer;

/// A scan of events must not hold up the command.
const PATIENCE: Duration = Duration::from_secs(30);
/// Anyone can send any number of worthless tokens.
const MOST_STRANGERS: usize = 50;

pub(super) struct Arrival {
    pub token: Currency,
    pub amount: i128,
    /// The owner has asked not to see it.
    pub is_forgotten: bool,
    /// It is expected, or a Stellar asset. Any other token is a stranger's code.
    pub is_plain: bool,
}

/// `named` is a token to look at besides. Those in `booked` are left out.
pub(super) fn find(
    engine: &Engine,
    saver: &Saver,
    booked: &[&Address],
    named: Option<&Address>,
) -> Result<Vec<Arrival>> {
    let (client, account) = (&engine.client, saver.address());
    let mut expected = expected(engine)?;
    expected.extend(named.cloned());
    let mut candidates = &expected | &recently_sent(engine, account);
    candidates.retain(|token| !booked.contains(&token));
    // An accepted vault's shares are its position.
    for accepted in rehearse(engine, saver.account.get_pools())? {
        candidates.remove(&accepted.pool.address);
    }

    let mut arrivals = Vec::new();
    for address in candidates {
        let contract = Token(address.clone());
        if let Some(amount @ 1..) = answer(client.read(contract.balance(account)))? {
            let topics = [symbol("asset_forgotten"), address.to_val()];
            let forgettings = client.with_patience(PATIENCE).events(account, &topics, 0);
            arrivals.push(Arrival {
                token: engine.token_or_units(&address)?,
                amount,
                is_forgotten: forgettings.is_ok_and(|events| !events.is_empty()),
                is_plain: expected.contains(&address)
                    || answer(client.classic_asset(&contract))?.flatten().is_some(),
            });
        }
    }
    Ok(arrivals)
}

/// XLM, the default token, and those that streams may pay.
fn expected(engine: &Engine) -> Result<BTreeSet<Address>> {
    let mut tokens = BTreeSet::from([asset_address(&engine.site.passphrase, &Asset::Native)?]);
    tokens.extend(engine.site.default_token().ok());
    if engine.has("streaming")? {
        for streaming in engine.contracts("streaming")? {
            let config = answer(engine.client.read(Streaming(streaming).get_config()))?;
            tokens.extend(
                config
                    .into_iter()
                    .flat_map(|config| config.whitelisted_tokens),
            );
        }
    }
    Ok(tokens)
}

fn recently_sent(engine: &Engine, account: &Address) -> BTreeSet<Address> {
    let unseen = |why: &dyn std::fmt::Display| {
        engine.warn(format!(
            "the account may hold tokens that are not named here: {why}"
        ));
    };
    match engine
        .client
        .with_patience(PATIENCE)
        .tokens_sent_to(account)
    {
        Ok(tokens) => {
            if tokens.len() > MOST_STRANGERS {
                unseen(&format_args!("it was sent {} kinds", tokens.len()));
            }
            tokens.into_iter().take(MOST_STRANGERS).collect()
        }
        Err(error) => {
            unseen(&error);
            BTreeSet::new()
        }
    }
}
