#[allow(dead_code, reason = "the tests use the rest of it")]
#[path = "../../tests/pools/rig/mod.rs"]
mod rig;

use payrill_testkit::{
    asset::Asset,
    ledger::{DAY, HOUR, advance},
    meter::Cost,
};
use payrill_wasm::{
    account, demo_pool,
    factory::{self, Deposit},
    oracle::{self, Report as Filing},
};
use soroban_sdk::{Address, BytesN, Env, FromVal, IntoVal, Val, Vec, testutils::Address as _, vec};

use crate::report::Report;
use rig::{DEPTH, Metrics, Pool, PoolKind, Rig, blend::Blend, rating, saver::SAVINGS};

const MAX_POOLS: usize = 8;
const MAX_ASSETS: usize = 5;
const MAX_REPORTERS: u32 = 9;
const MAX_LISTINGS: usize = 32;

pub fn measure(report: &mut Report) {
    oracle_calls(report);
    factory_calls(report);

    report.section("account", account::WASM);
    settings_calls(report);
    let mut worst: f64 = 0.0;
    for count in [1, MAX_POOLS] {
        let rig = crowded_panel();
        let blend = Blend::deploy(&rig);
        let pools: std::vec::Vec<_> = (0..count).map(|_| blend.pool(80)).collect();
        rig.track(&pools.iter().collect::<std::vec::Vec<_>>());
        blend.start_rewards(&pools.iter().collect::<std::vec::Vec<_>>());
        worst = worst.max(life(report, &rig, &pools, &format!("{count} Blend")));
    }
    let rig = crowded_panel();
    let vaults =
        [(); MAX_POOLS].map(|()| rig.vault(&with_default_stack(demo_pool::WASM), 500, DEPTH));
    rig.track(&vaults.each_ref());
    worst = worst.max(life(report, &rig, &vaults, &format!("{MAX_POOLS} SEP-56")));

    report.at_most(
        "savings_worst_limit_share",
        (worst * 1_000.0).ceil() / 1_000.0,
        0.8,
    );
}

/// As many reporters as there can be, since an account reads the report of each.
fn crowded_panel() -> Rig {
    let mut rig = Rig::new();
    let reporters = (0..MAX_REPORTERS).map(|_| Address::generate(&rig.env));
    rig.reporters = Vec::from_iter(&rig.env, reporters);
    rig.oracle.set_reporters(&rig.reporters, &MAX_REPORTERS);
    rig
}

/// Meters an account's calls, with money moving in every pool, and returns the
/// largest share that any of them used of any limit.
fn life(report: &Report, rig: &Rig, pools: &[Pool], label: &str) -> f64 {
    let (env, usdc) = (&rig.env, &rig.usdc.address);
    let mut worst: f64 = 0.0;
    let mut note = |call: &str, cost: Cost| {
        report.call(&format!("{call}, {label}"), cost);
        worst = worst.max(cost.limit_share);
    };
    // A pool takes a tenth of its TVL at most, which spreads `savings` evenly over all of them.
    let rate_all = |savings: i128| {
        let tvl = savings * 10 / pools.len() as i128;
        for pool in pools {
            rig.rate(pool, &Metrics { tvl, ..rating(500) });
        }
    };
    let owner = rig.usdc.holder(10 * SAVINGS);
    let accepted = recast(env, Vec::from_slice(env, pools));
    let first = Some(Deposit {
        amount: SAVINGS,
        asset: usdc.clone(),
    });
    rate_all(SAVINGS);
    let address = rig
        .factory
        .create_savings_account(&owner, &100, &0, &rig.code, &accepted, &first);
    note("create and deposit", Cost::of(env, &address));
    let account = account::Client::new(env, &address);
    let rebalance = |moving: usize| {
        let moves = account.rebalance(&owner, usdc);
        assert_eq!(moves.len() as usize, moving);
        Cost::of(env, moves)
    };

    advance(env, HOUR);
    rate_all(2 * SAVINGS);
    account.deposit(usdc, &SAVINGS);
    note("deposit", Cost::of(env, ()));
    note("rebalance, nothing to do", rebalance(0));
    advance(env, HOUR);
    rate_all(0);
    note("rebalance, all out", rebalance(pools.len()));
    rate_all(2 * SAVINGS);
    rebalance(pools.len());
    advance(env, HOUR);
    rig.usdc.mint(&address, SAVINGS);
    rate_all(3 * SAVINGS);
    note("rebalance, all topped up", rebalance(pools.len()));

    advance(env, DAY);
    note(
        "claim_fees",
        Cost::of(env, account.claim_fees(usdc, &owner)),
    );
    let most = SAVINGS * 29 / 10;
    note(
        "withdraw",
        Cost::of(env, account.withdraw(usdc, &most, &most, &owner)),
    );
    rig.usdc.mint(&address, SAVINGS);
    let addresses = Vec::from_iter(env, pools.iter().map(|pool| pool.address.clone()));
    let ratios = Vec::from_iter(env, pools.iter().map(|_| 1_250));
    note(
        "distribute",
        Cost::of(env, account.distribute(usdc, &addresses, &ratios)),
    );
    for _ in 1..MAX_ASSETS {
        let other = Asset::issue(env);
        other.mint(&owner, SAVINGS);
        account.deposit(&other.address, &SAVINGS);
    }
    advance(env, DAY);
    note(
        "close_account of 5 assets",
        Cost::of(env, account.close_account(&owner)),
    );
    worst
}

fn oracle_calls(report: &Report) {
    report.section("oracle", oracle::WASM);
    let rig = crowded_panel();
    let (env, oracle) = (&rig.env, &rig.oracle);
    report.call("set_reporters of 9", Cost::of(env, ()));
    let list = || oracle.list_pool(&rig.pool(Address::generate(env), PoolKind::BlendV2));
    let first = list();
    report.call("list_pool", Cost::of(env, first.clone()));
    let ids = (1..MAX_LISTINGS)
        .map(|_| list().id)
        .chain([first.id.clone()]);
    let filings = Vec::from_iter(
        env,
        ids.map(|pool_id| Filing {
            metrics: rating(500),
            pool_id,
        }),
    );
    advance(env, 2 * DAY);
    for reporter in &rig.reporters {
        oracle.update_pool_metrics(&reporter, &filings);
    }
    for count in [1, filings.len()] {
        oracle.update_pool_metrics(&rig.reporters.get_unchecked(0), &filings.slice(..count));
        report.call(
            &format!("update_pool_metrics of {count}"),
            Cost::of(env, ()),
        );
    }
    report.call(
        "get_pool_metrics",
        Cost::of(env, oracle.get_pool_metrics(&first.id)),
    );
    report.call("get_listings of 32", Cost::of(env, oracle.get_listings()));
    oracle.delist_pool(&first.id);
    report.call("delist_pool", Cost::of(env, ()));
}

fn factory_calls(report: &Report) {
    report.section("factory", factory::WASM);
    let rig = Rig::new();
    let env = &rig.env;
    report.call(
        "create_savings_account",
        Cost::of(env, empty_account(&rig).address),
    );
    rig.factory.publish_code(&BytesN::from_array(env, &[1; 32]));
    report.call("publish_code", Cost::of(env, ()));
}

fn settings_calls(report: &Report) {
    let rig = Rig::new();
    let (env, account) = (&rig.env, empty_account(&rig));
    let other = Address::generate(env);
    account.accept_pool(&recast(env, rig.vault(demo_pool::WASM, 0, DEPTH)));
    report.call("accept_pool", Cost::of(env, ()));
    account.set_risk_profile(&60);
    report.call("set_risk_profile", Cost::of(env, ()));
    account.set_keeper(&Some(other.clone()));
    report.call("set_keeper", Cost::of(env, ()));
    account.update_owner(&other, &2_000);
    report.call("update_owner", Cost::of(env, ()));
    account.accept_ownership();
    report.call("accept_ownership", Cost::of(env, ()));
}

fn empty_account(rig: &Rig) -> account::Client<'static> {
    let (env, owner) = (&rig.env, Address::generate(&rig.env));
    let address = rig
        .factory
        .create_savings_account(&owner, &50, &0, &rig.code, &vec![env], &None);
    account::Client::new(env, &address)
}

/// Each generated client has its own copy of the `Pool` type.
fn recast<T: FromVal<Env, Val>>(env: &Env, value: impl IntoVal<Env, Val>) -> T {
    T::from_val(env, &value.into_val(env))
}

/// The same contract with the 17 pages of memory that Rust gives one by default.
/// Ours are built with one page, which would flatter a third party's vault.
fn with_default_stack(wasm: &[u8]) -> std::vec::Vec<u8> {
    const MEMORY_OF_ONE_PAGE: [u8; 5] = [5, 3, 1, 0, 1];
    let section = wasm
        .windows(5)
        .position(|bytes| bytes == MEMORY_OF_ONE_PAGE)
        .unwrap();
    let mut wasm = wasm.to_vec();
    wasm[section + 4] = 17;
    wasm
}
