use std::fs;
use std::path::Path;

use payrill_verifier::Error;
use serde_json::Value;

use crate::fixture::{LIVE, base64, keys};
use crate::stand_in::parse_key;
use crate::wire::{Request, Server, respond};

fn sample(name: &str) -> String {
    fs::read_to_string(
        Path::new(env!("CARGO_MANIFEST_DIR"))
            .join("../../../shared/data/core")
            .join(name),
    )
    .unwrap()
}

#[test]
#[ignore = "needs ../shared; make test-shared runs it"]
fn each_derived_case_is_read_or_given_its_own_error() {
    let cases: Vec<Value> = serde_json::from_str(&sample("derived_query_cases.json")).unwrap();
    assert!(!cases.is_empty());
    for case in cases {
        let text = |name: &str| case[name].as_str().unwrap().to_owned();
        let (body, reply) = (text("request_body"), text("response_body"));
        if case["status"] != 200 {
            let error = Server::always(404, reply)
                .node()
                .raw_entries(&keys([LIVE]), None)
                .unwrap_err();
            assert!(
                !matches!(error, Error::Refused { .. } | Error::NotSupported(_)),
                "{error}"
            );
            continue;
        }
        let request = Request {
            path: text("path"),
            body,
        };
        let asked: Vec<_> = request
            .values("key")
            .iter()
            .map(|key| parse_key(key).unwrap())
            .collect();
        let expected: Value = serde_json::from_str(&reply).unwrap();
        let server = Server::start(move |sent, stream| {
            assert_eq!((&sent.path, &sent.body), (&request.path, &request.body));
            respond(stream, 200, &reply);
        });
        let found: Vec<_> = match text("path").as_str() {
            "/getledgerentry" => server
                .node()
                .entries(&asked, None)
                .unwrap()
                .entries
                .into_iter()
                .map(|found| found.entry)
                .collect(),
            _ => server.node().raw_entries(&asked, None).unwrap().entries,
        };
        let sent = expected["entries"].as_array().into_iter().flatten();
        let sent = sent.filter_map(|item| item["entry"].as_str().or(item["le"].as_str()));
        assert!(
            found.iter().flatten().map(base64).eq(sent),
            "{}",
            case["name"]
        );
    }
}

#[test]
#[ignore = "needs ../shared; make test-shared runs it"]
fn each_info_sample_is_read() {
    let samples = [
        ("v0.6.4_joining", false, None),
        ("v0.6.4_synced", true, None),
        ("v20.4.0_docs", true, Some(20)),
    ];
    for (name, is_synced, version) in samples {
        let info = Server::always(200, sample(&format!("info_{name}.json")))
            .node()
            .info()
            .unwrap();
        assert_eq!(
            (info.is_synced(), info.ledger.version),
            (is_synced, version)
        );
    }
}
