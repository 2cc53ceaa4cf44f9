//! Savings accounts and their factory. The contracts' manuals explain each field and call.
//!
//! An account's calls reach pools, which are other people's code. Send them with
//! [`Call::authorising_only`], or a pool can add a transfer to what the owner signs.

use std::collections::{BTreeMap, BTreeSet};

use crate::oracle::Pool;
use crate::token::Token;
use crate::xdr::{ContractExecutable, LedgerEntryData, LedgerKey, ScContractInstance, ScVal};
use crate::{
    Address, Call, Client, Entry, Error, FromVal, Result, ToVal, data_key, instance_key, symbol,
};

/// The shipped code whose errors are shown as sentences.
pub(crate) const CODE: &[&[u8]] = &[payrill_wasm::factory::WASM, payrill_wasm::account::WASM];

/// The most pools that one account uses.
pub const MAX_POOLS: usize = 8;
/// The error code for a rebalance that has no fresh metrics to go by.
pub const STALE_METRICS: u32 = 5525;
/// The error code for a pool that pays less than it quotes.
pub const POOL_SHORT_CHANGED: u32 = 5523;
/// The error code for a vault that would not pay back what it was about to get.
pub const VAULT_LOCKED: u32 = 5561;
const MAX_PAGE: u32 = 100;

/// By pool: supplied if positive, taken out if negative.
pub type Moves = BTreeMap<Address, i128>;

structs! {
    pub struct Deposit {
        pub amount: i128,
        pub asset: Address,
    }

    pub struct Settings {
        pub closed: bool,
        pub factory: Address,
        pub keeper: Option<Address>,
        pub oracle: Address,
        pub risk_profile: u32,
    }

    /// `ratio` is in basis points.
    pub struct AcceptedPool {
        pub inherited: bool,
        pub left_out: bool,
        pub pool: Pool,
        pub ratio: Option<u32>,
    }

    /// Amounts are in the asset's smallest unit.
    pub struct Balance {
        pub asset: Address,
        pub idle: i128,
        pub impaired: Vec<Address>,
        pub pools: BTreeMap<Address, i128>,
        pub principal: i128,
        pub total: i128,
        pub unreadable: Vec<Address>,
    }

    pub struct Allocation {
        pub idle: i128,
        pub pools: BTreeMap<Address, i128>,
    }

    /// `earned` is in the asset, and `rewards` in BLND.
    pub struct Claim {
        pub earned: i128,
        pub rewards: i128,
    }

    pub struct Payout {
        pub lost: i128,
        pub paid: i128,
    }

    /// A position as the account stores it. `sent` is what it cost.
    pub struct StoredPosition {
        pub address: Address,
        pub funded: bool,
        pub sent: i128,
    }

    struct StoredBook {
        positions: Vec<StoredPosition>,
    }
}

contract! {
    /// The factory contract.
    pub struct Factory {
        fn create_savings_account(
            user: &Address,
            risk_profile: u32,
            index: u32,
            code: &[u8; 32],
            pools: &[Pool],
            deposit: Option<&Deposit>,
        ) -> Address;
        fn account_address(user: &Address, index: u32) -> Address;
        fn accounts_of(owner: &Address) -> Vec<Address>;
        fn list_accounts(after: Option<&Address>, limit: u32) -> Vec<Address>;
        fn record_owner(account: &Address, owner: &Address);
        fn publish_code(code: &[u8; 32]);
        fn latest_code() -> [u8; 32];
        fn is_published(code: &[u8; 32]) -> bool;
        fn get_oracle() -> Address;
        fn renew();
        fn get_owner() -> Option<Address>;
        fn transfer_ownership(new_owner: &Address, live_until_ledger: u32);
        fn accept_ownership();
        fn version() -> String;
    }
}

contract! {
    /// One savings account. The calls that end in `_within` came with 0.2.0.
    pub struct Account {
        fn deposit(asset: &Address, amount: i128);
        fn rebalance(caller: &Address, asset: &Address) -> Moves;
        fn distribute(asset: &Address, pools: &[Address], ratios: &[u32]) -> Moves;
        fn clear_distribution(asset: &Address);
        fn withdraw(asset: &Address, amount: i128, min_amount: i128, to: &Address) -> i128;
        fn withdraw_within(
            asset: &Address,
            amount: i128,
            min_amount: i128,
            to: &Address,
            max_loss: i128,
        ) -> Payout;
        fn claim_fees(asset: &Address, to: &Address) -> Claim;
        fn close_account(to: &Address) -> BTreeMap<Address, i128>;
        fn close_within(to: &Address, max_losses: &BTreeMap<Address, i128>) -> BTreeMap<Address, Payout>;
        fn get_balances() -> Vec<Balance>;
        fn preview_allocation(asset: &Address) -> Allocation;
        fn accept_pool(pool: &Pool);
        fn set_left_out(asset: &Address, pool: &Address, left_out: bool);
        fn remove_pool(asset: &Address, pool: &Address);
        fn remove_pool_within(asset: &Address, pool: &Address, max_loss: i128) -> i128;
        fn forget_asset(asset: &Address);
        fn get_pools() -> Vec<AcceptedPool>;
        fn set_risk_profile(risk_profile: u32);
        fn set_keeper(keeper: Option<&Address>);
        fn update_owner(new_owner: &Address, live_until_ledger: u32);
        fn accept_ownership();
        fn upgrade(code: &[u8; 32]);
        fn renew();
        fn get_owner() -> Option<Address>;
        fn get_settings() -> Settings;
        fn version() -> String;
    }
}

impl Account {
    /// All that an owner signs for in a deposit: the call, and the transfer beneath it.
    pub fn deposit_calls(&self, owner: &Address, deposit: &Deposit) -> [Call; 2] {
        let Deposit { amount, asset } = deposit;
        [
            self.deposit(asset, *amount),
            Token(asset.clone()).transfer(owner, &self.0, *amount),
        ]
    }

    pub fn assets_with_pools(&self, client: &Client) -> Result<BTreeSet<Address>> {
        let pools = client.read(self.get_pools())?.into_iter();
        Ok(pools.map(|accepted| accepted.pool.asset).collect())
    }

    /// The hash of the code that it runs, which unlike `version` it cannot misstate.
    pub fn code(&self, client: &Client) -> Result<[u8; 32]> {
        match client.entry(instance_key(&self.0))?.and_then(instance) {
            Some(ScContractInstance {
                executable: ContractExecutable::Wasm(hash),
                ..
            }) => Ok(hash.0),
            _ => Err(Error::Reply(format!("{} runs no code", self.0))),
        }
    }

    /// Its stored positions, by asset. No call gives their cost.
    pub fn positions(&self, client: &Client) -> Result<BTreeMap<Address, Vec<StoredPosition>>> {
        let entry = client.entry(books_key(&self.0))?;
        let unreadable = || Error::Reply(format!("{} keeps no books", self.0));
        entry.and_then(stored_positions).ok_or_else(unreadable)
    }
}

impl Factory {
    /// Every account, newest first. It takes a request for every hundred.
    pub fn accounts(&self, client: &Client) -> Result<Vec<Address>> {
        let mut accounts = Vec::new();
        loop {
            let page = client.read(self.list_accounts(accounts.last(), MAX_PAGE))?;
            let is_last = page.len() < MAX_PAGE as usize;
            accounts.extend(page);
            if is_last {
                return Ok(accounts);
            }
        }
    }

    /// The accounts that name `keeper`, newest first.
    pub fn accounts_kept_by(&self, client: &Client, keeper: &Address) -> Result<Vec<Account>> {
        let accounts = self.accounts(client)?;
        let instances = client.entries(&Vec::from_iter(accounts.iter().map(instance_key)))?;
        let kept = accounts
            .into_iter()
            .zip(instances)
            .filter_map(|(account, instance)| {
                (stored_settings(instance?)?.keeper? == *keeper).then_some(Account(account))
            });
        Ok(kept.collect())
    }

    /// By pool, the accounts that had money in it when they last looked, oldest first.
    pub fn holders(&self, client: &Client) -> Result<BTreeMap<Address, Vec<Address>>> {
        let accounts = self.accounts(client)?;
        let books = client.entries(&Vec::from_iter(accounts.iter().map(books_key)))?;
        let mut holders = BTreeMap::<_, Vec<_>>::new();
        for (account, entry) in accounts.into_iter().zip(books).rev() {
            let positions = entry.and_then(stored_positions).unwrap_or_default();
            for position in positions.into_values().flatten().filter(|held| held.funded) {
                holders
                    .entry(position.address)
                    .or_default()
                    .push(account.clone());
            }
        }
        Ok(holders)
    }
}

fn books_key(account: &Address) -> LedgerKey {
    data_key(account, &vec![symbol("Books")])
}

fn stored_positions(entry: Entry) -> Option<BTreeMap<Address, Vec<StoredPosition>>> {
    let books = BTreeMap::<Address, StoredBook>::from_val(&value(entry)?).ok()?;
    Some(
        books
            .into_iter()
            .map(|(asset, book)| (asset, book.positions))
            .collect(),
    )
}

/// Reads an account's instance directly, which spares a simulation for each account.
fn stored_settings(entry: Entry) -> Option<Settings> {
    let key = vec![symbol("Settings")].to_val();
    let storage = instance(entry)?.storage?;
    Settings::from_val(&storage.iter().find(|item| item.key == key)?.val).ok()
}

fn instance(entry: Entry) -> Option<ScContractInstance> {
    match value(entry)? {
        ScVal::ContractInstance(instance) => Some(instance),
        _ => None,
    }
}

fn value(entry: Entry) -> Option<ScVal> {
    match entry.data {
        LedgerEntryData::ContractData(data) => Some(data.val),
        _ => None,
    }
}
