//! A transaction may use only what its simulation, a few seconds earlier, used.

use soroban_sdk::testutils::Events as _;

use crate::fixture::*;

type Action = fn(&Payroll, &Id);

/// The calls that pay a receiver if there is anything to pay, and go on if not.
const PAYING_CALLS: [Action; 3] = [
    |p, id| p.contract.cancel_stream(&p.sender, id),
    |p, id| p.contract.change_recipient(&p.sender, id, &p.treasury),
    |p, id| drop(p.contract.withdraw_all_streams(&p.keeper, &p.ids(&[id]))),
];

fn resources_at(second: u64, split_bps: Option<u32>, call: Action) -> [u32; 4] {
    let p = Payroll::new();
    let id = p.stream();
    if let Some(share) = split_bps {
        p.split(&p.stranger, share);
    }
    p.at(second);
    call(&p, &id);
    resources(&p)
}

/// Entries read, entries written, bytes written and event bytes, in the last call.
fn resources(p: &Payroll) -> [u32; 4] {
    let used = p.env.cost_estimate().resources();
    [
        used.memory_read_entries + used.disk_read_entries,
        used.write_entries,
        used.write_bytes,
        used.contract_events_size_bytes,
    ]
}

#[test]
fn a_call_simulated_before_pay_falls_due_reserves_what_it_will_need() {
    for call in PAYING_CALLS {
        for split in [None, Some(5_000), Some(10_000)] {
            assert_eq!(resources_at(0, split, call), resources_at(10, split, call));
        }
    }
}

#[test]
fn nothing_is_reserved_for_pay_over_five_minutes_away() {
    let p = Payroll::new();
    let id = p.stream_starting_at(300);
    let withdraw = || p.contract.withdraw_all_streams(&p.keeper, &p.ids(&[&id]));
    assert_eq!(withdraw(), p.list(&[Outcome::NothingToDo]));
    p.assert_events(&[]);
    p.at(1);
    assert_eq!(withdraw(), p.list(&[Outcome::NothingToDo]));
    p.assert_events(&[&p.paid(&id, 0)]);
}

#[test]
fn a_batch_is_the_same_size_whether_or_not_another_lands_before_it() {
    let p = Payroll::new();
    p.create(|terms, _| terms.payroll_run_id = p.text("earlier"));
    let [first, second] = [(), ()].map(|()| {
        p.stream();
        p.env.cost_estimate().resources().write_bytes
    });
    assert_eq!(first, second);
}

/// What `call` uses on a stream whose first 100 seconds were funded and withdrawn, after `history`.
fn resources_after(history: &[Action], call: Action) -> [u32; 4] {
    let p = Payroll::new();
    let id = p.stream_with_buffer(100);
    p.allow(FUNDS);
    p.split(&p.stranger, 5_000);
    p.at(100);
    p.withdraw(&id).unwrap();
    history.iter().for_each(|action| action(&p, &id));
    call(&p, &id);
    resources(&p)
}

#[test]
fn a_call_simulated_before_a_top_up_reserves_what_it_will_need() {
    let run_dry: Action = |p, _| p.at(200);
    let trigger: Action = |p, id| assert_eq!(p.contract.trigger_topup(id, &None), 200);
    for call in PAYING_CALLS {
        let (simulated, applied) = (
            resources_after(&[run_dry], call),
            resources_after(&[run_dry, trigger], call),
        );
        assert!(
            simulated
                .iter()
                .zip(applied)
                .all(|(had, needs)| *had >= needs),
            "{simulated:?} {applied:?}"
        );
    }
}

#[test]
fn a_call_simulated_before_a_resume_reserves_what_it_will_need() {
    let pause: Action = |p, id| {
        p.top_up(id, 900).unwrap();
        p.contract.pause_stream(&p.sender, id);
        p.at(5_000);
    };
    let resume: Action = |p, id| {
        p.contract.resume_stream(&p.sender, id);
        p.at(5_010);
    };
    for call in PAYING_CALLS {
        assert_eq!(
            resources_after(&[pause], call),
            resources_after(&[pause, resume], call)
        );
    }
}

#[test]
fn a_split_is_reserved_while_its_share_rounds_to_nothing() {
    for call in PAYING_CALLS {
        assert_eq!(
            resources_at(1, Some(5_000), call),
            resources_at(2, Some(5_000), call)
        );
    }
}

#[test]
fn nothing_is_reserved_for_a_payment_or_refund_that_cannot_come() {
    let p = Payroll::new();
    let id = p.create(|terms, _| terms.cliff_percentage = 10_000);
    p.withdraw(&id).unwrap();
    p.cancel(&id).unwrap();
    assert_eq!(p.env.events().all().events().len(), 1);

    let id = p.stream();
    p.cancel(&id).unwrap();
    p.contract.withdraw_all_streams(&p.keeper, &p.just(&id));
    p.assert_events(&[]);
}

#[test]
fn the_instance_that_every_call_loads_is_one_size_whatever_the_settings() {
    let p = Payroll::new();
    let instance_bytes = || {
        p.contract.set_stopped(&false);
        resources(&p)[2]
    };
    let at_first = instance_bytes();
    let account = || classic_account(&p.env);
    let tiers: Vec<_> = (0..10).map(|n| p.tier(n, n + 1, 1)).collect();
    let fees = FeeConfig {
        fee_recipient: account(),
        withdraw_account: account(),
        fee_tiers: p.list(&tiers),
        ..p.fees()
    };
    p.contract.update_config(&fees, &p.list(&[1; 20]));
    p.contract.remove_whitelisted_token(&p.usd.address);
    p.contract
        .whitelist_tokens(&p.list(&[(); 50].map(|()| account())));
    assert_eq!(instance_bytes(), at_first);
}
