use payrill_common::savings::{Metrics, Pool};
use soroban_sdk::{Address, BytesN, Vec, contracttype};

#[contracttype]
#[derive(Clone, Debug, Eq, PartialEq)]
pub struct Listing {
    pub id: BytesN<32>,
    pub pool: Pool,
    /// Unix time from which the pool is tracked.
    pub tracked_from: u64,
}

#[contracttype]
#[derive(Clone, Debug, Eq, PartialEq)]
pub struct Report {
    pub metrics: Metrics,
    pub pool_id: BytesN<32>,
}

#[contracttype]
#[derive(Clone, Debug, Eq, PartialEq)]
pub struct Reporters {
    /// How many fresh reports a pool needs.
    pub quorum: u32,
    pub reporters: Vec<Address>,
}
