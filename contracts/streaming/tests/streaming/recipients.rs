use crate::fixture::*;

fn change(p: &Payroll, caller: &Address, id: &Id, to: &Address) -> Result<(), Error> {
    named(p.contract.try_change_recipient(caller, id, to))
}

fn changed(p: &Payroll, id: &Id, paid: i128, left_owed: i128) -> RecipientChanged {
    RecipientChanged {
        stream_id: id.clone(),
        from: p.receiver.clone(),
        to: p.stranger.clone(),
        paid,
        left_owed,
    }
}

#[test]
fn the_sender_redirects_only_future_pay() {
    let p = Payroll::new();
    let id = p.stream();
    p.at(300);
    change(&p, &p.sender, &id, &p.stranger).unwrap();
    p.assert_events(&[&changed(&p, &id, 300, 0)]);
    assert!(p.get(&id).former_receivers.is_empty());
    p.at(DURATION);
    assert_eq!(p.withdraw(&id), Err(Error::NotAllowed));
    assert_eq!(p.withdraw_as(&p.stranger, &id), Ok(700));
    assert_eq!(p.money(), (1_000, 300, 0));
}

#[test]
fn pay_waits_for_a_replaced_receiver_who_cannot_receive_and_blocks_nobody() {
    let p = Payroll::new();
    let id = p.stream();
    p.usd.freeze(&p.receiver);
    p.at(300);
    change(&p, &p.sender, &id, &p.stranger).unwrap();
    p.assert_events(&[&changed(&p, &id, 0, 300)]);
    p.at(500);
    assert_eq!(p.withdraw_as(&p.keeper, &id), Ok(200));
    p.cancel(&id).unwrap();

    p.usd.unfreeze(&p.receiver);
    assert_eq!(p.withdraw(&id), Ok(300));
    p.assert_events(&[&FormerReceiverPaid {
        stream_id: id.clone(),
        to: p.receiver.clone(),
        amount: 300,
    }]);
    assert_eq!(p.money(), (500, 300, 0));
    assert!(p.get(&id).former_receivers.is_empty());
}

#[test]
fn a_replaced_receivers_arrears_are_funded_first() {
    let p = Payroll::new();
    let id = p.stream_with_buffer(100);
    p.at(400);
    change(&p, &p.sender, &id, &p.stranger).unwrap();
    assert_eq!(
        p.get(&id).former_receivers,
        p.list(&[FormerReceiver {
            receiver: p.receiver.clone(),
            owed: 300
        }])
    );
    p.at(600);
    p.top_up(&id, 250).unwrap();
    assert_eq!(p.withdraw_as(&p.stranger, &id), Err(Error::NothingDue));
    assert_eq!(p.withdraw(&id), Ok(250));
    p.top_up(&id, 80).unwrap();
    assert_eq!(p.withdraw_as(&p.stranger, &id), Ok(30));
    assert_eq!(p.withdraw(&id), Ok(50));
}

#[test]
fn someone_replaced_and_restored_is_paid_for_every_spell() {
    let p = Payroll::new();
    let id = p.stream();
    for (second, to) in [
        (100, &p.stranger),
        (300, &p.receiver),
        (350, &p.stranger),
        (400, &p.receiver),
    ] {
        p.at(second);
        p.contract
            .change_recipient_without_payout(&p.sender, &id, to);
    }
    p.at(410);
    assert_eq!(p.money(), (1_000, 0, 1_000));
    assert_eq!(
        p.contract.withdraw_stream(&p.receiver, &id, &Some(120)),
        120
    );
    let owed: Vec<_> = p
        .get(&id)
        .former_receivers
        .iter()
        .map(|former| former.owed)
        .collect();
    assert_eq!(owed, [200, 30, 50]);
    assert_eq!(p.withdraw(&id), Ok(40));
    assert_eq!(p.withdraw_as(&p.stranger, &id), Ok(250));
}

#[test]
fn a_keeper_who_was_the_receiver_collects_their_own_pay_first() {
    let p = Payroll::new();
    let id = p.create(|_, payee| payee.receiver = p.keeper.clone());
    p.at(100);
    p.contract
        .change_recipient_without_payout(&p.sender, &id, &p.receiver);
    p.at(130);
    assert_eq!(
        (p.withdraw_as(&p.keeper, &id), p.withdraw_as(&p.keeper, &id)),
        (Ok(100), Ok(30))
    );
    assert_eq!(
        (p.usd.balance(&p.keeper), p.usd.balance(&p.receiver)),
        (100, 30)
    );
}

#[test]
fn a_receiver_who_moves_takes_unpaid_pay_along_even_after_the_end() {
    let p = Payroll::new();
    let id = p.stream();
    p.at(DURATION);
    assert_eq!(change(&p, &p.sender, &id, &p.stranger), Err(Error::Ended));
    change(&p, &p.receiver, &id, &p.stranger).unwrap();
    p.assert_events(&[&changed(&p, &id, 0, 0)]);
    assert_eq!(p.withdraw_as(&p.stranger, &id), Ok(AMOUNT));
}

#[test]
fn each_side_changes_the_receiver_only_if_the_terms_say_so() {
    let p = Payroll::new();
    let senders = p.create(|terms, _| terms.transferable_by_recipient = false);
    let receivers = p.create(|terms, _| terms.transferable_by_sender = false);
    for (id, allowed, refused) in [
        (&senders, &p.sender, &p.receiver),
        (&receivers, &p.receiver, &p.sender),
    ] {
        for caller in [refused, &p.owner, &p.stranger] {
            assert_eq!(change(&p, caller, id, &p.stranger), Err(Error::NotAllowed));
        }
        assert_eq!(
            change(&p, allowed, id, &p.contract.address),
            Err(Error::InvalidReceiver)
        );
        assert_eq!(change(&p, allowed, id, &p.receiver), Ok(()));
        p.assert_events(&[]);
        assert_eq!(change(&p, allowed, id, &p.stranger), Ok(()));
        assert_eq!(p.get(id).payee.receiver, p.stranger);
    }
}

#[test]
fn at_most_sixteen_former_receivers_wait_at_once() {
    let p = Payroll::new();
    let id = p.stream();
    let replace = |second| {
        p.at(second);
        named(p.contract.try_change_recipient_without_payout(
            &p.sender,
            &id,
            &Address::generate(&p.env),
        ))
    };
    for second in 1..=16 {
        replace(second).unwrap();
    }
    assert_eq!(replace(17), Err(Error::TooMany));
    p.withdraw(&id).unwrap();
    assert_eq!(replace(17), Ok(()));
}

#[test]
fn someone_replaced_and_restored_moves_the_pay_of_every_spell_and_nobody_elses() {
    let p = Payroll::new();
    let (id, new_address) = (p.stream(), Address::generate(&p.env));
    for (second, to) in [(100, &p.stranger), (300, &p.receiver)] {
        p.at(second);
        p.contract
            .change_recipient_without_payout(&p.sender, &id, to);
    }
    p.at(310);
    change(&p, &p.receiver, &id, &new_address).unwrap();
    assert_eq!(p.withdraw(&id), Err(Error::NotAllowed));
    assert_eq!(p.withdraw_as(&new_address, &id), Ok(110));
    assert_eq!(p.withdraw_as(&p.stranger, &id), Ok(200));
}

#[test]
fn a_vacancys_pay_goes_back_to_the_sender_whoever_left_it_vacant() {
    for by_sender in [true, false] {
        let p = Payroll::new();
        let id = p.create(|terms, _| terms.transferable_by_sender = by_sender);
        p.at(100);
        p.withdraw(&id).unwrap();
        let vacates = if by_sender { &p.sender } else { &p.receiver };
        change(&p, vacates, &id, &p.sender).unwrap();
        p.at(400);
        change(&p, &p.sender, &id, &p.stranger).unwrap();
        p.assert_events(&[&RecipientChanged {
            from: p.sender.clone(),
            ..changed(&p, &id, 300, 0)
        }]);
        p.at(DURATION);
        assert_eq!(p.withdraw_as(&p.stranger, &id), Ok(600));
        assert_eq!(p.money(), (700, 100, 0));
    }
}

#[test]
fn a_stream_that_ended_vacant_takes_no_new_receiver() {
    let p = Payroll::new();
    let id = p.create(|_, payee| payee.receiver = p.sender.clone());
    p.at(DURATION);
    assert_eq!(change(&p, &p.sender, &id, &p.stranger), Err(Error::Ended));
    assert_eq!(p.withdraw_as(&p.sender, &id), Ok(AMOUNT));
}
