//! Each guarded function refuses a call that its party has not signed, and
//! needs exactly one signature. The tests of each feature refuse the wrong caller.

use payrill_testkit::auth::{assert_refused_unsigned, assert_signed, invocation};
use soroban_sdk::{IntoVal, Symbol, Val, Vec, testutils::AuthorizedInvocation};

use crate::fixture::*;

#[track_caller]
fn assert_guarded(
    p: &Payroll,
    signer: &Address,
    function: &str,
    args: impl IntoVal<Env, Vec<Val>>,
    pulled: Option<i128>,
) {
    let (contract, name, args) = (
        &p.contract.address,
        Symbol::new(&p.env, function),
        args.into_val(&p.env),
    );
    let call = || {
        p.env
            .try_invoke_contract::<Val, soroban_sdk::Error>(contract, &name, args.clone())
    };
    assert_refused_unsigned(&p.env, call);
    call().unwrap().unwrap();
    let transfer = |amount| -> AuthorizedInvocation {
        invocation(
            &p.usd.address,
            "transfer",
            (signer, contract, amount),
            vec![],
        )
    };
    assert_signed(
        signer,
        invocation(
            contract,
            function,
            args.clone(),
            pulled.map(transfer).into_iter().collect(),
        ),
    );
}

#[test]
fn the_sender_signs_for_one_transfer_of_the_exact_total() {
    let p = Payroll::new();
    let (sender, id) = (&p.sender, p.stream_with_buffer(1));
    p.contract.set_fee_config(&FeeConfig {
        stream_token_fee: 100,
        ..p.fees()
    });
    assert_guarded(
        &p,
        sender,
        "create_stream",
        (sender, p.terms(), p.payee()),
        Some(1_010),
    );
    assert_guarded(
        &p,
        sender,
        "create_multiple_streams",
        (sender, p.list(&[p.batch(2), p.batch(1)])),
        Some(3_030),
    );
    assert_guarded(&p, sender, "topup_stream", (sender, &id, 5_i128), Some(5));
    assert_guarded(
        &p,
        sender,
        "topup_all_streams",
        (
            sender,
            p.list(&[Topup {
                stream_id: id,
                amount: 6,
            }]),
        ),
        Some(6),
    );
}

#[test]
fn the_sender_signs_to_pause_cancel_and_redirect() {
    let p = Payroll::new();
    let sender = &p.sender;
    for function in [
        "pause_stream",
        "resume_stream",
        "pause_resume_stream",
        "cancel_stream",
    ] {
        assert_guarded(&p, sender, function, (sender, p.stream()), None);
    }
    for function in [
        "pause_all_streams",
        "resume_all_streams",
        "pause_resume_all_streams",
        "cancel_all_streams",
        "cancel_without_payout",
    ] {
        assert_guarded(&p, sender, function, (sender, p.list(&[p.stream()])), None);
    }
    for function in ["change_recipient", "change_recipient_without_payout"] {
        assert_guarded(
            &p,
            sender,
            function,
            (sender, p.stream(), &p.stranger),
            None,
        );
    }
}

#[test]
fn the_receiver_or_keeper_signs_to_withdraw_and_the_receiver_to_split() {
    let p = Payroll::new();
    let (receiver, keeper) = (&p.receiver, &p.keeper);
    let (first, second) = (p.stream(), p.stream());
    p.at(100);
    assert_guarded(
        &p,
        receiver,
        "withdraw_stream",
        (receiver, first, None::<i128>),
        None,
    );
    assert_guarded(
        &p,
        keeper,
        "withdraw_all_streams",
        (keeper, p.list(&[second])),
        None,
    );
    assert_guarded(
        &p,
        receiver,
        "set_split",
        (
            receiver,
            &p.usd.address,
            Split {
                to: p.stranger.clone(),
                share_bps: 1,
            },
        ),
        None,
    );
}

#[test]
fn the_owner_signs_for_every_setting_and_the_heir_to_take_over() {
    let p = Payroll::new();
    let (owner, frequencies) = (&p.owner, p.list(&[1_u64]));
    assert_guarded(&p, owner, "set_fee_config", (p.fees(),), None);
    assert_guarded(&p, owner, "set_frequencies", (frequencies.clone(),), None);
    assert_guarded(&p, owner, "update_config", (p.fees(), frequencies), None);
    assert_guarded(
        &p,
        owner,
        "whitelist_tokens",
        (p.just(&p.xlm.address),),
        None,
    );
    assert_guarded(
        &p,
        owner,
        "remove_whitelisted_token",
        (&p.xlm.address,),
        None,
    );
    assert_guarded(&p, owner, "set_stopped", (true,), None);
    assert_guarded(&p, owner, "set_tenant_config", (&p.sender, p.fees()), None);
    assert_guarded(&p, owner, "remove_tenant_config", (&p.sender,), None);
    assert_guarded(
        &p,
        owner,
        "transfer_ownership",
        (&p.stranger, 5_000_u32),
        None,
    );
    assert_guarded(&p, &p.stranger, "accept_ownership", (), None);
}
