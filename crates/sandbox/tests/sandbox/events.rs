use serde_json::{Value, json};
use stellar_xdr::*;

use crate::support::*;

fn emit(probe: &Probe, topics: &[&str], number: u32) -> Outcome {
    let topics: Vec<_> = topics.iter().copied().map(symbol).collect();
    probe
        .run(&probe.call("emit", &[list(&topics), number.into(), ScVal::Void]))
        .succeeded()
}

fn numbers(page: &Value) -> Vec<u32> {
    let events = page["events"].as_array().unwrap().iter();
    events
        .map(|event| read::<ScVal>(&event["value"]).try_into().unwrap())
        .collect()
}

#[test]
fn an_event_names_its_contract_transaction_and_ledger() {
    let probe = Probe::deploy();
    let outcome = emit(&probe, &["paid"], 1);
    let page = probe.rpc("getEvents", json!({ "startLedger": 1 }));
    let event = &page["events"][0];

    assert_eq!(event["type"], "contract");
    assert_eq!(event["contractId"], probe.address.to_string());
    assert_eq!(
        (&event["txHash"], &event["ledger"]),
        (&outcome.reply["txHash"], &json!(5))
    );
    assert_eq!(event["id"], "0000000021474840576-0000000000");
    assert_eq!(event["topic"], json!([text(&symbol("paid"))]));
    let closed: jiff::Timestamp = event["ledgerClosedAt"].as_str().unwrap().parse().unwrap();
    assert_eq!(closed.as_second().to_string(), outcome.reply["createdAt"]);
}

#[test]
fn a_failed_call_leaves_no_event() {
    let probe = Probe::deploy();
    probe
        .run(&probe.call("emit", &[list(&[]), 1_u32.into(), bytes(16_384)]))
        .failed("ResourceLimitExceeded");
    assert_eq!(
        probe.rpc("getEvents", json!({ "startLedger": 1 }))["events"],
        json!([])
    );
}

#[test]
fn filters_choose_by_type_contract_and_topics() {
    let probe = Probe::deploy();
    emit(&probe, &["paid"], 1);
    emit(&probe, &["paid", "october"], 2);
    emit(&probe, &["owed", "october"], 3);
    let [paid, owed, october] = ["paid", "owed", "october"].map(|name| text(&symbol(name)));

    for (filters, expected) in [
        (json!([{ "topics": [[paid]] }]), vec![1]),
        (json!([{ "topics": [[paid, "*"]] }]), vec![2]),
        (json!([{ "topics": [[paid, "**"]] }]), vec![1, 2]),
        (json!([{ "topics": [["*", october]] }]), vec![2, 3]),
        (json!([{ "topics": [[paid], [owed, "**"]] }]), vec![1, 3]),
        (
            json!([{ "topics": [[paid]] }, { "topics": [[owed, "*"]] }]),
            vec![1, 3],
        ),
        (
            json!([{ "type": "contract", "contractIds": [probe.address.to_string()] }]),
            vec![1, 2, 3],
        ),
        (
            json!([{ "contractIds": [ContractId::default().to_string()] }]),
            vec![],
        ),
        (json!([{ "type": "system" }]), vec![]),
    ] {
        let page = probe.rpc("getEvents", json!({ "startLedger": 1, "filters": filters }));
        assert_eq!(numbers(&page), expected, "{filters}");
    }
    assert_eq!(
        numbers(&probe.rpc("getEvents", json!({ "startLedger": 6, "endLedger": 7 }))),
        [2]
    );
}

#[test]
fn cursors_visit_each_event_once_even_across_empty_pages() {
    let probe = Probe::deploy();
    (1..=3).for_each(|number| drop(emit(&probe, &[], number)));
    probe.advance(25_000 * 5);
    emit(&probe, &[], 4);

    let mut page = probe.rpc(
        "getEvents",
        json!({ "startLedger": 1, "pagination": { "limit": 2 } }),
    );
    let mut pages = vec![numbers(&page)];
    for _ in 0..4 {
        page = probe.rpc(
            "getEvents",
            json!({ "pagination": { "cursor": page["cursor"], "limit": 2 } }),
        );
        pages.push(numbers(&page));
    }
    assert_eq!(pages, [vec![1, 2], vec![3], vec![], vec![4], vec![]]);
}

#[test]
fn events_older_than_a_week_are_out_of_reach_but_transactions_are_not() {
    let probe = Probe::deploy();
    let outcome = emit(&probe, &[], 1);
    let since_then = json!({ "startLedger": probe.sequence() });

    probe.advance(7 * DAY - 5);
    assert_eq!(numbers(&probe.rpc("getEvents", since_then.clone())), [1]);
    probe.advance(5);
    assert_eq!(probe.ask("getEvents", since_then)["error"]["code"], -32600);
    assert_eq!(
        probe.rpc("getTransaction", json!({ "hash": outcome.reply["txHash"] }))["status"],
        "SUCCESS"
    );
}

#[test]
fn a_query_past_stellar_rpcs_rules_is_refused() {
    let node = Node::start();
    let filtering = |filter: Value| json!({ "startLedger": 1, "filters": [filter] });
    for (params, reason) in [
        (json!({}), "startLedger or a cursor"),
        (
            json!({ "startLedger": 2 }),
            "within the ledger range: 1 - 1",
        ),
        (
            json!({ "startLedger": 1, "pagination": { "cursor": "1-1" } }),
            "not both",
        ),
        (
            json!({ "pagination": { "cursor": "next" } }),
            "not an event cursor",
        ),
        (
            json!({ "startLedger": 1, "pagination": { "limit": 10_001 } }),
            "at most 10000",
        ),
        (
            json!({ "startLedger": 1, "filters": vec![json!({}); 6] }),
            "at most 5 filters",
        ),
        (
            filtering(json!({ "type": "diagnostic" })),
            "contract or system",
        ),
        (
            filtering(json!({ "contractIds": ["C"] })),
            "not a contract's address",
        ),
        (
            filtering(json!({ "topics": vec![["*"]; 6] })),
            "at most 5 topic patterns",
        ),
        (
            filtering(json!({ "topics": [vec!["*"; 5]] })),
            "1 to 4 segments",
        ),
        (
            filtering(json!({ "topics": [["**", "*"]] })),
            "can only end",
        ),
    ] {
        let reply = node.ask("getEvents", params);
        assert!(
            reply["error"]["message"].as_str().unwrap().contains(reason),
            "{reply}"
        );
    }
}
