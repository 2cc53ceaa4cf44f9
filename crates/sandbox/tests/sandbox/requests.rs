use proptest::{
    prelude::*,
    test_runner::{Config, RngSeed, TestRunner},
};
use serde_json::{Value, json};
use stellar_xdr::*;

use crate::support::*;

fn error_code(reply: &str) -> Value {
    reply.parse::<Value>().unwrap()["error"]["code"].take()
}

#[test]
fn the_node_describes_itself_and_its_newest_ledger() {
    let node = Node::start();
    let first = node.rpc("getLatestLedger", Value::Null);
    node.advance(60);

    let network = node.rpc("getNetwork", Value::Null);
    assert_eq!(network["passphrase"], payrill_sandbox::PASSPHRASE);
    assert_eq!(
        network["friendbotUrl"],
        format!("{}/friendbot", node.server.url())
    );
    assert_eq!(
        node.rpc("getVersionInfo", Value::Null)["protocolVersion"],
        30
    );
    assert_eq!(node.rpc("getHealth", Value::Null)["status"], "healthy");
    assert_eq!(
        node.rpc("getFeeStats", Value::Null)["sorobanInclusionFee"]["p90"],
        "100"
    );

    let latest = node.rpc("getLatestLedger", Value::Null);
    let header: LedgerHeader = read(&latest["headerXdr"]);
    assert_eq!((header.ledger_seq, &latest["sequence"]), (13, &json!(13)));
    assert_eq!(
        latest["closeTime"],
        node.ledger.clock().unwrap().time.to_string()
    );
    assert_eq!(first["id"], header.previous_ledger_hash.to_string());
    let LedgerCloseMeta::V2(meta) = read(&latest["metadataXdr"]) else {
        panic!("an old meta")
    };
    assert_eq!(meta.ledger_header.header, header);
}

#[test]
fn entries_come_in_the_order_asked_without_the_missing_ones() {
    let node = Node::start();
    let keys =
        [node.fund("b"), Key::named("nobody"), node.fund("a")].map(|key| text(&key.entry_key()));
    let reply = node.rpc("getLedgerEntries", json!({ "keys": keys }));
    let found: Vec<_> = reply["entries"]
        .as_array()
        .unwrap()
        .iter()
        .map(|entry| &entry["key"])
        .collect();
    assert_eq!(found, [&json!(keys[0]), &json!(keys[2])]);
}

#[test]
fn malformed_json_is_a_json_rpc_error() {
    let node = Node::start();
    let nested = "[".repeat(100_000);
    for (body, code) in [
        ("", -32700),
        ("{\"jsonrpc\":", -32700),
        (&nested, -32700),
        ("7", -32600),
        ("[]", -32600),
        (r#"{"id":1,"method":"getHealth"}"#, -32600),
        (r#"{"jsonrpc":"1.0","id":1,"method":"getHealth"}"#, -32600),
        (r#"{"jsonrpc":"2.0","id":1,"method":"getLedgers"}"#, -32601),
    ] {
        assert_eq!(error_code(&node.post("/", body).1), code, "{body:.60}");
    }
    assert_eq!(error_code(&node.post("/", [0xff, 0xfe]).1), -32700);
}

#[test]
fn malformed_parameters_are_a_json_rpc_error() {
    let node = Node::start();
    let key = text(&Key::named("user").entry_key());
    let many: Vec<_> = (0..201)
        .map(|number| text(&Key::named(&number.to_string()).entry_key()))
        .collect();
    for (method, params, code) in [
        ("sendTransaction", Value::Null, -32602),
        ("sendTransaction", json!({ "transaction": 7 }), -32602),
        (
            "sendTransaction",
            json!({ "transaction": "not base64" }),
            -32602,
        ),
        (
            "simulateTransaction",
            json!({ "transaction": "AAAAAg==" }),
            -32602,
        ),
        ("getTransaction", json!({ "hash": "abcd" }), -32602),
        (
            "getLedgerEntries",
            json!({ "keys": [format!("{key}AAAA")] }),
            -32602,
        ),
        (
            "getLedgerEntries",
            json!({ "keys": [text(&LedgerKey::Ttl(LedgerKeyTtl::default()))] }),
            -32602,
        ),
        ("getLedgerEntries", json!({ "keys": many }), -32602),
        (
            "getLedgerEntries",
            json!({ "keys": [key], "xdrFormat": "json" }),
            -32602,
        ),
        ("getLedgerEntries", json!({ "keys": [key, key] }), -32603),
    ] {
        assert_eq!(
            node.ask(method, params.clone())["error"]["code"],
            code,
            "{method} {params}"
        );
    }
    assert_eq!(
        node.rpc("getLedgerEntries", json!({ "keys": many[1..] }))["entries"],
        json!([])
    );
    assert_eq!(
        node.rpc("getTransaction", json!({ "hash": "0".repeat(64) }))["status"],
        "NOT_FOUND"
    );
}

#[test]
fn a_batch_is_answered_in_order_with_its_ids() {
    let node = Node::start();
    let batch = json!([{ "jsonrpc": "2.0", "id": "a", "method": "getHealth" }, { "id": 2 }]);
    let replies: Value = node.post("/rpc", batch.to_string()).1.parse().unwrap();
    assert_eq!(
        (&replies[0]["id"], &replies[0]["result"]["status"]),
        (&json!("a"), &json!("healthy"))
    );
    assert_eq!(
        (&replies[1]["id"], &replies[1]["error"]["code"]),
        (&json!(2), &json!(-32600))
    );
}

#[test]
fn a_request_is_at_most_512_kib() {
    let node = Node::start();
    let padded = |length: usize| {
        let request = r#"{"jsonrpc":"2.0","id":1,"method":"getHealth"}"#;
        node.post(
            "/",
            request.to_owned() + &" ".repeat(length - request.len()),
        )
    };
    for length in [512 * 1024 + 1, 10 * 1024 * 1024 + 1] {
        let (status, reply) = padded(length);
        assert_eq!((status, error_code(&reply)), (413, json!(-32600)));
    }
    assert_eq!(padded(512 * 1024).0, 200);
}

#[test]
fn deeply_nested_xdr_is_refused_without_exhausting_the_stack() {
    let node = Node::start();
    // A contract data key, then lists of one item inside each other. Six bytes are eight letters.
    let start = format!("AAAABgAAAAEA{}", "A".repeat(40)) + "AAAAABAAAAABAAAA";
    let key = start + &"AQAAABAAAAABAAAA".repeat(20_000);
    let reply = node.ask("getLedgerEntries", json!({ "keys": [key] }));
    assert!(
        reply["error"]["message"]
            .as_str()
            .unwrap()
            .contains("depth limit"),
        "{reply}"
    );
}

#[test]
fn no_corruption_of_a_signed_transaction_causes_an_internal_error() {
    let probe = Probe::deploy();
    let mut runner = TestRunner::new(Config {
        cases: 200,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..Config::default()
    });
    let valid = [
        probe.put("a", 4),
        probe.transaction(&probe.user, &[trust(&Key::named("issuer"), 1), nothing()]),
    ];
    let corruptions = (
        0..valid.len(),
        any::<prop::sample::Index>(),
        prop_oneof![Just(0xff), Just(0x7f), any::<u8>()],
    );

    let outcome = runner.run(&corruptions, |(which, place, byte)| {
        let next = SequenceNumber(probe.account(&probe.user).seq_num.0 + 1);
        let mut encoded = Transaction {
            seq_num: next,
            ..valid[which].clone()
        }
        .to_xdr(Limits::none())
        .unwrap();
        *place.get_mut(&mut encoded) = byte;
        let tx = Transaction::from_xdr(&encoded, Limits::len(encoded.len()));
        prop_assume!(tx.is_ok());
        let params = json!({ "transaction": text(&signed(&tx.unwrap(), &[&probe.user])) });
        for method in ["simulateTransaction", "sendTransaction"] {
            prop_assert_ne!(&probe.ask(method, params.clone())["error"]["code"], -32603);
        }
        Ok(())
    });
    outcome.unwrap();
}

#[test]
fn rpc_is_served_at_each_path_that_clients_use() {
    let node = Node::start();
    let request = json!({ "jsonrpc": "2.0", "id": 1, "method": "getHealth" });
    for path in ["/", "/rpc", "/soroban/rpc"] {
        let reply: Value = node.post(path, request.to_string()).1.parse().unwrap();
        assert_eq!(reply["result"]["status"], "healthy", "{path}");
    }
}
