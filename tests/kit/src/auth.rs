//! Checks on who had to authorise a call.

use std::fmt::Debug;

use soroban_sdk::{
    Address, Env, IntoVal, InvokeError, Symbol, Val,
    testutils::{AuthorizedFunction, AuthorizedInvocation},
};

/// One node of an authorisation tree.
pub fn invocation(
    contract: &Address,
    function: &str,
    args: impl IntoVal<Env, soroban_sdk::Vec<Val>>,
    sub_invocations: Vec<AuthorizedInvocation>,
) -> AuthorizedInvocation {
    let env = contract.env();
    let call = (
        contract.clone(),
        Symbol::new(env, function),
        args.into_val(env),
    );
    AuthorizedInvocation {
        function: AuthorizedFunction::Contract(call),
        sub_invocations,
    }
}

/// Asserts that the last call needed exactly `tree` from `signer`, and no more.
#[track_caller]
pub fn assert_signed(signer: &Address, tree: AuthorizedInvocation) {
    assert_eq!(signer.env().auths(), [(signer.clone(), tree)]);
}

/// Asserts that the host refuses a `try_` call when nobody has signed it.
#[track_caller]
pub fn assert_refused_unsigned<T: Debug, E: Debug>(
    env: &Env,
    call: impl FnOnce() -> Result<T, Result<E, InvokeError>>,
) {
    env.set_auths(&[]);
    let result = call();
    let diagnostics = format!("{:?}", env.host().get_diagnostic_events().unwrap());
    env.mock_all_auths();
    assert!(result.is_err(), "accepted unsigned: {result:?}");
    assert!(
        diagnostics.contains("Auth(InvalidAction)"),
        "refused for another reason: {result:?}"
    );
}
