//! A campaign's history. The second topic is always its id.
//!
//! No event is added by crossing a threshold: a call whose events depend on
//! who went first can exceed the fee that its simulation set.

use soroban_sdk::{Address, Map, contractevent};

use crate::Terms;

#[contractevent(data_format = "single-value")]
#[derive(Clone, Debug, Eq, PartialEq)]
pub struct CampaignCreated {
    #[topic]
    pub id: u64,
    #[topic]
    pub creator: Address,
    pub terms: Terms,
}

#[contractevent(data_format = "single-value")]
#[derive(Clone, Debug, Eq, PartialEq)]
pub struct Contributed {
    #[topic]
    pub id: u64,
    #[topic]
    pub contributor: Address,
    pub amount: i128,
}

#[contractevent(data_format = "single-value")]
#[derive(Clone, Debug, Eq, PartialEq)]
pub struct PledgeWithdrawn {
    #[topic]
    pub id: u64,
    #[topic]
    pub contributor: Address,
    pub amount: i128,
}

#[contractevent(data_format = "single-value")]
#[derive(Clone, Debug, Eq, PartialEq)]
pub struct Claimed {
    #[topic]
    pub id: u64,
    #[topic]
    pub beneficiary: Address,
    pub amount: i128,
}

#[contractevent]
#[derive(Clone, Debug, Eq, PartialEq)]
pub struct Cancelled {
    #[topic]
    pub id: u64,
}

#[contractevent]
#[derive(Clone, Debug, Eq, PartialEq)]
pub struct StopVoted {
    #[topic]
    pub id: u64,
    #[topic]
    pub contributor: Address,
    pub weight: i128,
    pub stopped: bool,
}

/// One event for a whole batch, without those who were skipped.
#[contractevent(data_format = "single-value")]
#[derive(Clone, Debug, Eq, PartialEq)]
pub struct Refunded {
    #[topic]
    pub id: u64,
    pub amounts: Map<Address, i128>,
}

#[contractevent(data_format = "single-value")]
#[derive(Clone, Debug, Eq, PartialEq)]
pub struct BonusReturned {
    #[topic]
    pub id: u64,
    #[topic]
    pub creator: Address,
    pub amount: i128,
}
