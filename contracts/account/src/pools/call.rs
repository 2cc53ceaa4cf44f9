//! Calling a pool, which is someone else's code.

use payrill_common::savings::Pool;
use soroban_sdk::{
    Address, Env, IntoVal, Symbol, TryFromVal, Val, Vec,
    auth::{ContractContext, InvokerContractAuthEntry, SubContractInvocation},
    symbol_short, vec,
};

/// A call that fails, or answers nonsense, comes back as `None`.
pub fn call<T: TryFromVal<Env, Val>>(
    pool: &Pool,
    function: &str,
    args: impl IntoVal<Env, Vec<Val>>,
) -> Option<T> {
    let env = pool.address.env();
    let (function, args) = (Symbol::new(env, function), args.into_val(env));
    let answer = env.try_invoke_contract::<T, soroban_sdk::Error>(&pool.address, &function, args);
    answer.ok()?.ok()
}

/// Authorises one transfer of exactly `amount` to the pool. Unlike an
/// allowance, nothing of it is left once that call returns.
pub fn allow_next_call_to_take(pool: &Pool, amount: i128) {
    let env = pool.address.env();
    let transfer = SubContractInvocation {
        context: ContractContext {
            contract: pool.asset.clone(),
            fn_name: symbol_short!("transfer"),
            args: (account(pool), &pool.address, amount).into_val(env),
        },
        sub_invocations: Vec::new(env),
    };
    env.authorize_as_current_contract(vec![env, InvokerContractAuthEntry::Contract(transfer)]);
}

/// This account's address, as the pool knows it.
pub fn account(pool: &Pool) -> Address {
    pool.address.env().current_contract_address()
}
