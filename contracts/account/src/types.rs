use payrill_common::savings::Pool;
use soroban_sdk::{Address, Map, Vec, contracttype};

#[contracttype]
#[derive(Clone, Debug, Eq, PartialEq)]
pub struct Settings {
    pub closed: bool,
    pub factory: Address,
    pub keeper: Option<Address>,
    pub oracle: Address,
    pub risk_profile: u32,
}

#[contracttype]
#[derive(Clone, Debug, Eq, PartialEq)]
pub struct AcceptedPool {
    /// A former owner accepted it. It gets no money until this one does.
    pub inherited: bool,
    pub left_out: bool,
    pub pool: Pool,
    /// The owner's own ratio in basis points, while they have set any for the asset.
    pub ratio: Option<u32>,
}

/// One asset, in its smallest unit. `total` less `principal` is the yield, or the loss.
#[contracttype]
#[derive(Clone, Debug, Eq, PartialEq)]
pub struct Balance {
    pub asset: Address,
    pub idle: i128,
    /// Pools that have lost money. No rebalance moves them until they recover or are accepted again.
    pub impaired: Vec<Address>,
    pub pools: Map<Address, i128>,
    /// Paid in and not yet withdrawn.
    pub principal: i128,
    pub total: i128,
    /// Pools that are left out or do not answer. They are not in the total.
    pub unreadable: Vec<Address>,
}

/// Where a balance belongs. The parts sum to it.
#[contracttype]
#[derive(Clone, Debug, Eq, PartialEq)]
pub struct Allocation {
    pub idle: i128,
    pub pools: Map<Address, i128>,
}

#[contracttype]
#[derive(Clone, Debug, Eq, PartialEq)]
pub struct Claim {
    /// Yield, in the asset.
    pub earned: i128,
    /// What Blend pools say they paid, in BLND.
    pub rewards: i128,
}

#[contracttype]
#[derive(Clone, Debug, Eq, PartialEq)]
pub struct Payout {
    /// Lost for good in raising it: by leaving impaired pools, or kept back by pools.
    pub lost: i128,
    pub paid: i128,
}
