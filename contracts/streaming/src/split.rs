//! A receiver's standing order to send a share of their pay elsewhere.

use payrill_common::require;
use soroban_sdk::{Address, Env};

use crate::{
    delivery::require_receivable, error::Error, events::SplitSet, limits::WHOLE_BPS, storage,
    types::Split,
};

pub fn set(
    env: &Env,
    receiver: Address,
    token: Address,
    split: Option<Split>,
) -> Result<(), Error> {
    if let Some(split) = &split {
        require(
            (1..=WHOLE_BPS).contains(&split.share_bps),
            Error::InvalidShare,
        )?;
        require_receivable(env, &split.to, &token)?;
    }
    storage::set_split(env, &receiver, &token, split.clone());
    SplitSet {
        receiver,
        token,
        split,
    }
    .publish(env);
    Ok(())
}
