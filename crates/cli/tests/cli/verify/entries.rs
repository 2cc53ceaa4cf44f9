use std::net::TcpListener;

use payrill_client::xdr::{LedgerKey, LedgerKeyTtl, Limits, WriteXdr};
use payrill_client::{code_key, instance_key};
use serde_json::json;

use super::node::Node;
use super::{COULD_NOT_TELL, FAILED, VERIFIED, expect, expect_json};
use crate::fixture::Home;

fn base64(key: &LedgerKey) -> String {
    key.to_xdr_base64(Limits::none()).unwrap()
}

/// The command for the vault's instance and for a key that holds nothing.
fn two_keys(home: &Home) -> String {
    let [present, absent] = [instance_key(&home.contract("vault")), code_key([0; 32])]
        .each_ref()
        .map(base64);
    format!("verify entries --key {present} {absent}")
}

#[test]
fn each_key_has_its_state_ttl_and_decoded_entry() {
    let home = Home::ready();
    let words = two_keys(&home);
    expect(
        &home,
        &words,
        VERIFIED,
        &[
            "live until ledger",
            "about 119 days",
            "\"contract_data\"",
            "not-found",
            "one node",
        ],
    );

    let json = expect_json(&home, &words, VERIFIED);
    assert_eq!(
        (&json["verdict"], &json["ledger"]),
        (
            &json!("verified"),
            &json!(home.ledger().clock().unwrap().sequence)
        )
    );
    let [present, absent] = [0, 1].map(|place| &json["entries"][place]);
    assert_eq!(
        present["entry"]["data"]["contract_data"]["contract"],
        json!(home.contract("vault"))
    );
    assert!(present["live_until"].as_u64() > json["ledger"].as_u64());
    assert_eq!(
        *absent,
        json!({ "key": base64(&code_key([0; 32])), "state": "not-found", "live_until": null, "entry": null })
    );

    home.advance("181d");
    expect(&home, &words, VERIFIED, &["archived: its TTL has run out"]);
}

#[test]
fn a_recent_ledger_can_be_named() {
    let home = Home::ready();
    let previous = home.ledger().clock().unwrap().sequence - 1;
    assert_eq!(
        expect_json(
            &home,
            &format!("{} --ledger {previous}", two_keys(&home)),
            VERIFIED
        )["ledger"],
        previous
    );
    expect(
        &home,
        &format!("{} --ledger 999999", two_keys(&home)),
        COULD_NOT_TELL,
        &["does not hold the ledger"],
    );
}

#[test]
fn the_one_node_of_three_that_differs_is_named() {
    let home = Home::ready();
    let (one, another, liar) = (
        Node::honest(&home),
        Node::honest(&home),
        Node::editing_data(&home, |_| false),
    );
    let words = format!(
        "{} --core {} --core {}",
        two_keys(&home),
        one.url,
        another.url
    );
    expect(&home, &words, VERIFIED, &["2 nodes agree"]);
    let json = expect_json(&home, &format!("{words} --core {}", liar.url), FAILED);
    assert_eq!(json["problems"].as_array().unwrap().len(), 1);
    assert!(
        json["problems"][0]
            .as_str()
            .unwrap()
            .starts_with(&format!("{} differs", liar.url))
    );
    assert_eq!(json["entries"][0]["state"], "live");
}

#[test]
fn another_network_fails_and_lag_leaves_the_check_open() {
    let home = Home::ready();
    let node = Node::editing_replies(&home, |reply| reply["info"]["ledger"]["age"] = 90.into());
    let words = format!("{} --core {}", two_keys(&home), node.url);
    expect(
        &home,
        &words,
        COULD_NOT_TELL,
        &[&node.url, "lags", "90 seconds"],
    );
    expect(&home, &format!("{words} --max-age 2m"), VERIFIED, &[]);
    expect(
        &home,
        &format!("{words} --network mainnet"),
        FAILED,
        &["another network", "Standalone"],
    );
}

#[test]
fn a_node_without_info_is_noted_unless_its_admin_port_is_given() {
    let home = Home::ready();
    let (query, admin) = (
        Node::editing_replies(&home, |reply| reply["info"] = json!(null)),
        Node::honest(&home),
    );
    let words = format!("{} --core {}", two_keys(&home), query.url);
    expect(&home, &words, VERIFIED, &["were not checked"]);
    assert_eq!(
        expect_json(&home, &format!("{words},{}", admin.url), VERIFIED)["notes"],
        json!([])
    );
}

#[test]
fn bad_input_or_a_silent_node_is_neither_a_pass_nor_a_failure() {
    let home = Home::empty();
    let silent = TcpListener::bind("127.0.0.1:0").unwrap();
    let (key, url) = (
        base64(&code_key([0; 32])),
        format!("http://{}", silent.local_addr().unwrap()),
    );
    let ttl_key = base64(&LedgerKey::Ttl(LedgerKeyTtl::default()));
    let cases = [
        (
            format!("--key {key} --core {url} --core-timeout 1s"),
            "timed out",
        ),
        (format!("--key {key} AAAA"), "key 2: not a LedgerKey"),
        (format!("--key {ttl_key}"), "TTL keys are not allowed"),
        (
            format!("--key {key} --core {}", url.replace("http", "https")),
            "must start with http://",
        ),
        (format!("--key {key} --network mainnet"), "with --core"),
    ];
    for (flags, cause) in cases {
        expect(
            &home,
            &format!("verify entries {flags}"),
            COULD_NOT_TELL,
            &[cause],
        );
    }
}
