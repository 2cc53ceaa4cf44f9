use payrill_common::savings::{Metrics, Pool, PoolKind};
use payrill_oracle::{Error, Oracle, OracleClient, Report};
use payrill_testkit::{
    contract::deploy,
    ledger::{DAY, HOUR, mainnet},
};
use soroban_sdk::{
    Address, BytesN, Env, Event, Vec,
    testutils::{Address as _, Events},
    vec,
};

pub const DELAY: u64 = 2 * DAY;
pub const MAX_AGE: u64 = 6 * HOUR;

/// An oracle that tracks one pool.
pub struct Fixture {
    pub env: Env,
    pub oracle: OracleClient<'static>,
    pub admin: Address,
    pub reporters: Vec<Address>,
    pub pool: Pool,
    pub id: BytesN<32>,
}

impl Fixture {
    pub fn new(reporters: u32, quorum: u32) -> Self {
        let env = mainnet();
        let admin = Address::generate(&env);
        let reporters = addresses(&env, reporters);
        let pool = pool(&env);
        let args = (&admin, &reporters, quorum, vec![&env, pool.clone()]);
        Self {
            oracle: OracleClient::new(&env, &deploy(&env, "oracle", Oracle, args)),
            id: pool.id(&env),
            env,
            admin,
            reporters,
            pool,
        }
    }

    pub fn reporter(&self, index: u32) -> Address {
        self.reporters.get_unchecked(index)
    }

    pub fn about(&self, pool_id: &BytesN<32>, metrics: Metrics) -> Report {
        let pool_id = pool_id.clone();
        Report { metrics, pool_id }
    }

    pub fn send(&self, reporter: u32, reports: &[Report]) -> Result<(), Error> {
        let reports = Vec::from_slice(&self.env, reports);
        let sent = self
            .oracle
            .try_update_pool_metrics(&self.reporter(reporter), &reports);
        sent.map(Result::unwrap).map_err(Result::unwrap)
    }

    pub fn report(&self, reporter: u32, metrics: Metrics) {
        self.send(reporter, &[self.about(&self.id, metrics)])
            .unwrap();
    }

    pub fn metrics(&self) -> Result<Metrics, Error> {
        let read = self.oracle.try_get_pool_metrics(&self.id);
        read.map(Result::unwrap).map_err(Result::unwrap)
    }

    #[track_caller]
    pub fn assert_emitted(&self, event: impl Event) {
        let expected = [event.to_xdr(&self.env, &self.oracle.address)];
        assert_eq!(self.env.events().all(), expected);
    }
}

pub fn addresses(env: &Env, count: u32) -> Vec<Address> {
    Vec::from_iter(env, (0..count).map(|_| Address::generate(env)))
}

pub fn pool(env: &Env) -> Pool {
    Pool {
        address: Address::generate(env),
        asset: Address::generate(env),
        kind: PoolKind::BlendV2,
    }
}

/// Every metric at the same figure.
pub fn level(figure: u32) -> Metrics {
    Metrics {
        apr: figure,
        liquidity_distribution: figure,
        risk_score: figure,
        tvl: figure.into(),
    }
}
