//! A whole Blend v2 deployment, with other people who lend and borrow in it.

use payrill_client::{
    FromVal,
    oracle::{BlendConfig, BlendReserve},
    xdr::{Limits, ReadXdr, ScVal},
};
use payrill_testkit::{
    asset::{Asset, TOKEN},
    ledger::{DAY, advance},
};
use soroban_sdk::{
    Address, BytesN, Env, IntoVal, Map, String, Symbol, Val, Vec, contract, contractimpl,
    testutils::Address as _, token::StellarAssetClient, vec, xdr::ToXdr,
};

use super::{DEPTH, Metrics, Pool, PoolKind, Rig, call, published::wasm};

pub const ADMIN_FROZEN: u32 = 4;

const SUPPLY: u32 = 0;
const WITHDRAW: u32 = 1;
const POST_COLLATERAL: u32 = 2;
const BORROW: u32 = 4;
const REPAY: u32 = 5;

/// What a pool needs in its backstop to be active.
const BACKSTOP_STAKE: i128 = 50_000 * TOKEN;

/// A struct of Blend's, from its fields.
macro_rules! record {
    ($env:expr, $($name:ident: $value:expr),+ $(,)?) => {
        Map::<Symbol, Val>::from_array($env, [$((Symbol::new($env, stringify!($name)), $value.into_val($env))),+])
    };
}

/// Prices everything at one dollar, so that someone can borrow.
#[contract]
struct PriceFeed;

#[contractimpl]
impl PriceFeed {
    pub fn decimals() -> u32 {
        7
    }

    pub fn lastprice(env: &Env, _asset: Val) -> Map<Symbol, Val> {
        record!(env, price: TOKEN, timestamp: env.ledger().timestamp())
    }
}

pub struct Blend<'a> {
    rig: &'a Rig,
    pub blnd: Asset,
    collateral: Asset,
    admin: Address,
    lender: Address,
    borrower: Address,
    emitter: Address,
    backstop: Address,
    pool_factory: Address,
}

impl<'a> Blend<'a> {
    pub fn deploy(rig: &'a Rig) -> Self {
        let env = &rig.env;
        let (blnd, collateral) = (Asset::issue(env), Asset::issue(env));
        let blend = Self {
            admin: blnd.holder(10 * DEPTH),
            lender: rig.usdc.holder(100 * DEPTH),
            borrower: collateral.holder(100 * DEPTH),
            emitter: env.register(&*wasm("emitter"), ()),
            backstop: Address::generate(env),
            pool_factory: Address::generate(env),
            rig,
            blnd,
            collateral,
        };
        let (blnd, usdc) = (&blend.blnd.address, &rig.usdc.address);
        let stake_token = blend.stake_token();
        StellarAssetClient::new(env, blnd).set_admin(&blend.emitter);
        call::<()>(
            &blend.emitter,
            "initialize",
            (blnd, &blend.backstop, &stake_token),
        );
        let no_drop = Vec::<Val>::new(env);
        let args = (
            stake_token,
            &blend.emitter,
            blnd,
            usdc,
            &blend.pool_factory,
            no_drop,
        );
        env.register_at(&blend.backstop, &*wasm("backstop"), args);
        let pool_hash = env.deployer().upload_contract_wasm(&*wasm("pool"));
        let meta = record!(env, backstop: blend.backstop, blnd_id: blnd, pool_hash: pool_hash);
        env.register_at(&blend.pool_factory, &*wasm("pool_factory"), (meta,));
        blend
    }

    /// The BLND and USDC pool whose shares the backstop takes, with enough of them for eight pools.
    fn stake_token(&self) -> Address {
        let Rig { env, usdc, .. } = self.rig;
        usdc.mint(&self.admin, DEPTH);
        let comet = env.register(&*wasm("comet"), ());
        let tokens = vec![env, self.blnd.address.clone(), usdc.address.clone()];
        let weights = vec![env, TOKEN * 8 / 10, TOKEN * 2 / 10];
        let balances = vec![env, 1_000 * TOKEN, 25 * TOKEN];
        call::<()>(
            &comet,
            "init",
            (&self.admin, tokens, weights, balances, 30_000_i128),
        );
        let at_most = vec![env, 9 * DEPTH, DEPTH / 2];
        call::<()>(
            &comet,
            "join_pool",
            (8 * BACKSTOP_STAKE, at_most, &self.admin),
        );
        comet
    }

    /// An active pool in which others have supplied `DEPTH` and borrowed `percent` of it.
    pub fn pool(&self, percent: i128) -> Pool {
        self.capped_pool(percent, 100 * DEPTH)
    }

    pub fn capped_pool(&self, percent: i128, supply_cap: i128) -> Pool {
        let Rig { env, usdc, .. } = self.rig;
        let salt: BytesN<32> = env
            .crypto()
            .sha256(&Address::generate(env).to_xdr(env))
            .into();
        let (name, prices) = (String::from_str(env, "test"), env.register(PriceFeed, ()));
        let backstop_takes_a_tenth = 1_000_000_u32;
        let args = (
            &self.admin,
            name,
            salt,
            prices,
            backstop_takes_a_tenth,
            4_u32,
            TOKEN,
        );
        let pool = self
            .rig
            .pool(call(&self.pool_factory, "deploy", args), PoolKind::BlendV2);
        // USDC comes second, so that code which assumes reserve 0 fails.
        for (asset, cap) in [(&self.collateral, 100 * DEPTH), (usdc, supply_cap)] {
            call::<()>(
                &pool.address,
                "queue_set_reserve",
                (&asset.address, reserve(env, cap)),
            );
            call::<u32>(&pool.address, "set_reserve", (&asset.address,));
        }
        call::<i128>(
            &self.backstop,
            "deposit",
            (&self.admin, &pool.address, BACKSTOP_STAKE),
        );
        self.set_status(&pool, 0);
        submit(&pool, &self.lender, SUPPLY, &usdc.address, DEPTH);
        submit(
            &pool,
            &self.borrower,
            POST_COLLATERAL,
            &self.collateral.address,
            10 * DEPTH,
        );
        submit(
            &pool,
            &self.borrower,
            BORROW,
            &usdc.address,
            DEPTH * percent / 100,
        );
        pool
    }

    pub fn set_status(&self, pool: &Pool, status: u32) {
        call::<()>(&pool.address, "set_status", (status,));
    }

    /// Another lender leaves, and takes the pool's spare money with them.
    pub fn drain(&self, pool: &Pool, amount: i128) {
        submit(pool, &self.lender, WITHDRAW, &pool.asset, amount);
    }

    pub fn repay(&self, pool: &Pool, amount: i128) {
        submit(pool, &self.borrower, REPAY, &pool.asset, amount);
    }

    /// Starts a week of BLND rewards for the pools' USDC suppliers. It takes a day.
    pub fn start_rewards(&self, pools: &[&Pool]) {
        let env = &self.rig.env;
        let distribute = || {
            call::<i128>(&self.emitter, "distribute", ());
            call::<i128>(&self.backstop, "distribute", ());
        };
        distribute();
        for pool in pools {
            call::<()>(&self.backstop, "add_reward", (&pool.address, ()));
            let suppliers = record!(env, res_index: 1_u32, res_type: 1_u32, share: 1_u64);
            call::<()>(
                &pool.address,
                "set_emissions_config",
                (vec![env, suppliers],),
            );
        }
        advance(env, DAY);
        distribute();
        for pool in pools {
            call::<i128>(&pool.address, "gulp_emissions", ());
        }
    }
}

/// What `payrill oracle report` would send for the pool.
pub fn measure(pool: &Pool) -> Metrics {
    fn decoded<T: FromVal>(env: &Env, value: Val) -> T {
        let bytes: std::vec::Vec<u8> = value.to_xdr(env).iter().collect();
        T::from_val(&ScVal::from_xdr(bytes, Limits::none()).unwrap()).unwrap()
    }
    let env = pool.address.env();
    let reserve: BlendReserve = decoded(env, call(&pool.address, "get_reserve", (&pool.asset,)));
    let config: BlendConfig = decoded(env, call(&pool.address, "get_config", ()));
    let measured = reserve.metrics(&config);
    Metrics {
        apr: measured.apr,
        liquidity_distribution: measured.liquidity_distribution,
        risk_score: measured.risk_score,
        tvl: measured.tvl,
    }
}

/// Whether Blend has any b-tokens under the holder's name.
pub fn has_position(pool: &Pool, holder: &Address) -> bool {
    let positions: Map<Symbol, Map<u32, i128>> = call(&pool.address, "get_positions", (holder,));
    positions.values().iter().any(|side| !side.is_empty())
}

fn submit(pool: &Pool, user: &Address, request_type: u32, asset: &Address, amount: i128) {
    let env = user.env();
    let request = record!(env, address: asset, amount: amount, request_type: request_type);
    call::<Val>(
        &pool.address,
        "submit",
        (user, user, user, vec![env, request]),
    );
}

/// Borrowers pay 1% at no use, 5% at the target of 80%, 25% at 95% and 125% at full use.
fn reserve(env: &Env, supply_cap: i128) -> Map<Symbol, Val> {
    record!(env,
        index: 0_u32, decimals: 7_u32, enabled: true, supply_cap: supply_cap,
        c_factor: 9_000_000_u32, l_factor: 9_000_000_u32,
        util: 8_000_000_u32, max_util: 9_900_000_u32, reactivity: 20_u32,
        r_base: 100_000_u32, r_one: 400_000_u32, r_two: 2_000_000_u32, r_three: 10_000_000_u32,
    )
}
