//! A transaction may use only what its simulation, a few seconds earlier, used.

use crate::fixture::*;

/// Entries read, entries written, bytes written and event bytes.
fn resources_at(second: u64, split: bool, call: fn(&Payroll, &Id)) -> [u32; 4] {
    let p = Payroll::new();
    let id = p.stream();
    if split {
        p.split(&p.stranger, 5_000);
    }
    p.at(second);
    call(&p, &id);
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
    let calls: [fn(&Payroll, &Id); 3] = [
        |p, id| p.contract.cancel_stream(&p.sender, id),
        |p, id| p.contract.change_recipient(&p.sender, id, &p.treasury),
        |p, id| drop(p.contract.withdraw_all_streams(&p.keeper, &p.ids(&[id]))),
    ];
    for call in calls {
        for split in [false, true] {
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
