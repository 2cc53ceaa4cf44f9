use payrill_common::savings::Pool;
use soroban_sdk::{Address, BytesN, Vec, contractevent};

use crate::types::Report;

#[contractevent]
#[derive(Clone, Debug, Eq, PartialEq)]
pub struct PoolListed {
    #[topic]
    pub pool_id: BytesN<32>,
    pub pool: Pool,
    pub tracked_from: u64,
}

#[contractevent]
#[derive(Clone, Debug, Eq, PartialEq)]
pub struct PoolDelisted {
    #[topic]
    pub pool_id: BytesN<32>,
}

#[contractevent]
#[derive(Clone, Debug, Eq, PartialEq)]
pub struct ReportersSet {
    pub reporters: Vec<Address>,
    pub quorum: u32,
}

#[contractevent]
#[derive(Clone, Debug, Eq, PartialEq)]
pub struct MetricsReported {
    #[topic]
    pub reporter: Address,
    pub reports: Vec<Report>,
}
