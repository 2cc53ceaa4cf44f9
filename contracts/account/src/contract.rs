//! The interface. Doc comments here become `stellar contract invoke --help`.

use payrill_common::savings::Pool;
use soroban_sdk::{Address, BytesN, Env, Map, String, Vec, contract, contractimpl};
use stellar_access::ownable::{self, enforce_owner_auth};

use crate::{
    choices,
    error::Error,
    invest, leave, loss, ownership, storage,
    types::{AcceptedPool, Allocation, Balance, Claim, Payout, Settings},
    view,
};

#[contract]
pub struct Account;

// Money.
#[contractimpl]
impl Account {
    /// The owner pays in and rebalances. Without fresh metrics the money stays idle.
    pub fn deposit(env: &Env, asset: Address, amount: i128) -> Result<(), Error> {
        invest::deposit(env, &enforce_owner_auth(env), asset, amount)
    }

    /// The owner or their keeper moves an asset towards its allocation, and leaves impaired
    /// pools alone. Returns what went into each pool, negative for what came out.
    pub fn rebalance(
        env: &Env,
        caller: Address,
        asset: Address,
    ) -> Result<Map<Address, i128>, Error> {
        ownership::require_owner_or_keeper(env, caller)?;
        invest::rebalance(env, asset)
    }

    /// The owner sets their own ratios for accepted pools, in basis points, and
    /// rebalances. The rest stays idle. They replace the oracle until cleared.
    pub fn distribute(
        env: &Env,
        asset: Address,
        pools: Vec<Address>,
        ratios: Vec<u32>,
    ) -> Result<Map<Address, i128>, Error> {
        enforce_owner_auth(env);
        invest::distribute(env, asset, pools, ratios)
    }

    /// The owner goes back to the risk profile, from the next rebalance.
    pub fn clear_distribution(env: &Env, asset: Address) -> Result<(), Error> {
        enforce_owner_auth(env);
        choices::clear_distribution(env, asset)
    }

    /// The owner sends `to` up to `amount` of any token: idle funds, then what
    /// pools can pay. Refuses to pay less than `min_amount`. Returns what it paid.
    pub fn withdraw(
        env: &Env,
        asset: Address,
        amount: i128,
        min_amount: i128,
        to: Address,
    ) -> Result<i128, Error> {
        enforce_owner_auth(env);
        Ok(leave::withdraw(env, asset, amount, min_amount, &to)?.paid)
    }

    /// As `withdraw`, but refuses to lose more than `max_loss`.
    pub fn withdraw_within(
        env: &Env,
        asset: Address,
        amount: i128,
        min_amount: i128,
        to: Address,
        max_loss: i128,
    ) -> Result<Payout, Error> {
        enforce_owner_auth(env);
        let payout = leave::withdraw(env, asset, amount, min_amount, &to)?;
        loss::require_agreed(env, payout.lost, max_loss);
        Ok(payout)
    }

    /// The owner sends `to` the yield above the principal, and the pools' rewards.
    pub fn claim_fees(env: &Env, asset: Address, to: Address) -> Result<Claim, Error> {
        enforce_owner_auth(env);
        leave::claim_fees(env, asset, to)
    }

    /// The owner sends `to` everything and closes the account for good. Refuses
    /// while a pool cannot pay in full. Returns what it paid of each asset.
    pub fn close_account(env: &Env, to: Address) -> Result<Map<Address, i128>, Error> {
        enforce_owner_auth(env);
        let mut paid = Map::new(env);
        for (asset, payout) in leave::close(env, to)? {
            paid.set(asset, payout.paid);
        }
        Ok(paid)
    }

    /// As `close_account`, but refuses to lose more of an asset than `max_losses` names.
    pub fn close_within(
        env: &Env,
        to: Address,
        max_losses: Map<Address, i128>,
    ) -> Result<Map<Address, Payout>, Error> {
        enforce_owner_auth(env);
        let payouts = leave::close(env, to)?;
        for (asset, payout) in payouts.iter() {
            loss::require_agreed(env, payout.lost, max_losses.get(asset).unwrap_or(0));
        }
        Ok(payouts)
    }

    pub fn get_balances(env: &Env) -> Vec<Balance> {
        view::balances(env)
    }

    /// What a rebalance would aim for now.
    pub fn preview_allocation(env: &Env, asset: Address) -> Result<Allocation, Error> {
        view::allocation(env, asset)
    }
}

// Pools.
#[contractimpl]
impl Account {
    /// The owner lets money go to a pool, one of at most 8. Accepting it again
    /// writes off its losses, so that a rebalance moves it again.
    pub fn accept_pool(env: &Env, pool: Pool) -> Result<(), Error> {
        enforce_owner_auth(env);
        choices::accept(env, pool)
    }

    /// The owner stops, or resumes, every call to a pool. Its position stays theirs.
    pub fn set_left_out(
        env: &Env,
        asset: Address,
        pool: Address,
        left_out: bool,
    ) -> Result<(), Error> {
        enforce_owner_auth(env);
        choices::leave_out(env, asset, &pool, left_out)
    }

    /// The owner empties a pool into idle funds and drops it. Refuses if it cannot pay in full.
    pub fn remove_pool(env: &Env, asset: Address, pool: Address) -> Result<(), Error> {
        enforce_owner_auth(env);
        choices::remove(env, asset, &pool).map(drop)
    }

    /// As `remove_pool`, but refuses to lose more than `max_loss`. Returns what it lost.
    pub fn remove_pool_within(
        env: &Env,
        asset: Address,
        pool: Address,
        max_loss: i128,
    ) -> Result<i128, Error> {
        enforce_owner_auth(env);
        let lost = choices::remove(env, asset, &pool)?;
        loss::require_agreed(env, lost, max_loss);
        Ok(lost)
    }

    /// The owner stops keeping a book on an asset with no pools. Its tokens can still be withdrawn.
    pub fn forget_asset(env: &Env, asset: Address) -> Result<(), Error> {
        enforce_owner_auth(env);
        choices::forget_asset(env, asset)
    }

    /// The accepted pools. Calls none of them.
    pub fn get_pools(env: &Env) -> Vec<AcceptedPool> {
        view::pools(env)
    }
}

// Control.
#[contractimpl]
impl Account {
    pub fn __constructor(
        env: &Env,
        owner: Address,
        risk_profile: u32,
        oracle: Address,
        factory: Address,
    ) -> Result<(), Error> {
        let settings = Settings {
            closed: false,
            factory,
            keeper: None,
            oracle,
            risk_profile,
        };
        ownership::begin(env, &owner, &settings)
    }

    /// The owner sets the highest risk score they accept, 1 to 100, from the next rebalance.
    pub fn set_risk_profile(env: &Env, risk_profile: u32) -> Result<(), Error> {
        enforce_owner_auth(env);
        ownership::set_risk_profile(env, risk_profile)
    }

    /// The owner names who else may rebalance, or nobody.
    pub fn set_keeper(env: &Env, keeper: Option<Address>) {
        enforce_owner_auth(env);
        ownership::set_keeper(env, keeper);
    }

    /// The owner offers the account until a ledger, or with 0 withdraws the offer.
    pub fn update_owner(env: &Env, new_owner: Address, live_until_ledger: u32) {
        ownable::transfer_ownership(env, &new_owner, live_until_ledger);
    }

    /// The one who was offered the account takes it. The keeper is dismissed, and
    /// no pool gets more money until the new owner accepts it.
    pub fn accept_ownership(env: &Env) {
        ownership::accept(env);
    }

    /// The owner adopts code that the factory has published.
    pub fn upgrade(env: &Env, code: BytesN<32>) -> Result<(), Error> {
        enforce_owner_auth(env);
        ownership::upgrade(env, code)
    }

    /// Anyone keeps the account, and the code that accounts share, live for 120 days.
    pub fn renew(env: &Env) {
        storage::renew(env);
    }

    pub fn get_owner(env: &Env) -> Option<Address> {
        ownable::get_owner(env)
    }

    pub fn get_settings(env: &Env) -> Settings {
        storage::settings(env)
    }

    pub fn version(env: &Env) -> String {
        String::from_str(env, env!("CARGO_PKG_VERSION"))
    }
}
