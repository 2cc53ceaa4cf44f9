use payrill_verifier::{Panel, State};
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::RngSeed;
use serde_json::{Value, json};

use crate::fixture::*;
use crate::wire::Server;

/// Asks everything. Whatever is accepted must be about the key that was asked for.
fn interrogate(server: &Server) {
    let (node, keys) = (server.node(), keys([LIVE]));
    let report = Panel::new([node.clone()]).entries(&keys, None);
    for found in report.value.iter().flatten() {
        assert_eq!(found.entry.is_none(), found.state == State::NotFound);
        assert!(found.entry.iter().all(|entry| entry.to_key() == keys[0]));
        assert!(found.live_until.is_none() || found.live_until >= report.ledger);
    }
    let errors = [
        node.raw_entries(&keys, None).err(),
        node.invocation_proof(&keys, None).err(),
        node.soroban_info().err(),
    ];
    let faults = report
        .nodes
        .iter()
        .filter_map(|node| node.fault.as_ref().map(ToString::to_string));
    for message in errors
        .iter()
        .flatten()
        .map(ToString::to_string)
        .chain(faults)
    {
        assert!(!message.contains(char::is_control), "{message:?}");
    }
}

fn any_field() -> impl Strategy<Value = Value> {
    let numbers = [0, 9, 10, 1_000, u32::MAX.into(), i64::MAX, i64::MIN].map(Value::from);
    let words = [
        "live",
        "archived",
        "not-found",
        "archived_proof",
        "new_entry_proof",
        "Synced!",
        "",
        "\u{1b}",
    ]
    .map(Value::from);
    let others = [
        Value::Null,
        json!([]),
        base64(&entry(LIVE)).into(),
        base64(&entry(CLASSIC)).into(),
    ];
    select([&numbers[..], &words, &others].concat())
}

/// A true reply to every endpoint at once.
fn truth() -> Value {
    let ledger = json!({ "num": NEWEST, "hash": "ab", "closeTime": 1, "age": 0 });
    json!({
        "ledgerSeq": NEWEST,
        "entries": [{ "state": "live", "entry": base64(&entry(LIVE)), "e": null, "liveUntilLedgerSeq": 5_000 }],
        "proof": "AQID",
        "info": { "build": "", "network": "", "state": "Synced!", "protocol_version": 1, "ledger": ledger },
    })
}

const FIELDS: [&str; 11] = [
    "/ledgerSeq",
    "/entries",
    "/entries/0/state",
    "/entries/0/entry",
    "/entries/0/e",
    "/entries/0/liveUntilLedgerSeq",
    "/proof",
    "/info/network",
    "/info/state",
    "/info/ledger/num",
    "/info/ledger/age",
];

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(2026), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn no_bytes_cause_a_panic(status in select(vec![200, 404]), body in any::<Vec<u8>>(), has_head: bool) {
        let head = if has_head { format!("HTTP/1.0 {status} X\r\n\r\n") } else { String::new() };
        interrogate(&Server::sending([head.into_bytes(), body].concat()));
    }

    #[test]
    fn no_damage_to_a_true_reply_causes_a_panic(damage in prop::collection::vec((any::<Index>(), b'+'..=b'z'), 1..4)) {
        let mut reply = format!("HTTP/1.0 200 OK\r\n\r\n{}", truth()).into_bytes();
        damage.into_iter().for_each(|(place, byte)| *place.get_mut(&mut reply) = byte);
        interrogate(&Server::sending(reply));
    }

    #[test]
    fn no_values_in_a_well_formed_reply_cause_a_panic(changes in prop::collection::vec((select(&FIELDS[..]), any_field()), 1..4)) {
        let mut reply = truth();
        for (pointer, value) in changes {
            reply.pointer_mut(pointer).into_iter().for_each(|field| *field = value.clone());
        }
        interrogate(&Server::always(200, reply.to_string()));
    }
}
