//! Blend v2 pools. The account only supplies: it posts no collateral and cannot be liquidated.

use soroban_sdk::{Address, Env, Map, Symbol, TryFromVal, Val, contracttype, vec};
use stellar_contract_utils::math::i128_fixed_point::{checked_mul_div_ceil, checked_mul_div_floor};

use super::{Line, Stake};

/// A rate of one underlying unit per b-token or d-token.
const RATE_ONE: i128 = 1_000_000_000_000;

/// Full utilisation, and the highest utilisation that a withdrawal may leave behind.
const FULL_USE: i128 = 10_000_000;
const HIGHEST_USE: i128 = 9_999_999;

/// The first status at which a pool takes no supply.
const FROZEN: u32 = 4;

pub const SUPPLY: u32 = 0;
const WITHDRAW: u32 = 1;

#[contracttype]
struct Request {
    address: Address,
    amount: i128,
    request_type: u32,
}

/// The part of Blend's reserve that a supplier needs.
pub struct Reserve {
    index: u32,
    enabled: bool,
    supply_cap: i128,
    b_rate: i128,
    b_supply: i128,
    d_rate: i128,
    d_supply: i128,
}

impl Reserve {
    pub fn room(&self, line: &Line) -> Option<i128> {
        let status: u32 = field(&line.call("get_config", ())?, "status")?;
        if status >= FROZEN || !self.enabled {
            return Some(0);
        }
        let supplied = self.value_floor(&line.env, self.b_supply)?;
        self.supply_cap.checked_sub(supplied)
    }

    pub fn quote(&self, env: &Env, amount: i128) -> Option<i128> {
        let shares = checked_mul_div_floor(env, &amount, &RATE_ONE, &self.b_rate)?;
        self.value_floor(env, shares)
    }

    fn value_floor(&self, env: &Env, shares: i128) -> Option<i128> {
        checked_mul_div_floor(env, &shares, &self.b_rate, &RATE_ONE)
    }

    /// The b-tokens that can be redeemed before utilisation rounds up to 100%.
    fn free_shares(&self, env: &Env) -> Option<i128> {
        let lent = checked_mul_div_ceil(env, &self.d_supply, &self.d_rate, &RATE_ONE)?;
        let must_stay = checked_mul_div_ceil(env, &lent, &FULL_USE, &HIGHEST_USE)?;
        let tied_shares = checked_mul_div_ceil(env, &must_stay, &RATE_ONE, &self.b_rate)?;
        self.b_supply.checked_sub(tied_shares)
    }
}

pub fn read(line: Line) -> Option<Stake> {
    let answer: Record = line.call("get_reserve", (&line.pool.asset,))?;
    let (config, data) = (field(&answer, "config")?, field(&answer, "data")?);
    let reserve = Reserve {
        index: field(&config, "index")?,
        enabled: field(&config, "enabled")?,
        supply_cap: field(&config, "supply_cap")?,
        b_rate: field(&data, "b_rate")?,
        b_supply: field(&data, "b_supply")?,
        d_rate: field(&data, "d_rate")?,
        d_supply: field(&data, "d_supply")?,
    };
    let positions: Record = line.call("get_positions", (&line.account,))?;
    let supply: Map<u32, i128> = field(&positions, "supply")?;
    let shares = supply.try_get(reserve.index).ok()?.unwrap_or(0);
    Some(Stake {
        value: reserve.value_floor(&line.env, shares)?,
        shares,
        line,
        reserve: Some(reserve),
    })
}

/// Blend refuses a withdrawal that it cannot fill, so this asks only for what it can.
pub fn redeem(stake: &Stake, reserve: &Reserve, wanted: i128) {
    let env = &stake.line.env;
    let shares = wanted.min(reserve.free_shares(env).unwrap_or(0));
    let worth = reserve.value_floor(env, shares).unwrap_or(0);
    // Asking for more than the whole position is how Blend is told to burn its last b-token.
    let amount = worth.saturating_add((shares == stake.shares).into());
    submit(&stake.line, WITHDRAW, amount);
}

pub fn submit(line: &Line, request_type: u32, amount: i128) {
    let Line { env, account, pool } = line;
    let request = Request {
        address: pool.asset.clone(),
        amount,
        request_type,
    };
    line.call::<Val>("submit", (account, account, account, vec![env, request]));
}

pub fn claim(line: &Line, reserve: &Reserve, to: &Address) -> Option<i128> {
    let supply_side = reserve.index.checked_mul(2)? + 1;
    line.call("claim", (&line.account, vec![&line.env, supply_side], to))
}

/// Blend's structs are read field by field, because decoding a whole struct of
/// the wrong shape would trap the account and not just fail the pool.
type Record = Map<Symbol, Val>;

fn field<T: TryFromVal<Env, Val>>(record: &Record, name: &str) -> Option<T> {
    let env = record.env();
    T::try_from_val(env, &record.get(Symbol::new(env, name))?).ok()
}
