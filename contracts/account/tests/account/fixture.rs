use payrill_account::{Account, AccountClient, Balance, Error, Safeguard};
use payrill_common::savings::{Metrics, Pool, PoolKind};
use payrill_testkit::{asset::Asset, contract::deploy, ledger::mainnet};
use soroban_sdk::{
    Address, Env, Event, InvokeError, Map, Vec,
    testutils::{Address as _, Events},
};

use crate::doubles::{
    blend::{Lender, LenderClient, Market},
    services::{Services, ServicesClient},
    vault::{Vault, VaultClient},
};

/// What the owner starts with, and what each pool has spare to pay yield from.
pub const WEALTH: i128 = 1_000_000_000_000;

/// An empty account with a risk profile of 50, which caps a pool at half the balance.
pub struct Fixture {
    pub env: Env,
    pub account: AccountClient<'static>,
    pub services: ServicesClient<'static>,
    pub token: Asset,
    pub asset: Address,
    pub owner: Address,
    /// Where withdrawals go.
    pub wallet: Address,
}

impl Fixture {
    pub fn new() -> Self {
        let env = mainnet();
        let token = Asset::issue(&env);
        let owner = token.holder(WEALTH);
        let services = env.register(Services, ());
        let account = deploy(
            &env,
            "account",
            Account,
            (&owner, 50_u32, &services, &services),
        );
        Self {
            account: AccountClient::new(&env, &account),
            services: ServicesClient::new(&env, &services),
            asset: token.address.clone(),
            wallet: Address::generate(&env),
            env,
            token,
            owner,
        }
    }

    /// 400,000 in each of two vaults and 200,000 idle, by the owner's ratios.
    pub fn invested() -> (Self, [VaultClient<'static>; 2]) {
        let f = Self::new();
        let vaults = [f.vault(500), f.vault(400)];
        f.distribute(&[(&vaults[0].address, 4_000), (&vaults[1].address, 4_000)])
            .unwrap();
        f.deposit(1_000_000);
        (f, vaults)
    }

    /// A vault that the owner has not accepted.
    pub fn stranger(&self) -> VaultClient<'static> {
        let address = self.env.register(Vault, (&self.asset,));
        self.token.mint(&address, WEALTH);
        VaultClient::new(&self.env, &address)
    }

    /// An accepted vault, rated safe, large and liquid.
    pub fn vault(&self, apr: u32) -> VaultClient<'static> {
        let vault = self.stranger();
        self.account.accept_pool(&self.pool(&vault));
        self.rate(&vault, Some(rating(apr)));
        vault
    }

    /// An accepted lending pool that the owner's ratios give everything to.
    pub fn lender(&self, change: impl FnOnce(&mut Market)) -> LenderClient<'static> {
        let address = self.env.register(Lender, (&self.asset,));
        self.token.mint(&address, WEALTH);
        let lender = LenderClient::new(&self.env, &address);
        adjust(&lender, change);
        self.account.accept_pool(&Pool {
            address: address.clone(),
            asset: self.asset.clone(),
            kind: PoolKind::BlendV2,
        });
        self.distribute(&[(&address, 10_000)]).unwrap();
        lender
    }

    pub fn pool(&self, vault: &VaultClient) -> Pool {
        Pool {
            address: vault.address.clone(),
            asset: self.asset.clone(),
            kind: PoolKind::Sep56,
        }
    }

    pub fn rate(&self, vault: &VaultClient, metrics: Option<Metrics>) {
        self.services
            .rate(&self.pool(vault).id(&self.env), &metrics);
    }

    pub fn deposit(&self, amount: i128) {
        self.account.deposit(&self.asset, &amount);
    }

    /// Tokens sent straight to the account.
    pub fn paycheck(&self, amount: i128) {
        self.token.mint(&self.account.address, amount);
    }

    pub fn rebalance(&self) -> Result<Map<Address, i128>, Error> {
        named(self.account.try_rebalance(&self.owner, &self.asset))
    }

    pub fn distribute(&self, shares: &[(&Address, u32)]) -> Result<Map<Address, i128>, Error> {
        let pools = Vec::from_iter(&self.env, shares.iter().map(|share| share.0.clone()));
        let ratios = Vec::from_iter(&self.env, shares.iter().map(|share| share.1));
        named(self.account.try_distribute(&self.asset, &pools, &ratios))
    }

    pub fn withdraw(&self, amount: i128, min_amount: i128) -> Result<i128, Error> {
        named(
            self.account
                .try_withdraw(&self.asset, &amount, &min_amount, &self.wallet),
        )
    }

    pub fn close(&self) -> Result<Map<Address, i128>, Error> {
        named(self.account.try_close_account(&self.wallet))
    }

    pub fn leave_out(&self, vault: &VaultClient, left_out: bool) {
        self.account
            .set_left_out(&self.asset, &vault.address, &left_out);
    }

    pub fn balance(&self) -> Balance {
        let mut balances = self.account.get_balances().into_iter();
        balances
            .find(|balance| balance.asset == self.asset)
            .unwrap()
    }

    pub fn idle(&self) -> i128 {
        self.token.balance(&self.account.address)
    }

    pub fn received(&self) -> i128 {
        self.token.balance(&self.wallet)
    }

    pub fn amounts(&self, entries: &[(&Address, i128)]) -> Map<Address, i128> {
        let mut map = Map::new(&self.env);
        for (address, amount) in entries {
            map.set((*address).clone(), *amount);
        }
        map
    }

    /// Asserts all that the account emitted in the last call.
    #[track_caller]
    pub fn assert_emitted(&self, events: &[&dyn Event]) {
        let account = &self.account.address;
        let expected: std::vec::Vec<_> = events
            .iter()
            .map(|event| event.to_xdr(&self.env, account))
            .collect();
        assert_eq!(
            self.env.events().all().filter_by_contract(account),
            expected
        );
    }
}

pub fn rating(apr: u32) -> Metrics {
    Metrics {
        apr,
        liquidity_distribution: 10_000,
        risk_score: 10,
        tvl: 1_000 * WEALTH,
    }
}

pub fn adjust(lender: &LenderClient, change: impl FnOnce(&mut Market)) {
    let mut market = lender.market();
    change(&mut market);
    lender.set_market(&market);
}

/// A `try_` call's value, or the account's own error. Anything else fails the test.
#[track_caller]
pub fn named<T, C: std::fmt::Debug>(
    result: Result<Result<T, C>, Result<Error, InvokeError>>,
) -> Result<T, Error> {
    result.map(Result::unwrap).map_err(Result::unwrap)
}

/// Asserts that a `try_` call was stopped by a safeguard.
#[track_caller]
pub fn assert_stopped<T: std::fmt::Debug>(
    result: Result<T, Result<Error, InvokeError>>,
    safeguard: Safeguard,
) {
    let expected = Err(InvokeError::Contract(safeguard as u32));
    assert_eq!(result.unwrap_err(), expected);
}
