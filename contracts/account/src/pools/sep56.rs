//! SEP-56 vaults. Shares are valued by what redeeming them would pay, after any fee.

use soroban_sdk::{Address, Val};

use super::{Line, Stake};

pub fn read(line: Line) -> Option<Stake> {
    let shares = line.call("balance", (&line.account,))?;
    Some(Stake {
        value: worth(&line, shares)?,
        shares,
        line,
        reserve: None,
    })
}

pub fn has_asset(line: &Line) -> bool {
    let asset: Option<Address> = line.call("query_asset", ());
    asset.as_ref() == Some(&line.pool.asset)
}

pub fn room(line: &Line) -> Option<i128> {
    line.call("max_deposit", (&line.account,))
}

pub fn quote(line: &Line, amount: i128) -> Option<i128> {
    worth(line, line.call("preview_deposit", (amount,))?)
}

pub fn deposit(line: &Line, amount: i128) {
    let account = &line.account;
    line.call::<Val>("deposit", (amount, account, account, account));
}

pub fn redeem(line: &Line, wanted: i128) {
    let account = &line.account;
    let shares = wanted.min(line.call("max_redeem", (account,)).unwrap_or(wanted));
    line.call::<Val>("redeem", (shares, account, account, account));
}

fn worth(line: &Line, shares: i128) -> Option<i128> {
    match shares {
        0 => Some(0),
        _ => line.call("preview_redeem", (shares,)),
    }
}
