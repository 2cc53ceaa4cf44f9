//! One face for the two kinds of pool.
//!
//! What a move returns is ignored: a position books it by counting the tokens
//! and by reading the pool again.

mod blend;
mod blend_curve;
mod call;
mod sep56;

use payrill_common::savings::{Metrics, Pool, PoolKind};
use soroban_sdk::Address;
use stellar_contract_utils::math::i128_fixed_point::checked_mul_div_ceil;

use crate::loss::within_rounding;

/// A pool that has just answered, and what it says that the account has in it.
pub struct LivePool {
    pub shares: i128,
    pub value: i128,
    pool: Pool,
    kind: Kind,
}

#[allow(clippy::large_enum_variant, reason = "a contract has no heap")]
enum Kind {
    Blend(blend::Reserve),
    Vault,
}

impl LivePool {
    pub fn read(pool: Pool) -> Option<Self> {
        let (shares, kind) = match pool.kind {
            PoolKind::BlendV2 => {
                let reserve = blend::Reserve::read(&pool)?;
                (reserve.shares(&pool)?, Kind::Blend(reserve))
            }
            PoolKind::Sep56 => (sep56::shares(&pool)?, Kind::Vault),
        };
        let mut live = Self {
            shares,
            value: 0,
            pool,
            kind,
        };
        live.value = live.worth(shares)?;
        (shares >= 0 && live.value >= 0).then_some(live)
    }

    /// Reads a pool only if it is for the asset that the owner believes.
    pub fn verify(pool: Pool) -> Option<Self> {
        Self::read(pool).filter(|live| match live.kind {
            // Blend has no reserve for another asset, so reading it is proof enough.
            Kind::Blend(_) => true,
            Kind::Vault => sep56::has_asset(&live.pool),
        })
    }

    /// How much more the pool would take now and could pay back, if it says.
    pub fn room(&self) -> Option<i128> {
        match &self.kind {
            Kind::Blend(reserve) => reserve.room(&self.pool, self.value),
            Kind::Vault if self.is_locked() => Some(0),
            Kind::Vault => sep56::room(&self.pool),
        }
    }

    /// Whether this is a vault that would not pay out all of the position now.
    pub fn is_locked(&self) -> bool {
        match self.kind {
            Kind::Blend(_) => false,
            Kind::Vault => self.value > 0 && sep56::is_locked(&self.pool, self.shares),
        }
    }

    /// Whether the shares that `amount` buys would be worth their price.
    pub fn is_fair_buy(&self, amount: i128) -> bool {
        let shares = match &self.kind {
            Kind::Blend(reserve) => reserve.shares_for(amount),
            Kind::Vault => sep56::shares_for(&self.pool, amount),
        };
        let worth = shares.and_then(|shares| self.worth(shares));
        worth.is_some_and(|worth| worth > 0 && within_rounding(amount, worth))
    }

    /// What the pool would pay if the account's money were not diluting it.
    pub fn apr_without_account(&self, reported: &Metrics) -> u32 {
        let apr = match &self.kind {
            Kind::Blend(reserve) => reserve.apr_without(reported, self.value),
            Kind::Vault => sep56::apr_without(&self.pool, reported, self.value),
        };
        apr.and_then(|apr| apr.try_into().ok())
            .unwrap_or(reported.apr)
    }

    pub fn supply(&self, amount: i128) {
        call::allow_next_call_to_take(&self.pool, amount);
        match &self.kind {
            Kind::Blend(reserve) => reserve.supply(&self.pool, amount),
            Kind::Vault => sep56::deposit(&self.pool, amount),
        }
    }

    /// Asks for `amount`, or as much of it as the pool can pay now.
    ///
    /// It gives up whole shares and takes all that they are worth. Asking for
    /// the exact amount would forfeit part of a share, which is costly once a
    /// donation has made shares dear.
    pub fn redeem(&self, amount: i128) {
        let (env, amount) = (self.pool.address.env(), amount.min(self.value));
        // A position that is worth nothing divides by zero, and is left alone.
        let Some(shares) = checked_mul_div_ceil(env, &amount, &self.shares, &self.value) else {
            return;
        };
        match &self.kind {
            Kind::Blend(reserve) => reserve.redeem(&self.pool, shares, self.shares),
            Kind::Vault => sep56::redeem(&self.pool, shares),
        }
    }

    /// Has the pool pay its rewards straight to `to`, and returns them unless it refuses.
    pub fn claim_rewards(&self, to: &Address) -> Option<i128> {
        match &self.kind {
            Kind::Blend(reserve) => reserve.claim(&self.pool, to).filter(|paid| *paid >= 0),
            Kind::Vault => Some(0),
        }
    }

    fn worth(&self, shares: i128) -> Option<i128> {
        match &self.kind {
            Kind::Blend(reserve) => reserve.worth(shares),
            Kind::Vault => sep56::worth(&self.pool, shares),
        }
    }
}
