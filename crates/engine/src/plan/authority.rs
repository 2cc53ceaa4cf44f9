use payrill_client::{Address, Call, FromVal, Prepared, Receipt, Result, Signer};

use crate::engine::Engine;

/// Who authorises a plan, and how. Every call that the engine sends passes through here.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Authority {
    /// The account's own key, which also pays the fees.
    Key(Signer),
}

impl Authority {
    pub fn address(&self) -> Address {
        match self {
            Self::Key(signer) => signer.address(),
        }
    }

    pub(crate) fn send<T: FromVal>(&self, engine: &Engine, call: Call<T>) -> Result<Receipt<T>> {
        self.submit(engine, engine.client.prepare(&self.address(), call)?)
    }

    pub(crate) fn submit<T: FromVal>(
        &self,
        engine: &Engine,
        prepared: Prepared<T>,
    ) -> Result<Receipt<T>> {
        match self {
            Self::Key(signer) => engine.client.submit(signer, prepared),
        }
    }
}
