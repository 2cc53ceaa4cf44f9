//! The list of pools and their metrics. The contract's manual explains each field and call.

mod blend;
mod metrics;
mod sep56;

use sha2::{Digest, Sha256};

pub use blend::{BlendConfig, BlendPool, BlendPositions, BlendReserve};
pub use metrics::Metrics;
pub use sep56::{Sep56Vault, VaultState};

use crate::xdr::{Limits, WriteXdr};
use crate::{Address, Client, Result, ToVal};

/// The shipped code whose errors are shown as sentences.
pub(crate) const CODE: &[&[u8]] = &[payrill_wasm::oracle::WASM];

const UNKNOWN_POOL: u32 = 5300;
const STALE_METRICS: u32 = 5301;

pub type PoolId = [u8; 32];

unions! {
    pub enum PoolKind { BlendV2, Sep56 }
}

structs! {
    pub struct Pool {
        pub address: Address,
        pub asset: Address,
        pub kind: PoolKind,
    }

    pub struct Listing {
        pub id: PoolId,
        pub pool: Pool,
        pub tracked_from: u64,
    }

    pub struct Report {
        pub metrics: Metrics,
        pub pool_id: PoolId,
    }

    pub struct Reporters {
        pub quorum: u32,
        pub reporters: Vec<Address>,
    }
}

contract! {
    /// The oracle contract.
    pub struct Oracle {
        fn update_pool_metrics(reporter: &Address, reports: &[Report]);
        fn get_pool_metrics(pool_id: &PoolId) -> Metrics;
        fn list_tracked_pools() -> Vec<PoolId>;
        fn get_listings() -> Vec<Listing>;
        fn list_pool(pool: &Pool) -> Listing;
        fn delist_pool(pool_id: &PoolId);
        fn set_reporters(reporters: &[Address], quorum: u32);
        fn get_reporters() -> Reporters;
        fn renew();
        fn get_owner() -> Option<Address>;
        fn transfer_ownership(new_owner: &Address, live_until_ledger: u32);
        fn accept_ownership();
        fn version() -> String;
    }
}

impl Pool {
    /// The id that every oracle gives this pool.
    pub fn id(&self) -> Result<PoolId> {
        Ok(Sha256::digest(self.to_val().to_xdr(Limits::none())?).into())
    }

    /// What the pool says that `holder`'s shares are worth.
    pub fn worth_to(&self, client: &Client, holder: &Address) -> Result<i128> {
        let (blend, vault) = (
            BlendPool(self.address.clone()),
            Sep56Vault(self.address.clone()),
        );
        match self.kind {
            PoolKind::BlendV2 => {
                let positions = client.read(blend.get_positions(holder))?;
                Ok(client
                    .read(blend.get_reserve(&self.asset))?
                    .worth(&positions))
            }
            PoolKind::Sep56 => match client.read(vault.balance(holder))? {
                0 => Ok(0),
                shares => client.read(vault.preview_redeem(shares)),
            },
        }
    }
}

impl Oracle {
    /// A pool's metrics, unless they are stale or the pool is not tracked.
    pub fn fresh_metrics(&self, client: &Client, pool_id: &PoolId) -> Result<Option<Metrics>> {
        match client.read(self.get_pool_metrics(pool_id)) {
            Err(error) if matches!(error.contract_code(), Some(UNKNOWN_POOL | STALE_METRICS)) => {
                Ok(None)
            }
            answer => answer.map(Some),
        }
    }
}
