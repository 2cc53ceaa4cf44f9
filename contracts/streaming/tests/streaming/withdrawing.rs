use crate::fixture::*;

#[test]
fn the_receiver_withdraws_a_part_and_then_the_rest() {
    let p = Payroll::new();
    let id = p.stream();
    p.at(300);
    assert_eq!(
        p.contract.withdraw_stream(&p.receiver, &id, &Some(100)),
        100
    );
    p.assert_events(&[&p.paid(&id, 100)]);
    assert_eq!(p.withdraw(&id), Ok(200));
    assert_eq!(p.withdraw(&id), Err(Error::NothingDue));
    assert_eq!(p.money(), (1_000, 300, 700));
    let stream = p.get(&id);
    assert_eq!(
        (stream.earned, stream.withdrawn, stream.withdrawable),
        (300, 300, 0)
    );
}

#[test]
fn a_bad_amount_is_refused_by_name() {
    let p = Payroll::new();
    let id = p.stream();
    p.at(300);
    let withdraw = |amount| {
        named(
            p.contract
                .try_withdraw_stream(&p.receiver, &id, &Some(amount)),
        )
    };
    assert_eq!(withdraw(0), Err(Error::InvalidAmount));
    assert_eq!(withdraw(-1), Err(Error::InvalidAmount));
    assert_eq!(withdraw(301), Err(Error::ExceedsDue));
    assert_eq!(p.withdraw(&p.unknown_id()), Err(Error::NotFound));
    assert_eq!(p.money(), (1_000, 0, 1_000));
    assert_eq!(withdraw(300), Ok(300));
}

#[test]
fn the_keeper_pays_an_automatic_stream_to_its_receiver() {
    let p = Payroll::new();
    let id = p.stream();
    p.at(300);
    assert_eq!(p.withdraw_as(&p.keeper, &id), Ok(300));
    assert_eq!(p.money(), (1_000, 300, 700));
}

#[test]
fn only_the_receiver_withdraws_from_a_manual_stream() {
    let p = Payroll::new();
    let id = p.create(|terms, _| terms.automatic_withdrawal = false);
    p.at(300);
    for caller in [&p.keeper, &p.sender, &p.stranger] {
        assert_eq!(p.withdraw_as(caller, &id), Err(Error::NotAllowed));
    }
    assert_eq!(p.withdraw(&id), Ok(300));
}

#[test]
fn the_receiver_withdraws_whatever_the_owner_has_done_since() {
    let p = Payroll::new();
    let id = p.stream();
    p.contract.update_config(
        &FeeConfig {
            withdraw_account: p.stranger.clone(),
            ..p.fees()
        },
        &p.list(&[60]),
    );
    p.contract.remove_whitelisted_token(&p.usd.address);
    p.contract.set_stopped(&true);
    p.at(301);
    assert_eq!(p.withdraw_as(&p.stranger, &id), Err(Error::NotAllowed));
    assert_eq!(p.withdraw(&id), Ok(301));
}

#[test]
fn anyone_pushes_pay_to_someone_who_has_stopped_earning_and_to_nobody_else() {
    let p = Payroll::new();
    let id = p.create(|terms, _| terms.automatic_withdrawal = false);
    let push = |to| named(p.contract.try_push_payout(&id, to));
    p.at(300);
    assert_eq!(push(&p.receiver), Err(Error::NotAllowed));
    p.contract
        .change_recipient_without_payout(&p.sender, &id, &p.stranger);
    assert_eq!(push(&p.receiver), Ok(300));
    assert_eq!(p.env.auths(), []);
    p.at(DURATION - 1);
    assert_eq!(push(&p.stranger), Err(Error::NotAllowed));
    p.at(DURATION);
    assert_eq!(push(&p.stranger), Ok(700));
    assert_eq!(p.money(), (1_000, 300, 0));
}

#[test]
fn naming_the_keeper_does_not_push_a_running_streams_pay() {
    let p = Payroll::new();
    let id = p.stream();
    p.at(300);
    assert_eq!(
        named(p.contract.try_push_payout(&id, &p.keeper)),
        Err(Error::NotAllowed)
    );
}

#[test]
fn anyone_pushes_a_paused_streams_pay() {
    let p = Payroll::new();
    let id = p.create(|terms, _| terms.automatic_withdrawal = false);
    let push = || named(p.contract.try_push_payout(&id, &p.receiver));
    p.at(300);
    p.contract.pause_stream(&p.sender, &id);
    p.at(5_000);
    assert_eq!(push(), Ok(300));
    assert_eq!(p.env.auths(), []);
    assert_eq!(push(), Err(Error::NothingDue));

    p.contract.resume_stream(&p.sender, &id);
    p.at(5_100);
    assert_eq!(push(), Err(Error::NotAllowed));
    assert_eq!(p.money(), (1_000, 300, 700));
}
