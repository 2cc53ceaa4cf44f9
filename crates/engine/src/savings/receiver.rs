//! Where savings may be sent.

use payrill_client::Address;

use super::saver::Saver;
use crate::amount::Currency;
use crate::engine::Engine;
use crate::error::{Error, Result};

/// Refuses an address that cannot receive the token now, or that could never spend it.
pub(super) fn check(engine: &Engine, saver: &Saver, token: &Currency, to: &Address) -> Result<()> {
    if let Some(obstacle) = engine.obstacle(token, to, 1)? {
        return Err(Error::Refused(obstacle));
    }
    ensure!(to != saver.address(), Invalid("{to} is the account itself"));
    ensure!(
        ![&saver.settings.oracle, &saver.settings.factory].contains(&to),
        Invalid("{to} is one of Payrill's contracts, where the money would be lost")
    );
    engine.require_spender(token, to)
}
