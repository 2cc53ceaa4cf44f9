use payrill_client::streaming::{Config, Streaming};
use payrill_client::{Address, Call, Packer, Prepared};

use super::payment::{Payment, batches};
use crate::amount::Currency;
use crate::engine::Engine;
use crate::error::Result;

// The transfers of the deposit and the fees, a `created` event, and a receiver and amount in it.
const EVENT_BYTES_PER_CALL: usize = 2_000;
const EVENT_BYTES_PER_BATCH: usize = 400;
const EVENT_BYTES_PER_ROW: usize = 64;

/// Who pays, in what, and through which contract.
#[derive(Clone)]
pub struct Payer {
    pub contract: Streaming,
    pub token: Currency,
    pub sender: Address,
}

impl Payer {
    pub fn create(&self, payments: &[Payment]) -> Call {
        let batches = batches(payments);
        let event_bytes = EVENT_BYTES_PER_CALL
            + EVENT_BYTES_PER_BATCH * batches.len()
            + EVENT_BYTES_PER_ROW * payments.len();
        self.contract
            .create_multiple_streams(&self.sender, &batches)
            .emitting_at_most(event_bytes)
    }

    /// Prepares as many of the payments as fit in a transaction, and says how many that is.
    pub fn pack(
        &self,
        engine: &Engine,
        packer: &mut Packer,
        payments: &[Payment],
    ) -> Result<(usize, Prepared<()>)> {
        let create = |chunk: &[Payment]| self.create(chunk);
        Ok(packer.pack(&engine.client, &self.sender, payments, create)?)
    }

    /// The contract's settings, with this sender's own fees if it has any.
    pub fn config(&self, engine: &Engine) -> Result<Config> {
        let mut config = engine.read(self.contract.get_config())?;
        if let Some(fees) = engine.read(self.contract.get_tenant_config(&self.sender))? {
            config.fees = fees;
        }
        Ok(config)
    }
}
