//! SEP-56 vaults. Shares are valued by what redeeming them would pay, after any fee.

use soroban_sdk::Address;
use stellar_contract_utils::math::i128_fixed_point::{checked_mul_div_ceil, checked_mul_div_floor};

use super::{Exit, Line, Quote, Stake};

pub fn read(line: Line) -> Option<Stake> {
    let shares = shares(&line)?;
    Some(Stake {
        value: worth(&line, shares)?,
        shares,
        line,
        reserve: None,
    })
}

pub fn has_asset(Stake { line, .. }: &Stake) -> bool {
    let asset: Option<Address> = line.call("query_asset", ());
    asset.as_ref() == Some(&line.pool.asset)
}

pub fn quote(Stake { line, .. }: &Stake, amount: i128) -> Option<Quote> {
    let shares = line.call("preview_deposit", (amount,))?;
    Some(Quote {
        amount,
        shares,
        worth: worth(line, shares)?,
    })
}

pub fn supply(Stake { line, .. }: &Stake, amount: i128) -> Option<i128> {
    let account = &line.account;
    line.call("deposit", (amount, account, account, account))
}

/// Redeems whole shares. Asking for an amount would burn a whole share for the
/// last fraction of one, which is costly once a donation has made shares dear.
pub fn withdraw(stake: &Stake, amount: i128) -> Option<Exit> {
    let Line { env, account, .. } = &stake.line;
    let wanted = checked_mul_div_ceil(env, &amount, &stake.shares, &stake.value)?;
    let allowed = stake.line.call("max_redeem", (account,));
    let redeemed = wanted.min(allowed.unwrap_or(wanted));
    if redeemed <= 0 {
        return None;
    }
    let due = checked_mul_div_floor(env, &redeemed, &stake.value, &stake.shares)?;
    let args = (redeemed, account, account, account);
    stake.line.call::<i128>("redeem", args)?;
    Some(Exit {
        due,
        emptied: shares(&stake.line) == Some(0),
    })
}

fn shares(line: &Line) -> Option<i128> {
    line.call("balance", (&line.account,))
}

fn worth(line: &Line, shares: i128) -> Option<i128> {
    match shares {
        0 => Some(0),
        _ => line.call("preview_redeem", (shares,)),
    }
}
