use payrill_common::ttl::{DAY as LEDGERS_A_DAY, FULL};
use soroban_sdk::{
    symbol_short,
    testutils::{Deployer as _, Ledger as _, storage::Instance as _},
};

use crate::fixture::*;

/// Days left to a stream's own entry and to its batch.
fn days_left(p: &Payroll, id: &Id) -> [u32; 2] {
    let batch = batch_of(id);
    let address = &p.contract.address;
    [
        ledger::ttl(&p.env, address, id),
        ledger::ttl(&p.env, address, &batch),
    ]
    .map(|ttl| ttl.div_ceil(LEDGERS_A_DAY))
}

fn four_year_stream(p: &Payroll) -> Id {
    p.create(|terms, payee| (terms.duration, payee.amount) = (1_461 * DAY, 1_461))
}

#[test]
fn a_four_year_stream_pays_in_full_after_being_archived_and_restored() {
    let p = Payroll::new();
    let id = four_year_stream(&p);
    p.at(730 * DAY);
    assert_eq!(p.withdraw(&id), Ok(730));
    assert!(
        p.env.cost_estimate().resources().disk_read_entries >= 2,
        "read from the archive"
    );
    p.at(3_000 * DAY);
    assert_eq!(p.withdraw(&id), Ok(731));
    assert_eq!(p.money(), (1_461, 1_461, 0));
    assert_eq!(
        p.contract
            .get_run(&p.sender, &p.text("october"), &None)
            .stream_ids,
        p.ids(&[&id])
    );
}

#[test]
fn a_withdrawal_pays_rent_only_when_the_stream_runs_low() {
    let p = Payroll::new();
    let id = four_year_stream(&p);
    p.at(89 * DAY);
    p.withdraw(&id).unwrap();
    assert_eq!(days_left(&p, &id), [31, 31]);
    p.at(91 * DAY);
    p.withdraw(&id).unwrap();
    assert_eq!(days_left(&p, &id), [120, 120]);
}

#[test]
fn anyone_renews_streams() {
    let p = Payroll::new();
    let (first, second) = (four_year_stream(&p), four_year_stream(&p));
    p.at(10 * DAY);
    p.contract.bump_stream_ttl(&first);
    assert_eq!(
        (days_left(&p, &first), days_left(&p, &second)),
        ([120, 120], [110, 110])
    );
    let outcomes = p
        .contract
        .bump_all_streams_ttl(&p.ids(&[&p.unknown_id(), &second]));
    assert_eq!(outcomes, p.list(&[Outcome::NotFound, Outcome::Done]));
    assert_eq!(days_left(&p, &second), [120, 120]);
    assert_eq!(
        named(p.contract.try_bump_stream_ttl(&p.unknown_id())),
        Err(Error::NotFound)
    );
}

#[test]
fn only_a_call_made_for_it_pays_the_contracts_own_rent() {
    let p = Payroll::new();
    let id = four_year_stream(&p);
    let address = &p.contract.address;
    let instance_ttl = || {
        p.env
            .as_contract(address, || p.env.storage().instance().get_ttl())
    };
    p.at(119 * DAY);
    p.withdraw(&id).unwrap();
    assert!(instance_ttl() < LEDGERS_A_DAY);
    p.contract.bump_config_ttl();
    assert_eq!(
        (
            instance_ttl(),
            p.env.deployer().get_contract_code_ttl(address)
        ),
        (FULL, FULL)
    );
}

#[test]
fn a_withdrawal_from_a_finished_stream_pays_no_rent() {
    let p = Payroll::new();
    let id = p.stream();
    p.at(100 * DAY);
    p.withdraw(&id).unwrap();
    assert_eq!(days_left(&p, &id), [20, 20]);
}

#[test]
fn new_entries_live_120_days_on_a_network_that_gives_seven() {
    let p = Payroll::new();
    p.env
        .ledger()
        .set_min_persistent_entry_ttl(7 * LEDGERS_A_DAY);
    assert_eq!(days_left(&p, &p.stream()), [120, 120]);

    let args = (&p.owner, &p.xlm.address, p.just(&p.usd.address));
    let another = payrill_testkit::contract::deploy(&p.env, "streaming", Streaming, args);
    assert_eq!(p.env.deployer().get_contract_instance_ttl(&another), FULL);
}

#[test]
fn a_bump_renews_the_split_of_everyone_whom_the_stream_pays() {
    let p = Payroll::new();
    let id = four_year_stream(&p);
    let split = Some(Split {
        to: p.treasury.clone(),
        share_bps: 1,
    });
    for person in [&p.receiver, &p.stranger] {
        p.contract.set_split(person, &p.usd.address, &split);
    }
    p.at(100 * DAY);
    p.contract
        .change_recipient_without_payout(&p.sender, &id, &p.stranger);
    p.contract.bump_stream_ttl(&id);
    for person in [&p.receiver, &p.stranger] {
        let key = (symbol_short!("split"), person, &p.usd.address);
        assert_eq!(ledger::ttl(&p.env, &p.contract.address, &key), FULL);
    }
}

#[test]
fn each_withdrawal_pays_only_its_share_of_a_batchs_rent() {
    let p = Payroll::new();
    let payees = (0..60).map(|number| Payee {
        receiver_id: p.text(&format!("{number:064}")),
        ..p.payee()
    });
    let payees: Vec<_> = payees.collect();
    let batch = Batch {
        terms: Terms {
            duration: 200 * DAY,
            ..p.terms()
        },
        payees: p.list(&payees),
    };
    p.contract
        .create_multiple_streams(&p.sender, &p.just(&batch));
    let first = p.id_of(&payees[0]);
    p.at(65 * DAY);
    // Each of the 60 adds 2 days, until the batch has two months left.
    for (payee, days) in payees.iter().zip([57, 59, 61, 61]) {
        p.withdraw(&p.id_of(payee)).unwrap();
        assert_eq!(days_left(&p, &first), [55, days]);
    }
}
