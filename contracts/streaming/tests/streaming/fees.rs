use crate::fixture::*;

const XLM: i128 = 10_000_000;

fn quote(p: &Payroll, edit: impl FnOnce(&mut Terms, &mut Payee)) -> Quote {
    let (mut terms, mut payee) = (p.terms(), p.payee());
    edit(&mut terms, &mut payee);
    p.contract.quote_fees(
        &p.sender,
        &Batch {
            terms,
            payees: p.list(&[payee]),
        },
    )
}

fn settled(p: &Payroll, charged: i128, paid: i128) -> FeesSettled {
    FeesSettled {
        recipient: p.treasury.clone(),
        token: p.usd.address.clone(),
        charged,
        paid,
    }
}

#[test]
fn there_are_no_fees_by_default() {
    assert_eq!(
        quote(&Payroll::new(), |_, _| ()),
        Quote {
            deposit: AMOUNT,
            token_fee: 0,
            xlm_fee: 0
        }
    );
}

#[test]
fn the_sender_pays_the_quote_on_top_and_the_receiver_gets_the_exact_salary() {
    let p = Payroll::new();
    p.contract.set_fee_config(&FeeConfig {
        platform_fee: 500,
        base_fee: 3,
        stream_token_fee: 100,
        ..p.fees()
    });
    p.xlm.mint(&p.sender, XLM);
    let batch = p.batch(2);
    assert_eq!(
        p.contract.quote_fees(&p.sender, &batch),
        Quote {
            deposit: 2_000,
            token_fee: 20,
            xlm_fee: 7_000
        }
    );

    p.contract
        .create_multiple_streams(&p.sender, &p.just(&batch));
    assert_eq!(
        (p.usd.balance(&p.treasury), p.xlm.balance(&p.treasury)),
        (20, 7_000)
    );
    p.at(DURATION);
    p.withdraw(&p.id_of(&batch.payees.first_unchecked()))
        .unwrap();
    assert_eq!(p.money(), (2_020, 1_000, 1_000));
}

#[test]
fn the_base_fee_counts_every_tick_of_automatic_streams_only() {
    let p = Payroll::new();
    p.contract.set_fee_config(&FeeConfig {
        platform_fee: 500,
        base_fee: 3,
        ..p.fees()
    });
    assert_eq!(
        quote(&p, |terms, _| terms.accrual_frequency = 60).xlm_fee,
        500 + 17 * 3
    );
    assert_eq!(
        quote(&p, |terms, _| terms.automatic_withdrawal = false).xlm_fee,
        500
    );
    assert_eq!(p.try_create(|_, _| ()), Err(Error::TransferFailed));
}

#[test]
fn the_token_fee_rounds_up_and_covers_the_whole_amount_however_it_is_funded() {
    let p = Payroll::new();
    p.contract.set_fee_config(&FeeConfig {
        stream_token_fee: 100,
        ..p.fees()
    });
    let quoted = quote(&p, |_, payee| {
        (payee.amount, payee.initial_buffer_amount) = (1_001, 50)
    });
    assert_eq!(
        quoted,
        Quote {
            deposit: 50,
            token_fee: 11,
            xlm_fee: 0
        }
    );
}

#[test]
fn a_matching_tier_replaces_the_token_fee() {
    let p = Payroll::new();
    let fee_tiers = p.list(&[p.tier(10, 100, 300), p.tier(100, 200, 0)]);
    p.contract.set_fee_config(&FeeConfig {
        stream_token_fee: 100,
        fee_tiers,
        ..p.fees()
    });
    let fee_on = |amount| quote(&p, |_, payee| payee.amount = amount).token_fee;
    assert_eq!(fee_on(10 * TOKEN - 1), TOKEN / 10);
    assert_eq!(fee_on(10 * TOKEN), 3 * TOKEN / 10);
    assert_eq!(fee_on(100 * TOKEN - 1), 3 * TOKEN);
    assert_eq!(fee_on(100 * TOKEN), 0);
    assert_eq!(fee_on(200 * TOKEN), 2 * TOKEN);
}

#[test]
fn a_tenant_has_its_own_fees_and_keeper_until_they_are_removed() {
    let p = Payroll::new();
    let fees = FeeConfig {
        stream_token_fee: 200,
        withdraw_account: p.stranger.clone(),
        ..p.fees()
    };
    p.contract.set_tenant_config(&p.sender, &fees);
    p.assert_events(&[&TenantSet {
        sender: p.sender.clone(),
        fees: Some(fees.clone()),
    }]);
    assert_eq!(p.contract.get_tenant_config(&p.sender), Some(fees));
    assert_eq!(p.contract.quote_fees(&p.stranger, &p.batch(1)).token_fee, 0);
    assert_eq!(
        p.get(&p.stream()).withdraw_account,
        Some(p.stranger.clone())
    );
    assert_eq!(p.usd.balance(&p.treasury), 20);

    p.contract.remove_tenant_config(&p.sender);
    assert_eq!(p.contract.get_tenant_config(&p.sender), None);
    assert_eq!(quote(&p, |_, _| ()).token_fee, 0);
}

#[test]
fn a_fee_change_under_a_live_stream_costs_it_nothing() {
    let p = Payroll::new();
    let id = p.stream_with_buffer(200);
    p.contract.set_fee_config(&FeeConfig {
        platform_fee: 100 * XLM,
        base_fee: XLM,
        stream_token_fee: 500,
        ..p.fees()
    });
    p.at(300);
    p.top_up(&id, 500).unwrap();
    assert_eq!(p.withdraw_as(&p.keeper, &id), Ok(300));
    p.cancel(&id).unwrap();
    assert_eq!(p.money(), (300, 300, 0));
}

#[test]
fn fees_wait_for_a_recipient_who_cannot_receive() {
    let p = Payroll::new();
    let claim = || named(p.contract.try_claim_fees(&p.treasury, &p.usd.address));
    p.contract.set_fee_config(&FeeConfig {
        stream_token_fee: 100,
        ..p.fees()
    });
    p.usd.freeze(&p.treasury);
    p.stream();
    p.stream();
    assert_eq!(claim(), Err(Error::TransferFailed));

    p.usd.unfreeze(&p.treasury);
    assert_eq!(claim(), Ok(20));
    p.assert_events(&[&settled(&p, 0, 20)]);
    assert_eq!(claim(), Err(Error::NothingDue));
    assert_eq!(p.money(), (2_020, 0, 2_000));
}

#[test]
fn fees_beyond_their_ceilings_are_refused_for_all_and_for_a_tenant() {
    let p = Payroll::new();
    let set = |edit: &dyn Fn(&mut FeeConfig)| {
        let mut fees = FeeConfig {
            platform_fee: 0,
            base_fee: 0,
            stream_token_fee: 0,
            fee_tiers: p.list(&[]),
            ..p.fees()
        };
        edit(&mut fees);
        let result = named(p.contract.try_set_fee_config(&fees));
        assert_eq!(
            named(p.contract.try_set_tenant_config(&p.sender, &fees)),
            result
        );
        result
    };
    let tiers = |tiers: &[FeeTier]| set(&|f| f.fee_tiers = p.list(tiers));
    let ladder: Vec<_> = (0..11).map(|step| p.tier(step, step + 1, 500)).collect();

    assert_eq!(set(&|f| f.stream_token_fee = 501), Err(Error::InvalidFee));
    assert_eq!(
        set(&|f| f.platform_fee = 100 * XLM + 1),
        Err(Error::InvalidFee)
    );
    assert_eq!(set(&|f| f.platform_fee = -1), Err(Error::InvalidFee));
    assert_eq!(set(&|f| f.base_fee = XLM + 1), Err(Error::InvalidFee));
    assert_eq!(set(&|f| f.base_fee = -1), Err(Error::InvalidFee));
    assert_eq!(
        set(&|f| f.fee_recipient = p.contract.address.clone()),
        Err(Error::InvalidReceiver)
    );
    assert_eq!(tiers(&[p.tier(0, 1, 501)]), Err(Error::InvalidFee));
    assert_eq!(tiers(&[p.tier(-1, 1, 0)]), Err(Error::InvalidTiers));
    assert_eq!(tiers(&[p.tier(5, 5, 0)]), Err(Error::InvalidTiers));
    assert_eq!(
        tiers(&[p.tier(0, 5, 0), p.tier(4, 9, 0)]),
        Err(Error::InvalidTiers)
    );
    assert_eq!(tiers(&ladder), Err(Error::TooMany));
    assert_eq!(tiers(&ladder[..10]), Ok(()));
}
