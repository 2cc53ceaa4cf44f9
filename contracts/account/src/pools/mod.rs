//! The account's side of the two kinds of pool.
//!
//! A pool is someone else's code. Every call to one may fail or answer
//! nonsense, and either comes back as `None`. What a move returns is ignored:
//! `moves` books it by the token's balance and by reading the pool again.

mod blend;
mod sep56;

use payrill_common::savings::{Pool, PoolKind};
use soroban_sdk::{
    Address, Env, IntoVal, Symbol, TryFromVal, Val, Vec,
    auth::{ContractContext, InvokerContractAuthEntry, SubContractInvocation},
    symbol_short, vec,
};
use stellar_contract_utils::math::i128_fixed_point::checked_mul_div_ceil;

use crate::limits::within_rounding;

/// What the account has in a pool, as the pool has just told it.
pub struct Stake {
    pub value: i128,
    pub shares: i128,
    line: Line,
    /// Present for Blend, absent for a vault.
    reserve: Option<blend::Reserve>,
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
        Self::read(env, pool)
            .filter(|stake| stake.reserve.is_some() || sep56::has_asset(&stake.line))
    }

    /// How much more the pool takes now, if it says.
    pub fn room(&self) -> Option<i128> {
        match &self.reserve {
            Some(reserve) => reserve.room(&self.line),
            None => sep56::room(&self.line),
        }
    }

    /// Whether the shares that `amount` buys would be worth their price.
    pub fn is_fair_buy(&self, amount: i128) -> bool {
        let worth = match &self.reserve {
            Some(reserve) => reserve.quote(&self.line.env, amount),
            None => sep56::quote(&self.line, amount),
        };
        worth.is_some_and(|worth| worth > 0 && within_rounding(amount, worth))
    }

    pub fn supply(&self, amount: i128) {
        self.line.allow_next_call_to_take(amount);
        match &self.reserve {
            Some(_) => blend::submit(&self.line, blend::SUPPLY, amount),
            None => sep56::deposit(&self.line, amount),
        }
    }

    /// Asks for `amount`, or as much of it as the pool can pay now.
    ///
    /// It gives up whole shares and takes all that they are worth. Asking for
    /// the exact amount would forfeit part of a share, which is costly once a
    /// donation has made shares dear.
    pub fn withdraw(&self, amount: i128) {
        let (env, amount) = (&self.line.env, amount.min(self.value));
        // A position that is worth nothing divides by zero, and is left alone.
        let Some(shares) = checked_mul_div_ceil(env, &amount, &self.shares, &self.value) else {
            return;
        };
        match &self.reserve {
            Some(reserve) => blend::redeem(self, reserve, shares),
            None => sep56::redeem(&self.line, shares),
        }
    }

    /// Has the pool pay its rewards straight to `to`.
    pub fn claim_rewards(&self, to: &Address) -> Option<i128> {
        blend::claim(&self.line, self.reserve.as_ref()?, to).filter(|paid| *paid >= 0)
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
