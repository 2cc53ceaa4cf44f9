//! Someone with a savings account, who signs for exactly what they mean to.
//!
//! These calls run with authorisation enforced, so whatever a pool needs from
//! the account, the account itself must have authorised.

use payrill_testkit::asset::TOKEN;
use payrill_wasm::{
    account::{self, Balance, Claim, Error},
    factory::Deposit,
};
use soroban_sdk::{
    Address, Env, IntoVal, Map, Symbol, TryFromVal, Val, Vec,
    testutils::{Address as _, MockAuth, MockAuthInvoke},
};

use super::{Pool, Rig};

pub const SAVINGS: i128 = 10_000 * TOKEN;

pub struct Saver<'a> {
    rig: &'a Rig,
    pub account: account::Client<'static>,
    pub owner: Address,
    pub keeper: Address,
    /// Where withdrawals go.
    pub wallet: Address,
}

impl<'a> Saver<'a> {
    /// Creates an account, accepts the pools and deposits `SAVINGS`, in one transaction.
    pub fn open(rig: &'a Rig, risk_profile: u32, pools: &[&Pool]) -> Self {
        let (env, usdc) = (&rig.env, &rig.usdc.address);
        let owner = rig.usdc.holder(10 * SAVINGS);
        let address = rig.factory.account_address(&owner, &0);
        let saver = Self {
            rig,
            account: account::Client::new(env, &address),
            keeper: Address::generate(env),
            wallet: Address::generate(env),
            owner,
        };
        let transfer = [node(
            usdc,
            "transfer",
            (&saver.owner, &address, SAVINGS),
            &[],
        )];
        let accept = |pool: &&Pool| node(&address, "accept_pool", (*pool,), &[]);
        let mut steps: std::vec::Vec<_> = pools.iter().map(accept).collect();
        steps.push(node(&address, "deposit", (usdc, SAVINGS), &transfer));
        let pools = Vec::from_iter(env, pools.iter().copied().cloned());
        let deposit = Deposit {
            amount: SAVINGS,
            asset: usdc.clone(),
        };
        let args = (&saver.owner, risk_profile, 0_u32, &rig.code, pools, deposit);
        let create = node(&rig.factory.address, "create_savings_account", args, &steps);
        assert_eq!(signed(&saver.owner, &create), Ok(address.clone()));
        saver
            .by_owner::<()>("set_keeper", (&saver.keeper,))
            .unwrap();
        saver
    }

    pub fn by_owner<T: TryFromVal<Env, Val>>(
        &self,
        function: &str,
        args: impl IntoVal<Env, Vec<Val>>,
    ) -> Result<T, Error> {
        signed(
            &self.owner,
            &node(&self.account.address, function, args, &[]),
        )
    }

    /// The keeper rebalances.
    pub fn rebalance(&self) -> Result<Map<Address, i128>, Error> {
        let args = (&self.keeper, &self.rig.usdc.address);
        signed(
            &self.keeper,
            &node(&self.account.address, "rebalance", args, &[]),
        )
    }

    pub fn withdraw(&self, amount: i128, min_amount: i128) -> Result<i128, Error> {
        self.by_owner(
            "withdraw",
            (&self.rig.usdc.address, amount, min_amount, &self.wallet),
        )
    }

    pub fn claim(&self) -> Claim {
        self.by_owner("claim_fees", (&self.rig.usdc.address, &self.wallet))
            .unwrap()
    }

    pub fn close(&self) -> Result<Map<Address, i128>, Error> {
        self.by_owner("close_account", (&self.wallet,))
    }

    pub fn paycheck(&self, amount: i128) {
        self.rig.usdc.mint(&self.account.address, amount);
    }

    pub fn balance(&self) -> Balance {
        self.account.get_balances().get_unchecked(0)
    }

    pub fn held_in(&self, pool: &Pool) -> i128 {
        self.balance().pools.get_unchecked(pool.address.clone())
    }

    pub fn received(&self) -> i128 {
        self.rig.usdc.balance(&self.wallet)
    }
}

pub fn node<'a>(
    contract: &'a Address,
    fn_name: &'a str,
    args: impl IntoVal<Env, Vec<Val>>,
    sub_invokes: &'a [MockAuthInvoke<'a>],
) -> MockAuthInvoke<'a> {
    MockAuthInvoke {
        contract,
        fn_name,
        args: args.into_val(contract.env()),
        sub_invokes,
    }
}

/// Makes the call at the root of `tree`, with that tree signed and nothing else.
#[track_caller]
pub fn signed<T: TryFromVal<Env, Val>>(
    signer: &Address,
    tree: &MockAuthInvoke,
) -> Result<T, Error> {
    let env = signer.env();
    env.mock_auths(&[MockAuth {
        address: signer,
        invoke: tree,
    }]);
    let function = Symbol::new(env, tree.fn_name);
    let result = env.try_invoke_contract::<T, Error>(tree.contract, &function, tree.args.clone());
    env.mock_all_auths();
    match result {
        Ok(Ok(value)) => Ok(value),
        Err(Ok(error)) => Err(error),
        _ => panic!(
            "{} failed without one of the account's errors",
            tree.fn_name
        ),
    }
}

/// Asserts equality up to a few units of a pool's rounding.
#[track_caller]
pub fn assert_near(found: i128, expected: i128) {
    assert!(
        (found - expected).abs() <= 10,
        "{found} is not near {expected}"
    );
}
