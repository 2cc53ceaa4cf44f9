//! The code that accounts run.

use payrill_client::savings::Factory;
use payrill_client::wasm_hash;
use payrill_wasm::account;

use crate::code;
use crate::engine::Engine;
use crate::error::Result;
use crate::remedy::Remedy;

pub(super) type Hash = [u8; 32];

/// The code that this build ships.
pub(super) fn shipped() -> Hash {
    wasm_hash(account::WASM)
}

/// The release of Payrill that the code is from, if any.
pub(super) fn release_of(hash: &Hash) -> Option<&'static str> {
    code::version_of("account", hash)
}

/// The newest of Payrill's own that the factory has published, or else this build's. The factory's
/// latest is never the default: its admin could have published anything.
pub(super) fn newest_published(engine: &Engine, factory: &Factory) -> Result<Hash> {
    for (_, code) in code::hashes("account")? {
        if engine.read(factory.is_published(&code))? {
            return Ok(code);
        }
    }
    Ok(shipped())
}

pub(super) fn require_published(engine: &Engine, factory: &Factory, code: &Hash) -> Result<()> {
    ensure!(
        engine.read(factory.is_published(code))?,
        Refused(
            "the factory has not published the code {}",
            hex::encode(code)
        ),
        match *code == shipped() {
            true => Remedy::PublishCode,
            false => Remedy::NameCode(hex::encode(engine.read(factory.latest_code())?)),
        }
    );
    Ok(())
}
