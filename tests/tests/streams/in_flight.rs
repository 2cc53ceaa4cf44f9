//! Something else lands between a call's simulation and its ledger.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use payrill_client::streaming::{FeeConfig, FeeTier, Payee, Split, StreamId, Terms};
use payrill_client::xdr::Asset;
use payrill_client::{
    Address, Call, Client, FromVal, Options, ToVal, change_trust, contract_address, create_account,
};
use payrill_sandbox::PASSPHRASE;

use crate::rig::*;

const NEWCOMER: u8 = 7;

/// Whether `call` succeeds as it was simulated, without a second transaction.
fn survives<T: FromVal>(rig: &Rig, signer: u8, call: Call<T>, meanwhile: impl FnOnce()) -> bool {
    let retried = Arc::new(AtomicBool::new(false));
    let mut options = Options::default();
    let flag = retried.clone();
    options.on_retry = Arc::new(move |_| flag.store(true, Ordering::Relaxed));
    let client = Client::connect(rig.server.url(), PASSPHRASE, options).unwrap();
    let prepared = client.prepare(&address(signer), call).unwrap();
    meanwhile();
    client.submit(&person(signer), prepared).unwrap();
    !retried.load(Ordering::Relaxed)
}

fn split(rig: &Rig, receiver: u8) {
    let split = Split {
        to: address(2),
        share_bps: 2_000,
    };
    let call = (rig.contract).set_split(&address(receiver), &rig.token.0, Some(&split));
    rig.send(receiver, call);
}

/// Streams whose funds are all withdrawn, and which anyone may top up.
fn dry_streams(rig: &Rig, count: usize) -> Vec<StreamId> {
    let payees = (0..count).map(|number| Payee {
        initial_buffer_amount: 1_000,
        ..payee(1, &number.to_string())
    });
    let ids = rig.create(rig.terms(), payees.collect());
    let until = rig.client.latest_ledger().unwrap().sequence + 1_000;
    let approval = (rig.token).approve(&address(SENDER), &rig.contract.0, 1 << 40, until);
    rig.send(SENDER, approval);
    rig.wait(100);
    rig.send(1, rig.contract.withdraw_all_streams(&address(1), &ids));
    ids
}

#[test]
fn a_cancel_survives_a_triggered_top_up() {
    for (code, count, expected) in [
        (RELEASED, 1, false),
        (CURRENT, 1, true),
        (CURRENT, 12, true),
    ] {
        let rig = Rig::new(code);
        let ids = dry_streams(&rig, count);
        split(&rig, 1);
        let cancel = rig.contract.cancel_all_streams(&address(SENDER), &ids);
        let top_up = || drop(rig.send(3, rig.contract.trigger_all_topups(&ids)));
        assert_eq!(survives(&rig, SENDER, cancel, top_up), expected);
        let stream = rig.get(&ids[0]);
        assert_eq!((stream.withdrawn, stream.refunded), (100_000, 1_000));
    }
}

#[test]
fn a_withdrawal_survives_the_owner_filling_the_settings() {
    for (code, expected) in [(RELEASED, false), (CURRENT, true)] {
        let rig = Rig::new(code);
        let id = rig.create(rig.terms(), vec![payee(1, "1")])[0];
        rig.wait(100);
        let fill = || {
            let token = |salt| contract_address(PASSPHRASE, &address(0), [salt; 32]).unwrap();
            let tokens: Vec<Address> = (1..50).map(token).collect();
            rig.send(SENDER, rig.contract.whitelist_tokens(&tokens));
            let tier = |min_amount| FeeTier {
                min_amount,
                max_amount: min_amount + 1,
                fee_bps: 1,
            };
            let fees = FeeConfig {
                fee_tiers: (0..10).map(tier).collect(),
                ..rig.client.read(rig.contract.get_config()).unwrap().fees
            };
            let args = vec![fees.to_val(), Vec::from_iter(1..=20_u64).to_val()];
            rig.send(
                SENDER,
                Call::<()>::new(&rig.contract.0, "update_config", args),
            );
        };
        let withdraw = rig.contract.withdraw_stream(&address(1), &id, None);
        assert_eq!(survives(&rig, 1, withdraw, fill), expected);
    }
}

#[test]
fn a_cancel_survives_a_trustline_that_appears_or_gains_room() {
    for code in [RELEASED, CURRENT] {
        for limit_at_first in [None, Some(1)] {
            let rig = Rig::new(code);
            let trust = |limit| {
                let operations = vec![change_trust(&rig.asset, limit)];
                (rig.client.send_classic(&person(NEWCOMER), operations)).unwrap();
            };
            rig.client.fund(&address(NEWCOMER)).unwrap();
            limit_at_first.into_iter().for_each(trust);
            if code == CURRENT {
                split(&rig, NEWCOMER);
            }
            let id = rig.create(rig.terms(), vec![payee(NEWCOMER, "1")])[0];
            rig.wait(100);
            let cancel = rig.contract.cancel_stream(&address(SENDER), &id);
            assert!(survives(&rig, SENDER, cancel, || trust(i64::MAX)));
            assert_eq!(rig.get(&id).withdrawn, 100_000);
        }
    }
}

#[test]
fn a_cancel_in_xlm_survives_an_account_that_appears() {
    let rig = Rig::new(CURRENT);
    let xlm = rig.client.deploy_asset(&person(3), &Asset::Native).unwrap();
    rig.send(
        SENDER,
        rig.contract.whitelist_tokens(std::slice::from_ref(&xlm)),
    );
    let terms = Terms {
        token: xlm,
        ..rig.terms()
    };
    let id = rig.create(terms, vec![payee(NEWCOMER, "1")])[0];
    rig.wait(100);
    let create = || {
        let operations = vec![create_account(&address(NEWCOMER), 20_000_000).unwrap()];
        rig.client.send_classic(&person(3), operations).unwrap();
    };
    let cancel = rig.contract.cancel_stream(&address(SENDER), &id);
    assert!(survives(&rig, SENDER, cancel, create));
    assert_eq!(rig.get(&id).withdrawn, 100_000);
}

#[test]
fn a_cancel_survives_a_trustline_that_goes_or_loses_room() {
    for (limit, count) in [(0, 1), (1, 12)] {
        let rig = Rig::new(CURRENT);
        let payees = (0..count).map(|number| payee(1, &number.to_string()));
        let ids = rig.create(rig.terms(), payees.collect());
        rig.wait(100);
        let lower = || {
            let operations = vec![change_trust(&rig.asset, limit)];
            rig.client.send_classic(&person(1), operations).unwrap();
        };
        let cancel = rig.contract.cancel_all_streams(&address(SENDER), &ids);
        assert!(survives(&rig, SENDER, cancel, lower));
        assert_eq!(rig.get(&ids[0]).withdrawable, 100_000);
    }
}
