use payrill_client::{Address, Approval, Client, FromVal, Prepared, Quorum, Receipt, Signer};

use crate::engine::Engine;
use crate::error::Result;
use crate::random::random;

/// About an hour, which outlasts any retries.
const APPROVAL_LEDGERS: u32 = 720;

/// A contract account whose keys are at hand.
#[derive(Clone, Debug)]
pub struct SmartAccount {
    pub(super) address: Address,
    quorum: Quorum,
    keys: Vec<Signer>,
    /// A contract cannot pay fees, so the first of the keys with an account of its own does.
    payer: Signer,
}

impl SmartAccount {
    pub(super) fn new(
        engine: &Engine,
        address: &Address,
        quorum: Quorum,
        keys: Vec<Signer>,
    ) -> Result<Self> {
        for key in &keys {
            if engine.client.account(&key.address())?.is_some() {
                let (address, payer) = (address.clone(), key.clone());
                return Ok(Self {
                    address,
                    quorum,
                    keys,
                    payer,
                });
            }
        }
        Err(error!(Refused(
            "a contract cannot pay fees, and none of these keys has an account that could"
        )))
    }

    pub(super) fn submit<T: FromVal>(
        &self,
        client: &Client,
        prepared: Prepared<T>,
    ) -> payrill_client::Result<Receipt<T>> {
        let mut entries = Vec::new();
        if let Some(invocation) = &prepared.to_approve()? {
            let approval = Approval {
                account: &self.address,
                invocation,
                nonce: i64::from_be_bytes(random()) & i64::MAX,
                expiry: client.newest_ledger().saturating_add(APPROVAL_LEDGERS),
            };
            let hash = approval.hash(client.passphrase(), &self.quorum)?;
            let signatures = self.keys.iter().flat_map(|key| key.signatures(&hash));
            entries.push(approval.entry(&self.quorum, &signatures.collect()));
        }
        client.send(&self.payer, prepared.into_call().approved_by(entries))
    }
}
