use crate::fixture::*;

#[test]
fn a_share_of_every_payout_goes_to_the_split_until_it_is_removed() {
    let p = Payroll::new();
    let (first, second) = (p.stream(), p.stream());
    let split = Some(Split {
        to: p.stranger.clone(),
        share_bps: 2_000,
    });
    p.split(&p.stranger, 2_000);
    p.assert_events(&[&SplitSet {
        receiver: p.receiver.clone(),
        token: p.usd.address.clone(),
        split: split.clone(),
    }]);
    assert_eq!(p.contract.get_split(&p.receiver, &p.usd.address), split);
    assert_eq!(p.contract.get_split(&p.receiver, &p.xlm.address), None);

    p.at(104);
    assert_eq!(p.withdraw(&first), Ok(104));
    p.assert_events(&[
        &SplitPaid {
            stream_id: first.clone(),
            to: p.stranger.clone(),
            amount: 20,
        },
        &p.paid(&first, 104),
    ]);
    p.cancel(&second).unwrap();
    assert_eq!(
        (p.usd.balance(&p.receiver), p.usd.balance(&p.stranger)),
        (168, 40)
    );

    p.contract.set_split(&p.receiver, &p.usd.address, &None);
    p.at(204);
    p.withdraw(&first).unwrap();
    assert_eq!(
        (p.usd.balance(&p.receiver), p.usd.balance(&p.stranger)),
        (268, 40)
    );
}

#[test]
fn the_receiver_gets_the_whole_when_the_split_cannot_receive() {
    let p = Payroll::new();
    let id = p.stream();
    p.split(&classic_account(&p.env), 2_000);
    p.at(100);
    assert_eq!(p.withdraw(&id), Ok(100));
    p.assert_events(&[&p.paid(&id, 100)]);
    assert_eq!(p.money(), (1_000, 100, 900));
}

#[test]
fn a_split_gets_nothing_while_the_receiver_cannot_receive() {
    let p = Payroll::new();
    let id = p.stream();
    p.split(&p.stranger, 2_000);
    p.usd.freeze(&p.receiver);
    p.at(100);
    assert_eq!(p.withdraw_as(&p.keeper, &id), Err(Error::TransferFailed));
    p.cancel(&id).unwrap();
    assert_eq!(
        (p.usd.balance(&p.stranger), p.get(&id).withdrawable),
        (0, 100)
    );
}

#[test]
fn a_split_may_take_all() {
    let p = Payroll::new();
    let id = p.stream();
    p.split(&p.stranger, 10_000);
    p.at(100);
    assert_eq!(p.withdraw(&id), Ok(100));
    assert_eq!(p.usd.balance(&p.stranger), 100);
}

#[test]
fn a_bad_split_is_refused_by_name() {
    let p = Payroll::new();
    let set = |to: &Address, share_bps| {
        named(p.contract.try_set_split(
            &p.receiver,
            &p.usd.address,
            &Some(Split {
                to: to.clone(),
                share_bps,
            }),
        ))
    };
    assert_eq!(set(&p.stranger, 0), Err(Error::InvalidShare));
    assert_eq!(set(&p.stranger, 10_001), Err(Error::InvalidShare));
    assert_eq!(set(&p.contract.address, 1), Err(Error::InvalidReceiver));
    assert_eq!(set(&p.usd.address, 1), Err(Error::InvalidReceiver));
    assert_eq!(set(&p.stranger, 1), Ok(()));
}
