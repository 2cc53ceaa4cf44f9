//! Streams that the client decodes from entries are what the contract's views give.

use std::collections::BTreeSet;
use std::sync::{Arc, Mutex};

use payrill_client::streaming::{Payee, Split, Status, Stream, StreamId, Terms};
use payrill_client::xdr::{LedgerKey, Limits, ScVal, WriteXdr};
use payrill_client::{Call, Client, Error, ToVal, symbol};
use payrill_testkit::property::seeded;
use proptest::strategy::ValueTree;
use proptest::test_runner::TestRunner;
use proptest::{collection, prelude::*};
use serde_json::Value;

use crate::relay::Relay;
use crate::rig::*;

/// The shipped code with a custom section, which gives it a hash that no release has.
fn unknown_code() -> Vec<u8> {
    [CURRENT, &[0, 2, 1, b'x']].concat()
}

#[derive(Clone, Debug)]
enum Step {
    Wait(u64),
    Withdraw,
    TogglePause,
    Cancel { pays: bool },
    TopUp(i128),
    Replace(u8),
    Move(u8),
}

fn steps() -> impl Strategy<Value = Step> {
    prop_oneof![
        8 => (1..40_u64).prop_map(Step::Wait),
        3 => Just(Step::Withdraw),
        5 => Just(Step::TogglePause),
        2 => any::<bool>().prop_map(|pays| Step::Cancel { pays }),
        2 => (1..100_i128).prop_map(Step::TopUp),
        6 => (0..PEOPLE).prop_map(Step::Replace),
        1 => (0..PEOPLE).prop_map(Step::Move),
    ]
}

/// Amounts of every stored width, each with a buffer that the sender can afford.
fn payees(batch: usize) -> impl Strategy<Value = Vec<Payee>> {
    let funding = prop_oneof![
        (1..1_000_000_i128).prop_map(|amount| (amount, 0)),
        (1_000..1_i128 << 40, 2..9_i128).prop_map(|(amount, parts)| (amount, amount / parts)),
        (1_i128 << 60..=i128::MAX).prop_map(|amount| (amount, 1 << 40)),
    ];
    collection::vec((funding, 0..PEOPLE, "[a-zé]{0,25}"), 3).prop_map(move |people| {
        let numbered = people.into_iter().enumerate();
        let payees = numbered.map(|(place, ((amount, buffer), receiver, name))| Payee {
            amount,
            initial_buffer_amount: buffer,
            ..payee(receiver, &format!("{batch}.{place}{name}"))
        });
        payees.collect()
    })
}

fn terms(base: Terms, now: u64) -> impl Strategy<Value = Terms> {
    let times = (0..150_u64, 200..900_u64, prop_oneof![Just(1), Just(60)]);
    let cliffs = (
        prop_oneof![Just(0), 0..=10_000_u32],
        proptest::option::of(0..150_u64),
    );
    let flags = [proptest::bool::weighted(0.8); 7];
    (times, cliffs, flags).prop_map(move |((delay, duration, tick), (bps, cliff), flags)| {
        let start_time = now - 30 + delay;
        Terms {
            start_now: delay % 3 == 0 && cliff.is_none(),
            start_time,
            duration,
            accrual_frequency: tick,
            cliff_percentage: bps,
            cliff_time: cliff.map_or(0, |after| start_time + after),
            pausable: flags[0],
            cancelable_by_sender: flags[1],
            cancelable_by_recipient: flags[2],
            transferable_by_sender: flags[3],
            transferable_by_recipient: flags[4],
            automatic_withdrawal: flags[5],
            auto_topup: flags[6],
            ..base.clone()
        }
    })
}

fn draw<S: Strategy>(runner: &mut TestRunner, strategy: S) -> S::Value {
    strategy.new_tree(runner).unwrap().current()
}

fn apply(rig: &Rig, stream: &Stream, step: Step) {
    let (id, sender) = (&stream.id, address(SENDER));
    let receiver = (0..PEOPLE).find(|number| address(*number) == stream.payee.receiver);
    let (signer, function, rest) = match step {
        Step::Wait(seconds) => return rig.wait(seconds),
        Step::Withdraw => (receiver.unwrap(), "withdraw_stream", vec![ScVal::Void]),
        Step::TogglePause => (SENDER, "pause_resume_stream", vec![]),
        Step::Cancel { pays: true } => (SENDER, "cancel_stream", vec![]),
        Step::Cancel { pays: false } => {
            return drop(rig.send(SENDER, rig.contract.cancel_without_payout(&sender, &[*id])));
        }
        Step::TopUp(percent) => {
            let amount = stream.unfunded().min(1 << 40) * percent / 100;
            (SENDER, "topup_stream", vec![amount.to_val()])
        }
        Step::Replace(to) => (
            SENDER,
            "change_recipient_without_payout",
            vec![address(to).to_val()],
        ),
        Step::Move(to) => (
            receiver.unwrap(),
            "change_recipient",
            vec![address(to).to_val()],
        ),
    };
    let args = [vec![address(signer).to_val(), id.to_val()], rest].concat();
    let call = Call::<ScVal>::new(&rig.contract.0, function, args);
    match rig.client.send(&person(signer), call) {
        Ok(_) | Err(Error::Contract { .. }) => {}
        Err(error) => panic!("{error}"),
    }
}

/// Reads the run through `reader`, and holds it against the views.
#[track_caller]
fn compare(rig: &Rig, reader: &Client) -> Vec<Stream> {
    let (contract, sender) = (&rig.contract, address(SENDER));
    let page = rig
        .client
        .read(contract.get_run(&sender, RUN, None))
        .unwrap();
    let viewed = rig.client.read(contract.get_streams(&page.stream_ids));
    let viewed = Vec::from_iter(viewed.unwrap().into_iter().map(Option::unwrap));
    assert_eq!(contract.run(reader, &sender, RUN).unwrap(), viewed);
    viewed
}

/// A server that answers everything but simulations.
fn without_views(rig: &Rig) -> Relay {
    Relay::start(rig.server.url(), |method, forward| {
        Some(match method {
            "simulateTransaction" => Value::Null,
            _ => forward(),
        })
    })
}

fn conditions(stream: &Stream) -> impl Iterator<Item = String> {
    let formers = &stream.former_receivers;
    let is_restored = formers
        .iter()
        .any(|former| former.receiver == stream.payee.receiver);
    let is_delayed = stream.end_time > stream.terms.start_time + stream.terms.duration;
    let conditions = [
        ("paid", stream.withdrawn > 0),
        ("in arrears", stream.arrears > 0),
        ("refunded", stream.refunded > 0),
        ("refundable", stream.refundable > 0),
        ("handed over", !formers.is_empty()),
        ("restored", is_restored),
        ("resumed", is_delayed && stream.status != Status::Paused),
    ];
    let met = conditions.into_iter().filter(|(_, is_met)| *is_met);
    met.map(|(name, _)| name.into())
        .chain([format!("{:?}", stream.status)])
}

fn follow_a_history(code: &[u8]) {
    let rig = Rig::new(code);
    let relay = without_views(&rig);
    let reader = connect(&relay.url);
    let mut runner = TestRunner::new(seeded(1));
    assert_eq!(compare(&rig, &reader), []);
    for batch in 0..4 {
        let terms = draw(&mut runner, terms(rig.terms(), rig.now()));
        rig.create(terms, draw(&mut runner, payees(batch)));
    }
    // The newest stream is led through what chance seldom brings.
    rig.create(rig.terms(), vec![payee(1, "led")]);
    let rare = [
        Step::Wait(10),
        Step::Replace(2),
        Step::Wait(10),
        Step::Replace(1),
        Step::Wait(10),
        Step::Cancel { pays: false },
    ];
    let random = draw(&mut runner, collection::vec((1..=12_usize, steps()), 90));
    let mut seen = BTreeSet::new();
    for (place, step) in rare.map(|step| (0, step)).into_iter().chain(random) {
        let streams = compare(&rig, &reader);
        seen.extend(streams.iter().flat_map(conditions));
        apply(&rig, &streams[place], step);
    }

    rig.wait(200 * DAY);
    let archived = compare(&rig, &reader);
    let key = rig.contract.stream_key(&archived[0].id);
    assert_eq!(reader.entry(key).unwrap().unwrap().live_until, Some(0));
    seen.extend(archived.iter().flat_map(conditions));
    assert_eq!(seen.len(), 12, "the history reaches only {seen:?}");
}

#[test]
fn decoded_streams_match_the_views_of_the_current_code() {
    follow_a_history(CURRENT);
}

#[test]
fn decoded_streams_match_the_views_of_release_0_1_0() {
    follow_a_history(RELEASED);
}

#[test]
fn an_id_that_is_not_text_is_listed_and_read_as_the_views_do() {
    let rig = Rig::new(CURRENT);
    let ScVal::Map(Some(mut fields)) = payee(1, "?").to_val() else {
        panic!("a struct is a map");
    };
    let id = (fields.0.iter_mut()).find(|field| field.key == symbol("receiver_id"));
    id.unwrap().val = ScVal::String(vec![0xff, 0xfe].try_into().unwrap());
    let args = vec![
        address(SENDER).to_val(),
        rig.terms().to_val(),
        ScVal::Map(Some(fields)),
    ];
    rig.send(
        SENDER,
        Call::<StreamId>::new(&rig.contract.0, "create_stream", args),
    );
    assert_eq!(compare(&rig, &rig.client).len(), 1);
}

#[test]
fn other_code_is_asked_through_its_own_views() {
    let rig = Rig::new(&unknown_code());
    let ids = rig.create(rig.terms(), vec![payee(1, "1"), payee(2, "2")]);
    rig.wait(100);
    assert_eq!(compare(&rig, &rig.client).len(), 2);

    let relay = without_views(&rig);
    let blind = connect(&relay.url);
    assert!(rig.contract.streams(&blind, &ids).is_err());
    assert!(rig.contract.run_ids(&blind, &address(SENDER), RUN).is_err());
}

#[test]
fn an_unknown_id_is_left_out_unless_it_should_exist() {
    for code in [CURRENT, &unknown_code()] {
        let rig = Rig::new(code);
        let id = rig.create(rig.terms(), vec![payee(1, "1")])[0];
        let ids = [id, [7; 32], id];
        let found = rig.contract.streams(&rig.client, &ids).unwrap();
        assert_eq!(found, [rig.get(&id), rig.get(&id)]);
        let error = rig
            .contract
            .existing_streams(&rig.client, &ids)
            .unwrap_err();
        assert!(error.to_string().contains(&"07".repeat(32)), "{error}");
    }
}

#[test]
fn a_run_is_never_read_short_of_a_stream_or_a_batch() {
    let rig = Rig::new(CURRENT);
    let id = rig.create(rig.terms(), vec![payee(1, "1"), payee(2, "2")])[0];
    rig.create(rig.terms(), vec![payee(3, "3")]);
    let batch = i128::from_be_bytes(*id.first_chunk().unwrap()) & i128::MAX;
    let text = |key: LedgerKey| key.to_xdr_base64(Limits::none()).unwrap();
    for hidden in [rig.contract.stream_key(&id), rig.contract.batch_key(batch)].map(text) {
        let relay = Relay::start(rig.server.url(), move |_, forward| {
            let mut reply = forward();
            if let Some(Value::Array(entries)) = reply["result"].get_mut("entries") {
                entries.retain(|entry| entry["key"] != hidden);
            }
            Some(reply)
        });
        let read = rig
            .contract
            .run(&connect(&relay.url), &address(SENDER), RUN);
        let error = read.unwrap_err().to_string();
        assert!(error.contains("is missing or damaged"), "{error}");
    }
}

#[test]
fn a_stream_that_changes_during_a_read_is_not_shown_at_an_earlier_time() {
    let rig = Arc::new(Rig::new(CURRENT));
    let ids = rig.create(rig.terms(), vec![payee(1, "1"), payee(2, "2")]);
    rig.wait(100);
    let untouched = rig.get(&ids[1]);

    let withdrawal = Arc::new(Mutex::new(None));
    let (pending, behind) = (withdrawal.clone(), rig.clone());
    let relay = Relay::start(rig.server.url(), move |method, forward| {
        let reply = forward();
        if method == "getLatestLedger"
            && let Some(call) = pending.lock().unwrap().take()
        {
            behind.wait(50);
            assert_eq!(behind.send::<i128>(1, call), 150_000);
        }
        Some(reply)
    });
    let reader = connect(&relay.url);
    *withdrawal.lock().unwrap() = Some(rig.contract.withdraw_stream(&address(1), &ids[0], None));
    let read = rig.contract.streams(&reader, &ids).unwrap();
    assert_eq!(read[0].withdrawn, 150_000);
    assert_eq!(read, [rig.get(&ids[0]), untouched]);
}

#[test]
fn a_stream_lives_as_long_as_the_first_entry_that_a_bump_would_renew() {
    for (code, expected) in [(RELEASED, [120, 120]), (CURRENT, [70, 120])] {
        let rig = Rig::new(code);
        let split = Split {
            to: address(3),
            share_bps: 1,
        };
        rig.send(
            1,
            rig.contract
                .set_split(&address(1), &rig.token.0, Some(&split)),
        );
        rig.wait(50 * DAY);
        let ids = rig.create(rig.terms(), vec![payee(1, "1"), payee(2, "2")]);
        let days_left = || {
            let streams = [rig.get(&ids[0]), rig.get(&ids[1])];
            let ledgers = rig
                .contract
                .ledgers_to_live(&rig.client, &streams.each_ref());
            Vec::from_iter(ledgers.unwrap().iter().map(|left| left.div_ceil(17_280)))
        };
        assert_eq!(days_left(), expected);
        rig.wait(10 * DAY);
        rig.send(3, rig.contract.bump_all_streams_ttl(&ids[..1]));
        assert_eq!(days_left(), [120, 110]);
    }
}
