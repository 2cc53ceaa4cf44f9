//! SEP-56 vaults. Shares are valued by what redeeming them would pay, after any fee.

use payrill_common::savings::{Metrics, Pool};
use soroban_sdk::{Address, Val};
use stellar_contract_utils::math::i128_fixed_point::checked_mul_div_floor;

use super::call::{account, call};
use crate::loss::within_rounding;

pub fn has_asset(vault: &Pool) -> bool {
    call::<Address>(vault, "query_asset", ()).as_ref() == Some(&vault.asset)
}

pub fn shares(vault: &Pool) -> Option<i128> {
    call(vault, "balance", (account(vault),))
}

pub fn worth(vault: &Pool, shares: i128) -> Option<i128> {
    match shares {
        0 => Some(0),
        _ => call(vault, "preview_redeem", (shares,)),
    }
}

pub fn shares_for(vault: &Pool, amount: i128) -> Option<i128> {
    call(vault, "preview_deposit", (amount,))
}

pub fn room(vault: &Pool) -> Option<i128> {
    call(vault, "max_deposit", (account(vault),))
}

/// Whether the vault says that it would not redeem all of the account's `shares` now.
pub fn is_locked(vault: &Pool, shares: i128) -> bool {
    max_redeem(vault).is_some_and(|most| most <= 0 || !within_rounding(shares, most))
}

/// The same income, shared without the account's `value`. That at most doubles it.
pub fn apr_without(vault: &Pool, reported: &Metrics, value: i128) -> Option<i128> {
    let others = reported.tvl.checked_sub(value)?.max(reported.tvl / 2);
    checked_mul_div_floor(
        vault.address.env(),
        &reported.apr.into(),
        &reported.tvl,
        &others,
    )
}

pub fn deposit(vault: &Pool, amount: i128) {
    let account = &account(vault);
    call::<Val>(vault, "deposit", (amount, account, account, account));
}

pub fn redeem(vault: &Pool, wanted: i128) {
    let (account, shares) = (
        &account(vault),
        wanted.min(max_redeem(vault).unwrap_or(wanted)),
    );
    call::<Val>(vault, "redeem", (shares, account, account, account));
}

fn max_redeem(vault: &Pool) -> Option<i128> {
    call(vault, "max_redeem", (account(vault),))
}
