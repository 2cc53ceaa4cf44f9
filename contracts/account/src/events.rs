use payrill_common::savings::Pool;
use soroban_sdk::{Address, BytesN, Map, Vec, contractevent};

/// Tokens sent straight to the account show only in the token's own event.
#[contractevent]
#[derive(Clone, Debug, Eq, PartialEq)]
pub struct Deposited {
    #[topic]
    pub asset: Address,
    pub amount: i128,
}

/// By pool: supplied if positive, taken out if negative.
#[contractevent]
#[derive(Clone, Debug, Eq, PartialEq)]
pub struct Rebalanced {
    #[topic]
    pub asset: Address,
    pub moves: Map<Address, i128>,
}

#[contractevent]
#[derive(Clone, Debug, Eq, PartialEq)]
pub struct Withdrawn {
    #[topic]
    pub asset: Address,
    pub to: Address,
    pub amount: i128,
}

#[contractevent]
#[derive(Clone, Debug, Eq, PartialEq)]
pub struct FeesClaimed {
    #[topic]
    pub asset: Address,
    pub to: Address,
    pub earned: i128,
    pub rewards: i128,
}

/// A Blend pool did not pay its rewards. They stay claimable.
#[contractevent]
#[derive(Clone, Debug, Eq, PartialEq)]
pub struct RewardsUndelivered {
    #[topic]
    pub asset: Address,
    pub pool: Address,
    pub to: Address,
}

#[contractevent]
#[derive(Clone, Debug, Eq, PartialEq)]
pub struct DistributionSet {
    #[topic]
    pub asset: Address,
    pub pools: Vec<Address>,
    pub ratios: Vec<u32>,
}

#[contractevent]
#[derive(Clone, Debug, Eq, PartialEq)]
pub struct DistributionCleared {
    #[topic]
    pub asset: Address,
}

#[contractevent]
#[derive(Clone, Debug, Eq, PartialEq)]
pub struct PoolAccepted {
    pub pool: Pool,
}

#[contractevent]
#[derive(Clone, Debug, Eq, PartialEq)]
pub struct PoolLeftOut {
    pub pool: Pool,
    pub left_out: bool,
}

#[contractevent]
#[derive(Clone, Debug, Eq, PartialEq)]
pub struct PoolRemoved {
    pub pool: Pool,
}

#[contractevent]
#[derive(Clone, Debug, Eq, PartialEq)]
pub struct AssetForgotten {
    #[topic]
    pub asset: Address,
}

#[contractevent]
#[derive(Clone, Debug, Eq, PartialEq)]
pub struct RiskProfileSet {
    pub risk_profile: u32,
}

#[contractevent]
#[derive(Clone, Debug, Eq, PartialEq)]
pub struct KeeperSet {
    pub keeper: Option<Address>,
}

#[contractevent]
#[derive(Clone, Debug, Eq, PartialEq)]
pub struct Upgraded {
    pub code: BytesN<32>,
}

#[contractevent]
#[derive(Clone, Debug, Eq, PartialEq)]
pub struct AccountClosed {
    pub to: Address,
}
