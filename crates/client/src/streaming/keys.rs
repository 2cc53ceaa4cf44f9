//! Where the contract stores each thing.

use sha2::{Digest, Sha256};

use super::interface::{StreamId, Streaming};
use crate::xdr::{LedgerKey, Limits, ScVal, WriteXdr};
use crate::{Address, Result, ToVal, data_key, symbol};

/// The id that a receiver's stream in a sender's run has, or would have.
pub fn stream_id(sender: &Address, run: &str, receiver_id: &str) -> Result<StreamId> {
    stream_id_of_bytes(sender, run, receiver_id.as_bytes())
}

/// The same for a receiver id as it is stored, which need not be text.
pub fn stream_id_of_bytes(sender: &Address, run: &str, receiver_id: &[u8]) -> Result<StreamId> {
    let receiver_id = ScVal::String(receiver_id.to_vec().try_into()?);
    let preimage = (sender, run, receiver_id).to_val();
    Ok(Sha256::digest(preimage.to_xdr(Limits::none())?).into())
}

impl Streaming {
    /// The ledger key of a stream's entry.
    pub fn stream_key(&self, id: &StreamId) -> LedgerKey {
        data_key(&self.0, id)
    }

    /// The ledger key of what streams that were created together share.
    pub fn batch_key(&self, id: i128) -> LedgerKey {
        data_key(&self.0, &id)
    }

    /// The ledger key of the entry from which a run is listed. It names the newest batch.
    pub fn run_key(&self, sender: &Address, run: &str) -> Result<LedgerKey> {
        Ok(data_key(
            &self.0,
            &stream_id(sender, run, "")?.first_chunk::<16>(),
        ))
    }

    /// The ledger key of a receiver's split for one token.
    pub fn split_key(&self, receiver: &Address, token: &Address) -> LedgerKey {
        data_key(&self.0, &(symbol("split"), receiver, token))
    }
}
