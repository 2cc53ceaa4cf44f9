use serde_json::{Value, json};
use stellar_xdr::*;

use crate::support::*;

fn form(keys: &[LedgerKey], sequence: Option<u32>) -> String {
    let mut form = form_urlencoded::Serializer::new(String::new());
    form.extend_pairs(keys.iter().map(|key| ("key", text(key))));
    form.extend_pairs(sequence.map(|sequence| ("ledgerSeq", sequence.to_string())));
    form.finish()
}

fn query(node: &Node, path: &str, keys: &[LedgerKey], sequence: Option<u32>) -> Value {
    let (status, body) = node.post(path, form(keys, sequence));
    assert_eq!(status, 200, "{body}");
    body.parse().unwrap()
}

fn ttl_key(key: &LedgerKey) -> LedgerKey {
    LedgerKeyTtl {
        key_hash: Hash(sha256(key.to_xdr(Limits::none()).unwrap())),
    }
    .into()
}

#[test]
fn each_key_gets_its_state_in_the_order_asked() {
    let probe = Probe::deploy();
    probe.run(&probe.put("old", 4)).succeeded();
    probe
        .run(&probe.call("put_temporary", &[symbol("brief"), bytes(4)]))
        .succeeded();
    probe.advance(121 * DAY);
    probe.run(&probe.put("new", 4)).succeeded();
    let temporary = probe.data_key(symbol("brief"), ContractDataDurability::Temporary);
    let keys = [
        probe.key("new"),
        probe.key("old"),
        probe.user.entry_key(),
        temporary,
        probe.key("never"),
    ];

    let mut reply = query(&probe, "/getledgerentry", &keys, None);
    for (entry, key) in reply["entries"]
        .as_array_mut()
        .unwrap()
        .iter_mut()
        .zip(&keys[..3])
    {
        let encoded = entry.as_object_mut().unwrap().remove("entry").unwrap();
        assert_eq!(read::<LedgerEntry>(&encoded).to_key(), *key);
    }
    let expected = json!([
        { "state": "live", "liveUntilLedgerSeq": probe.live_until(&keys[0]) },
        { "state": "archived", "liveUntilLedgerSeq": 0 },
        { "state": "live" },
        { "state": "not-found" },
        { "state": "not-found" },
    ]);
    assert_eq!(
        reply,
        json!({ "entries": expected, "ledgerSeq": probe.sequence() })
    );
}

#[test]
fn the_last_six_ledgers_can_be_read_as_they_were() {
    let probe = Probe::deploy();
    let keys = [probe.key("a")];
    let first = probe.sequence();
    let mut history = vec![query(&probe, "/getledgerentry", &keys, None)];
    let steps: [&dyn Fn(); 5] = [
        &|| drop(probe.run(&probe.put("a", 4)).succeeded()),
        &|| drop(probe.run(&probe.put("a", 8)).succeeded()),
        &|| probe.advance(5),
        &|| drop(probe.run(&probe.call("remove", &[symbol("a")])).succeeded()),
        &|| drop(probe.run(&probe.put("a", 12)).succeeded()),
    ];
    for step in steps {
        step();
        history.push(query(&probe, "/getledgerentry", &keys, None));
    }

    for (sequence, then) in (first..).zip(history) {
        assert_eq!(
            query(&probe, "/getledgerentry", &keys, Some(sequence)),
            then
        );
    }
    for outside in [first - 1, first + 6] {
        assert_eq!(
            probe.post("/getledgerentry", form(&keys, Some(outside))),
            (404, "Ledger not found\n".into())
        );
    }
}

#[test]
fn the_raw_endpoint_gives_ttl_entries_merges_repeats_and_omits_misses() {
    let probe = Probe::deploy();
    let keys = [
        ttl_key(&probe.code),
        probe.code.clone(),
        probe.code.clone(),
        probe.key("never"),
    ];
    let reply = query(&probe, "/getledgerentryraw", &keys, None);
    let found: Vec<LedgerEntry> = reply["entries"]
        .as_array()
        .unwrap()
        .iter()
        .map(|found| read(&found["entry"]))
        .collect();
    assert_eq!(
        found.iter().map(LedgerEntry::to_key).collect::<Vec<_>>(),
        [keys[1].clone(), keys[0].clone()]
    );

    assert_eq!(
        query(&probe, "/getledgerentryraw", &keys[3..], None),
        json!({ "ledgerSeq": probe.sequence() })
    );
}

#[test]
fn every_error_is_a_404_with_cores_words() {
    let node = Node::start();
    let key = Key::named("user").entry_key();
    let one = form(std::slice::from_ref(&key), None);
    for (path, body, start) in [
        (
            "/getledgerentry",
            "ledgerSeq=1".into(),
            "Must specify key in POST body",
        ),
        (
            "/getledgerentryraw",
            "ledgerSeq=1".into(),
            "exception: Must specify ledger key",
        ),
        (
            "/getledgerentry",
            form(&[ttl_key(&key)], None),
            "TTL keys are not allowed\n",
        ),
        (
            "/getledgerentry",
            format!("{one}&{one}"),
            "Duplicate keys\n",
        ),
        (
            "/getledgerentry",
            format!("{one}&ledgerSeq=0"),
            "Ledger not found\n",
        ),
        (
            "/getledgerentry",
            format!("{one}&ledgerSeq=x"),
            "exception: Failed to parse 'ledgerSeq'",
        ),
        (
            "/getledgerentry",
            format!("{one}&ledgerSeq=1&ledgerSeq=1"),
            "exception: Expected exactly one",
        ),
        ("/getledgerentry", "key=AAAA".into(), "exception: "),
        (
            "/getinvocationproof",
            one.clone(),
            "<b>Welcome to stellar-core!</b>",
        ),
    ] {
        let (status, reply) = node.post(path, &body);
        assert!(
            status == 404 && reply.starts_with(start),
            "{path} {body}: {status} {reply}"
        );
    }
}

#[test]
fn info_agrees_with_rpc_and_never_lags() {
    let node = Node::start();
    node.advance(DAY);
    let info = node.get("/info").1.parse::<Value>().unwrap()["info"].take();
    let latest = node.rpc("getLatestLedger", Value::Null);

    assert_eq!(
        (&info["state"], &info["network"]),
        (&json!("Synced!"), &json!(payrill_sandbox::PASSPHRASE))
    );
    assert_eq!(
        (&info["ledger"]["num"], &info["ledger"]["hash"]),
        (&latest["sequence"], &latest["id"])
    );
    assert_eq!(
        info["ledger"]["closeTime"],
        node.ledger.clock().unwrap().time
    );
    assert_eq!(info["ledger"]["age"], 0);
}

#[test]
fn sorobaninfo_gives_the_limits_in_force() {
    let node = Node::start();
    let info: Value = node.get("/sorobaninfo?format=basic").1.parse().unwrap();
    assert_eq!(info["tx"]["max_instructions"], 400_000_000);
    assert_eq!(info["state_archival"]["min_persistent_ttl"], 2_073_600);
    assert_eq!(node.get("/sorobaninfo?format=detailed").0, 404);
}
