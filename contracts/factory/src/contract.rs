//! The interface. Doc comments here become `stellar contract invoke --help`.

use payrill_common::savings::{AccountClient, Pool};
use soroban_sdk::{Address, BytesN, Env, String, Vec, contract, contractimpl, contracttype};
use stellar_access::ownable;

use crate::{deploy, error::Error, register, storage};

#[contracttype]
#[derive(Clone, Debug, Eq, PartialEq)]
pub struct Deposit {
    pub amount: i128,
    pub asset: Address,
}

#[contract]
pub struct Factory;

#[contractimpl]
impl Factory {
    /// Every account will use `oracle`. `account_code` is the hash of uploaded WASM.
    pub fn __constructor(env: &Env, admin: Address, oracle: Address, account_code: BytesN<32>) {
        ownable::set_owner(env, &admin);
        storage::set_oracle(env, &oracle);
        storage::set_newest(env, &env.current_contract_address());
        deploy::publish(env, account_code);
    }

    /// The user creates an account with a risk profile from 1 to 100, accepts
    /// `pools` and makes a first deposit. `index` is any number they have not
    /// used. They name the published `code`, so the admin cannot swap it.
    pub fn create_savings_account(
        env: &Env,
        user: Address,
        risk_profile: u32,
        index: u32,
        code: BytesN<32>,
        pools: Vec<Pool>,
        deposit: Option<Deposit>,
    ) -> Result<Address, Error> {
        user.require_auth();
        let address = deploy::account(env, user, risk_profile, index, code)?;
        let account = AccountClient::new(env, &address);
        for pool in pools {
            account.accept_pool(&pool);
        }
        if let Some(Deposit { amount, asset }) = deposit {
            account.deposit(&asset, &amount);
        }
        Ok(address)
    }

    /// Where the user's account with that index is, or will be.
    pub fn account_address(env: &Env, user: Address, index: u32) -> Address {
        deploy::site(env, &user, index).deployed_address()
    }

    /// The accounts that `owner` has now, closed ones included, in the order they got them.
    pub fn accounts_of(env: &Env, owner: Address) -> Vec<Address> {
        storage::owned(env, &owner)
    }

    /// Up to 100 accounts, newest first. `after` is the last of the page before.
    pub fn list_accounts(
        env: &Env,
        after: Option<Address>,
        limit: u32,
    ) -> Result<Vec<Address>, Error> {
        register::page(env, after, limit)
    }

    /// An account reports its new owner, who signs too.
    pub fn record_owner(env: &Env, account: Address, owner: Address) -> Result<(), Error> {
        account.require_auth();
        owner.require_auth();
        register::change_owner(env, account, owner)
    }

    /// The admin offers account code. No account changes until its owner adopts it.
    pub fn publish_code(env: &Env, code: BytesN<32>) {
        ownable::enforce_owner_auth(env);
        deploy::publish(env, code);
    }

    pub fn latest_code(env: &Env) -> BytesN<32> {
        storage::latest_code(env)
    }

    pub fn is_published(env: &Env, code: BytesN<32>) -> bool {
        storage::is_published(env, &code)
    }

    pub fn get_oracle(env: &Env) -> Address {
        storage::oracle(env)
    }

    /// Anyone keeps the contract live for 120 days.
    pub fn renew(env: &Env) {
        storage::renew(env);
    }

    pub fn get_owner(env: &Env) -> Option<Address> {
        ownable::get_owner(env)
    }

    /// The admin offers the role until a ledger, or with 0 withdraws the offer.
    pub fn transfer_ownership(env: &Env, new_owner: Address, live_until_ledger: u32) {
        ownable::transfer_ownership(env, &new_owner, live_until_ledger);
    }

    /// The one who was offered the role of admin takes it.
    pub fn accept_ownership(env: &Env) {
        ownable::accept_ownership(env);
    }

    pub fn version(env: &Env) -> String {
        String::from_str(env, env!("CARGO_PKG_VERSION"))
    }
}
