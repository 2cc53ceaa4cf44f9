//! What the oracle, the factory and the savings accounts say to each other.

use core::ops::RangeInclusive;

use soroban_sdk::{Address, BytesN, Env, contractclient, contracttype, xdr::ToXdr};

/// The whole, in basis points.
pub const BPS: u32 = 10_000;

/// The scale that risk scores and risk profiles share. Higher is riskier.
pub const RISK: RangeInclusive<u32> = 1..=100;

/// The oracle's error for a pool that it does not track.
pub const UNKNOWN_POOL: soroban_sdk::Error = soroban_sdk::Error::from_contract_error(5300);

#[contracttype]
#[derive(Clone, Copy, Debug, Eq, PartialEq)]
pub enum PoolKind {
    BlendV2,
    Sep56,
}

/// A place where one asset earns.
#[contracttype]
#[derive(Clone, Debug, Eq, PartialEq)]
pub struct Pool {
    pub address: Address,
    pub asset: Address,
    pub kind: PoolKind,
}

impl Pool {
    /// A hash of the pool, so that nobody can point an id at another one.
    pub fn id(&self, env: &Env) -> BytesN<32> {
        env.crypto().sha256(&self.clone().to_xdr(env)).into()
    }
}

#[contracttype]
#[derive(Clone, Copy, Debug, Eq, PartialEq)]
pub struct Metrics {
    /// Yearly yield without compounding or rewards, in basis points, up to 100,000.
    pub apr: u32,
    /// The part of the TVL that could be withdrawn now, in basis points.
    pub liquidity_distribution: u32,
    /// From 1, the safest, to 100.
    pub risk_score: u32,
    /// Everything supplied, in the asset's smallest unit.
    pub tvl: i128,
}

#[contractclient(name = "OracleClient")]
pub trait OracleInterface {
    fn get_pool_metrics(env: Env, pool_id: BytesN<32>) -> Metrics;
}

#[contractclient(name = "FactoryClient")]
pub trait FactoryInterface {
    fn is_published(env: Env, code: BytesN<32>) -> bool;
    fn record_owner(env: Env, account: Address, owner: Address);
}

/// What the factory needs of every version of the account, besides the
/// constructor `(owner, risk_profile, oracle, factory)`.
#[contractclient(name = "AccountClient")]
pub trait AccountInterface {
    fn accept_pool(env: Env, pool: Pool);
    fn deposit(env: Env, asset: Address, amount: i128);
}
