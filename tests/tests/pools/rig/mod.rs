//! The three savings contracts and the pools around them. The cost bench uses it too.

pub mod blend;
mod published;
pub mod saver;

use payrill_testkit::{
    asset::{Asset, TOKEN},
    ledger::{DAY, advance, mainnet},
};
use payrill_wasm::{account, demo_pool, factory, oracle};
use soroban_sdk::{
    Address, BytesN, Env, IntoVal, Symbol, TryFromVal, Val, Vec, testutils::Address as _, vec,
};

pub use oracle::{Metrics, Pool, PoolKind};

/// What other people have in each pool.
pub const DEPTH: i128 = 1_000_000 * TOKEN;

pub struct Rig {
    pub env: Env,
    pub usdc: Asset,
    pub oracle: oracle::Client<'static>,
    pub factory: factory::Client<'static>,
    pub code: BytesN<32>,
    pub reporters: Vec<Address>,
}

impl Rig {
    pub fn new() -> Self {
        Self::of(oracle::WASM, factory::WASM, account::WASM)
    }

    /// The three contracts as 0.1.0 released them.
    pub fn released() -> Self {
        Self::of(
            include_bytes!("../../../fixtures/releases/0.1.0/oracle.wasm"),
            include_bytes!("../../../fixtures/releases/0.1.0/factory.wasm"),
            include_bytes!("../../../fixtures/releases/0.1.0/account.wasm"),
        )
    }

    /// Publishes the present account code, and gives it to accounts opened from now on.
    pub fn with_present_code(mut self) -> Self {
        self.code = self.publish_present_code();
        self
    }

    pub fn publish_present_code(&self) -> BytesN<32> {
        let code = self.env.deployer().upload_contract_wasm(account::WASM);
        self.factory.publish_code(&code);
        code
    }

    fn of(oracle_wasm: &[u8], factory_wasm: &[u8], account_wasm: &[u8]) -> Self {
        let env = mainnet();
        let admin = Address::generate(&env);
        let reporters = vec![&env, Address::generate(&env)];
        let args = (&admin, &reporters, 1_u32, Vec::<Pool>::new(&env));
        let oracle = env.register(oracle_wasm, args);
        let code = env.deployer().upload_contract_wasm(account_wasm);
        let factory = env.register(factory_wasm, (&admin, &oracle, &code));
        Self {
            usdc: Asset::issue(&env),
            oracle: oracle::Client::new(&env, &oracle),
            factory: factory::Client::new(&env, &factory),
            env,
            code,
            reporters,
        }
    }

    /// OpenZeppelin's vault, in which someone else has `deposited`.
    pub fn vault(&self, wasm: &[u8], apr: u32, deposited: i128) -> Pool {
        let address = self.env.register(wasm, (&self.usdc.address, apr));
        let other = self.usdc.holder(deposited);
        demo_pool::Client::new(&self.env, &address).deposit(&deposited, &address, &other, &other);
        self.pool(address, PoolKind::Sep56)
    }

    pub fn pool(&self, address: Address, kind: PoolKind) -> Pool {
        let asset = self.usdc.address.clone();
        Pool {
            address,
            asset,
            kind,
        }
    }

    /// Lists the pools, and waits until they are tracked.
    pub fn track(&self, pools: &[&Pool]) {
        for pool in pools {
            self.oracle.list_pool(pool);
        }
        advance(&self.env, 2 * DAY);
    }

    /// Every reporter reports the same.
    pub fn rate(&self, pool: &Pool, metrics: &Metrics) {
        let mut listings = self.oracle.get_listings().into_iter();
        let pool_id = listings.find(|listing| listing.pool == *pool).unwrap().id;
        let reports = vec![
            &self.env,
            oracle::Report {
                metrics: metrics.clone(),
                pool_id,
            },
        ];
        for reporter in &self.reporters {
            self.oracle.update_pool_metrics(&reporter, &reports);
        }
    }
}

/// Safe, deep and liquid.
pub fn rating(apr: u32) -> Metrics {
    Metrics {
        apr,
        liquidity_distribution: 10_000,
        risk_score: 10,
        tvl: DEPTH,
    }
}

/// Calls a contract that has no typed client here.
#[track_caller]
pub fn call<T: TryFromVal<Env, Val>>(
    contract: &Address,
    function: &str,
    args: impl IntoVal<Env, Vec<Val>>,
) -> T {
    let env = contract.env();
    env.invoke_contract(contract, &Symbol::new(env, function), args.into_val(env))
}
