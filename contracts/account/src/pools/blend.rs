//! Blend v2 pools. The account only supplies: it posts no collateral and cannot be liquidated.

use soroban_sdk::{Address, Env, Map, Symbol, TryFromVal, Val, contracttype, vec};
use stellar_contract_utils::math::i128_fixed_point::{checked_mul_div_ceil, checked_mul_div_floor};

use super::{Exit, Line, Quote, Stake};

/// A rate of one underlying unit per b-token or d-token.
const RATE_ONE: i128 = 1_000_000_000_000;

/// Full utilisation, and the highest utilisation that a withdrawal may leave behind.
const FULL_USE: i128 = 10_000_000;
const HIGHEST_USE: i128 = 9_999_999;

const SUPPLY: u32 = 0;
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
    supply_cap: i128,
    b_rate: i128,
    b_supply: i128,
    d_rate: i128,
    d_supply: i128,
}

impl Reserve {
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
        supply_cap: field(&config, "supply_cap")?,
        b_rate: field(&data, "b_rate")?,
        b_supply: field(&data, "b_supply")?,
        d_rate: field(&data, "d_rate")?,
        d_supply: field(&data, "d_supply")?,
    };
    let shares = shares_in(&line.call("get_positions", (&line.account,))?, &reserve)?;
    Some(Stake {
        value: reserve.value_floor(&line.env, shares)?,
        shares,
        line,
        reserve: Some(reserve),
    })
}

pub fn quote(stake: &Stake, reserve: &Reserve, offer: i128) -> Option<Quote> {
    let env = &stake.line.env;
    let supplied = reserve.value_floor(env, reserve.b_supply)?;
    let amount = offer.min(reserve.supply_cap.checked_sub(supplied)?);
    let shares = checked_mul_div_floor(env, &amount, &RATE_ONE, &reserve.b_rate)?;
    Some(Quote {
        amount,
        shares,
        worth: reserve.value_floor(env, shares)?,
    })
}

pub fn supply(stake: &Stake, reserve: &Reserve, amount: i128) -> Option<i128> {
    submit(stake, reserve, SUPPLY, amount)?.checked_sub(stake.shares)
}

/// Blend refuses a withdrawal that it cannot fill, so this asks only for what it can.
pub fn withdraw(stake: &Stake, reserve: &Reserve, amount: i128) -> Option<Exit> {
    let env = &stake.line.env;
    let free = reserve.free_shares(env)?;
    let due = amount.min(reserve.value_floor(env, free)?);
    if due <= 0 {
        return None;
    }
    // Asking for more than the whole position is how Blend is told to burn its last b-token.
    let leaving = due == stake.value && free >= stake.shares;
    let asked = due.saturating_add(leaving.into());
    Some(Exit {
        due,
        emptied: submit(stake, reserve, WITHDRAW, asked)? == 0,
    })
}

pub fn claim(Stake { line, .. }: &Stake, reserve: &Reserve, to: &Address) -> Option<i128> {
    let supply_side = reserve.index.checked_mul(2)? + 1;
    line.call("claim", (&line.account, vec![&line.env, supply_side], to))
}

/// Returns the b-tokens held afterwards.
fn submit(stake: &Stake, reserve: &Reserve, request_type: u32, amount: i128) -> Option<i128> {
    let Line { env, account, pool } = &stake.line;
    let request = Request {
        address: pool.asset.clone(),
        amount,
        request_type,
    };
    let args = (account, account, account, vec![env, request]);
    shares_in(&stake.line.call("submit", args)?, reserve)
}

fn shares_in(positions: &Record, reserve: &Reserve) -> Option<i128> {
    let supply: Map<u32, i128> = field(positions, "supply")?;
    Some(supply.try_get(reserve.index).ok()?.unwrap_or(0))
}

/// Blend's structs are read field by field, because decoding a whole struct of
/// the wrong shape would trap the account and not just fail the pool.
type Record = Map<Symbol, Val>;

fn field<T: TryFromVal<Env, Val>>(record: &Record, name: &str) -> Option<T> {
    let env = record.env();
    T::try_from_val(env, &record.get(Symbol::new(env, name))?).ok()
}
