//! A SEP-56 pool for the local ledger and tests ONLY. Never put real money in it.
//!
//! It is OpenZeppelin's vault with pretend interest. A sponsor deposits with the
//! pool itself as receiver, and as time passes the pool burns those shares, so
//! that everyone else's grow at a set rate until the sponsor's money runs out.
//! With a rate of zero it is the plain vault.
#![no_std]

use soroban_sdk::{Address, Env, MuxedAddress, String, contract, contractimpl, contracttype};
use stellar_contract_utils::math::i128_fixed_point::mul_div_floor;
use stellar_tokens::{
    fungible::{
        Base, Compose, FungibleToken,
        total_supply::{FungibleTotalSupply, TotalSupply, decrease_total_supply, total_supply},
    },
    vault::{FungibleVault, Vault},
};

soroban_sdk::contractmeta!(key = "name", val = "payrill-demo-pool");
soroban_sdk::contractmeta!(key = "version", val = env!("CARGO_PKG_VERSION"));

/// The seconds in a year, times 10,000 basis points.
const BPS_YEAR: i128 = 315_360_000_000;

#[contracttype]
enum Key {
    /// The rate, and the time up to which it has been paid.
    Interest,
}

#[contract]
pub struct DemoPool;

#[contractimpl]
impl DemoPool {
    /// For the local ledger and tests only. `apr` is in basis points.
    pub fn __constructor(e: &Env, asset: Address, apr: u32) {
        Vault::set_asset(e, asset);
        let name = String::from_str(e, "Payrill demo pool");
        Base::set_metadata(e, Vault::decimals(e), name, String::from_str(e, "DEMO"));
        set_paid_up(e, apr);
    }
}

#[contractimpl(contracttrait)]
impl FungibleToken for DemoPool {
    type ContractType = Compose<(Vault, TotalSupply)>;
}

#[contractimpl(contracttrait)]
impl FungibleTotalSupply for DemoPool {}

// Every call that depends on the share price pays the interest first.
#[contractimpl(contracttrait)]
impl FungibleVault for DemoPool {
    fn convert_to_shares(e: &Env, assets: i128) -> i128 {
        Vault::convert_to_shares(accrued(e), assets)
    }

    fn convert_to_assets(e: &Env, shares: i128) -> i128 {
        Vault::convert_to_assets(accrued(e), shares)
    }

    fn preview_deposit(e: &Env, assets: i128) -> i128 {
        Vault::preview_deposit(accrued(e), assets)
    }

    fn preview_mint(e: &Env, shares: i128) -> i128 {
        Vault::preview_mint(accrued(e), shares)
    }

    fn preview_withdraw(e: &Env, assets: i128) -> i128 {
        Vault::preview_withdraw(accrued(e), assets)
    }

    fn preview_redeem(e: &Env, shares: i128) -> i128 {
        Vault::preview_redeem(accrued(e), shares)
    }

    fn max_withdraw(e: &Env, owner: Address) -> i128 {
        Vault::max_withdraw(accrued(e), owner)
    }

    fn deposit(e: &Env, assets: i128, receiver: Address, from: Address, operator: Address) -> i128 {
        Vault::deposit(accrued(e), assets, receiver, from, operator)
    }

    fn mint(e: &Env, shares: i128, receiver: Address, from: Address, operator: Address) -> i128 {
        Vault::mint(accrued(e), shares, receiver, from, operator)
    }

    fn withdraw(
        e: &Env,
        assets: i128,
        receiver: Address,
        owner: Address,
        operator: Address,
    ) -> i128 {
        Vault::withdraw(accrued(e), assets, receiver, owner, operator)
    }

    fn redeem(e: &Env, shares: i128, receiver: Address, owner: Address, operator: Address) -> i128 {
        Vault::redeem(accrued(e), shares, receiver, owner, operator)
    }
}

fn accrued(e: &Env) -> &Env {
    let (apr, since): (u32, u64) = e
        .storage()
        .instance()
        .get(&Key::Interest)
        .unwrap_or_default();
    let growth = i128::from(apr) * i128::from(e.ledger().timestamp() - since);
    if growth > 0 {
        let pool = e.current_contract_address();
        let needed = mul_div_floor(e, &total_supply(e), &growth, &(BPS_YEAR + growth));
        let burned = needed.min(Base::balance(e, &pool));
        Base::update(e, Some(&pool), None, burned);
        decrease_total_supply(e, burned);
        set_paid_up(e, apr);
    }
    e
}

fn set_paid_up(e: &Env, apr: u32) {
    let interest = (apr, e.ledger().timestamp());
    e.storage().instance().set(&Key::Interest, &interest);
}
