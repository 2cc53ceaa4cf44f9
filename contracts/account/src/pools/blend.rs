//! Blend v2 pools. The account only supplies: it posts no collateral and cannot be liquidated.

use payrill_common::savings::{BPS, Metrics, Pool};
use soroban_sdk::{Address, Env, Map, Symbol, TryFromVal, Val, contracttype, vec};
use stellar_contract_utils::math::i128_fixed_point::{checked_mul_div_ceil, checked_mul_div_floor};

use super::{
    blend_curve::{Curve, FULL_USE},
    call::{account, call},
};

/// A rate of one underlying unit per b-token or d-token.
const RATE_ONE: i128 = 1_000_000_000_000;

/// The highest utilisation that a withdrawal may leave behind.
const HIGHEST_USE: i128 = FULL_USE - 1;

/// The first status at which a pool takes no supply.
const FROZEN: u32 = 4;

const SUPPLY: u32 = 0;
const WITHDRAW: u32 = 1;

#[contracttype]
struct Request {
    address: Address,
    amount: i128,
    request_type: u32,
}

/// One asset of a Blend pool. Its shares are Blend's b-tokens.
pub struct Reserve {
    config: Fields,
    data: Fields,
    index: u32,
    b_rate: i128,
    b_supply: i128,
    /// What borrowers owe, in the asset.
    lent: i128,
}

impl Reserve {
    pub fn read(pool: &Pool) -> Option<Self> {
        let answer: Fields = call(pool, "get_reserve", (&pool.asset,))?;
        let (config, data) = (field(&answer, "config")?, field(&answer, "data")?);
        let (d_supply, d_rate) = (field(&data, "d_supply")?, field(&data, "d_rate")?);
        Some(Self {
            index: field(&config, "index")?,
            b_rate: field(&data, "b_rate")?,
            b_supply: field(&data, "b_supply")?,
            lent: checked_mul_div_ceil(answer.env(), &d_supply, &d_rate, &RATE_ONE)?,
            config,
            data,
        })
    }

    pub fn shares(&self, pool: &Pool) -> Option<i128> {
        let positions: Fields = call(pool, "get_positions", (account(pool),))?;
        let supply: Map<u32, i128> = field(&positions, "supply")?;
        Some(supply.try_get(self.index).ok()?.unwrap_or(0))
    }

    pub fn worth(&self, shares: i128) -> Option<i128> {
        checked_mul_div_floor(self.env(), &shares, &self.b_rate, &RATE_ONE)
    }

    pub fn shares_for(&self, amount: i128) -> Option<i128> {
        checked_mul_div_floor(self.env(), &amount, &RATE_ONE, &self.b_rate)
    }

    /// How much may be added to a position worth `value`.
    ///
    /// In a pool that lends, a position grows no larger than the cash that others have left
    /// there. The account's own cash does not count, or each top-up would justify the next.
    pub fn room(&self, pool: &Pool, value: i128) -> Option<i128> {
        let status: u32 = field(&call(pool, "get_config", ())?, "status")?;
        if status >= FROZEN || !field::<bool>(&self.config, "enabled")? {
            return Some(0);
        }
        let supply_cap: i128 = field(&self.config, "supply_cap")?;
        let under_cap = supply_cap.checked_sub(self.worth(self.b_supply)?)?;
        if self.lent == 0 {
            return Some(under_cap);
        }
        let others_cash = self.worth(self.free_shares()?)?.checked_sub(value)?;
        Some(under_cap.min(others_cash.checked_sub(value)?))
    }

    /// What the reported APR has become, by the pool's rate curve, with `value` left aside.
    /// Going by the present use, each account sees the moves that others have made since the report.
    pub fn apr_without(&self, reported: &Metrics, value: i128) -> Option<i128> {
        let setting = |name| field::<u32>(&self.config, name).map(i128::from);
        let curve = Curve {
            target_use: setting("util")?,
            base: setting("r_base")?,
            rises: [setting("r_one")?, setting("r_two")?, setting("r_three")?],
            modifier: field(&self.data, "ir_mod")?,
        };
        let rate_of = |supplied: i128| {
            let used = checked_mul_div_floor(self.env(), &self.lent, &FULL_USE, &supplied.max(1))?;
            Some(curve.supply_rate(used))
        };
        let supplied = self.worth(self.b_supply)?;
        let reported_use = i128::from(BPS.saturating_sub(reported.liquidity_distribution));
        let then = match reported_use {
            0 => rate_of(supplied)?,
            _ => curve.supply_rate(reported_use * FULL_USE / i128::from(BPS)),
        };
        let without = rate_of(supplied.checked_sub(value)?)?;
        checked_mul_div_floor(self.env(), &reported.apr.into(), &without, &then)
    }

    pub fn supply(&self, pool: &Pool, amount: i128) {
        self.submit(pool, SUPPLY, amount);
    }

    /// Blend refuses a withdrawal that it cannot fill, so this asks only for what it can.
    pub fn redeem(&self, pool: &Pool, wanted: i128, held: i128) {
        let shares = wanted.min(self.free_shares().unwrap_or(0));
        let worth = self.worth(shares).unwrap_or(0);
        // Asking for more than the whole position is how Blend is told to burn its last b-token.
        self.submit(
            pool,
            WITHDRAW,
            worth.saturating_add((shares == held).into()),
        );
    }

    pub fn claim(&self, pool: &Pool, to: &Address) -> Option<i128> {
        let supply_side = self.index.checked_mul(2)? + 1;
        call(
            pool,
            "claim",
            (account(pool), vec![self.env(), supply_side], to),
        )
    }

    /// The shares that can be redeemed before utilisation rounds up to 100%.
    fn free_shares(&self) -> Option<i128> {
        let must_stay = checked_mul_div_ceil(self.env(), &self.lent, &FULL_USE, &HIGHEST_USE)?;
        let tied_shares = checked_mul_div_ceil(self.env(), &must_stay, &RATE_ONE, &self.b_rate)?;
        self.b_supply.checked_sub(tied_shares)
    }

    fn submit(&self, pool: &Pool, request_type: u32, amount: i128) {
        let request = Request {
            address: pool.asset.clone(),
            amount,
            request_type,
        };
        let account = &account(pool);
        call::<Val>(
            pool,
            "submit",
            (account, account, account, vec![self.env(), request]),
        );
    }

    fn env(&self) -> &Env {
        self.data.env()
    }
}

/// Blend's structs are read field by field, because decoding a whole struct of
/// the wrong shape would trap the account and not just fail the pool.
type Fields = Map<Symbol, Val>;

fn field<T: TryFromVal<Env, Val>>(fields: &Fields, name: &str) -> Option<T> {
    let env = fields.env();
    T::try_from_val(env, &fields.get(Symbol::new(env, name))?).ok()
}
