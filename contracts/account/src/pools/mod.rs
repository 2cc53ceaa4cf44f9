//! The account's side of the two kinds of pool.
//!
//! A pool is someone else's code. Every call to one may fail or answer
//! nonsense, and either comes back as `None`. Answers are only hints: money is
//! booked by the token's balance, in `portfolio`.

mod blend;
mod sep56;

use payrill_common::savings::{Pool, PoolKind};
use soroban_sdk::{
    Address, Env, IntoVal, Symbol, TryFromVal, Val, Vec,
    auth::{ContractContext, InvokerContractAuthEntry, SubContractInvocation},
    symbol_short, vec,
};

/// What the account has in a pool, as the pool has just told it.
pub struct Stake {
    pub value: i128,
    shares: i128,
    line: Line,
    /// Present for Blend, absent for a vault.
    reserve: Option<blend::Reserve>,
}

/// What a pool says that supplying would bring.
pub struct Quote {
    /// As much of the offer as the pool has room for.
    pub amount: i128,
    pub shares: i128,
    pub worth: i128,
}

/// A withdrawal that the pool accepted.
pub struct Exit {
    /// What the shares given up were worth.
    pub due: i128,
    pub emptied: bool,
}

impl Stake {
    pub fn read(env: &Env, pool: Pool) -> Option<Self> {
        let line = Line::to(env, pool);
        let stake = match line.pool.kind {
            PoolKind::BlendV2 => blend::read(line),
            PoolKind::Sep56 => sep56::read(line),
        };
        stake.filter(|stake| stake.shares >= 0 && stake.value >= 0)
    }

    /// Reads a pool only if it is for the asset that the owner believes.
    pub fn verify(env: &Env, pool: Pool) -> Option<Self> {
        // Blend has no reserve for another asset, so reading it is proof enough.
        Self::read(env, pool).filter(|stake| stake.reserve.is_some() || sep56::has_asset(stake))
    }

    pub fn quote(&self, offer: i128) -> Option<Quote> {
        match &self.reserve {
            Some(reserve) => blend::quote(self, reserve, offer),
            None => sep56::quote(self, offer),
        }
    }

    /// Returns the shares that the pool says it gave.
    pub fn supply(&self, amount: i128) -> Option<i128> {
        self.line.allow_next_call_to_take(amount);
        match &self.reserve {
            Some(reserve) => blend::supply(self, reserve, amount),
            None => sep56::supply(self, amount),
        }
    }

    /// Asks for `amount`, or as much of it as the pool can pay now.
    pub fn withdraw(&self, amount: i128) -> Option<Exit> {
        let amount = amount.min(self.value);
        match &self.reserve {
            Some(reserve) => blend::withdraw(self, reserve, amount),
            None => sep56::withdraw(self, amount),
        }
    }

    /// Has the pool pay its rewards straight to `to`.
    pub fn claim_rewards(&self, to: &Address) -> Option<i128> {
        blend::claim(self, self.reserve.as_ref()?, to).filter(|paid| *paid >= 0)
    }
}

/// The line from this account to one pool.
struct Line {
    env: Env,
    account: Address,
    pool: Pool,
}

impl Line {
    fn to(env: &Env, pool: Pool) -> Self {
        Self {
            env: env.clone(),
            account: env.current_contract_address(),
            pool,
        }
    }

    fn call<T: TryFromVal<Env, Val>>(
        &self,
        function: &str,
        args: impl IntoVal<Env, Vec<Val>>,
    ) -> Option<T> {
        let env = &self.env;
        let function = Symbol::new(env, function);
        env.try_invoke_contract::<T, soroban_sdk::Error>(
            &self.pool.address,
            &function,
            args.into_val(env),
        )
        .ok()?
        .ok()
    }

    /// Authorises one transfer of exactly `amount` to the pool. Unlike an
    /// allowance, nothing of it is left once that call returns.
    fn allow_next_call_to_take(&self, amount: i128) {
        let env = &self.env;
        let transfer = SubContractInvocation {
            context: ContractContext {
                contract: self.pool.asset.clone(),
                fn_name: symbol_short!("transfer"),
                args: (&self.account, &self.pool.address, amount).into_val(env),
            },
            sub_invocations: Vec::new(env),
        };
        env.authorize_as_current_contract(vec![env, InvokerContractAuthEntry::Contract(transfer)]);
    }
}
