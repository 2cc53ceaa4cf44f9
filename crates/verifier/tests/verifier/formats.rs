//! Core's refusals, and the formats that were proposed and never released.

use payrill_verifier::{Error, State};
use serde_json::json;

use crate::fixture::*;
use crate::stand_in::{BOOTING, StandIn, WELCOME};
use crate::wire::{Server, respond};

#[test]
fn each_of_cores_refusals_is_its_own_error() {
    let refusals = [
        ("Must specify key in POST body: key=<LedgerKey>\n", "NoKeys"),
        ("exception: Must specify ledger key in POST body", "NoKeys"),
        ("TTL keys are not allowed\n", "TtlKey"),
        ("Duplicate keys\n", "DuplicateKeys"),
        ("Ledger not found\n", "LedgerNotFound"),
        ("LedgerSeq not found", "LedgerNotFound"),
        ("exception: bad XDR", "Exception(\"bad XDR\")"),
        (r#"{"exception": "generic"}"#, "Exception(\"generic\")"),
        (BOOTING, "Booting"),
        (WELCOME, "NotSupported(\"getledgerentryraw\")"),
        (
            "something new",
            "Refused { status: 404, body: \"something new\" }",
        ),
    ];
    for (body, expected) in refusals {
        let error = Server::always(404, body)
            .node()
            .entries(&keys([LIVE]), None)
            .unwrap_err();
        assert_eq!(format!("{error:?}"), expected);
    }
}

#[test]
fn what_a_node_writes_is_cut_short_and_escaped() {
    let server = Server::always(502, format!("\u{1b}[2J{}", "x".repeat(10_000)));
    let error = assert_refused(
        server.node().entries(&keys([LIVE]), None),
        "HTTP 502: \\u{1b}[2Jxx",
    );
    assert!(error.to_string().len() < 300);
}

#[test]
fn a_booting_node_is_asked_again_a_bounded_number_of_times() {
    let booting_for = |mut requests: u32| {
        Server::start(move |_, stream| match requests.checked_sub(1) {
            Some(left) => {
                requests = left;
                respond(stream, 404, BOOTING);
            }
            None => respond(stream, 200, r#"{"ledgerSeq":7}"#),
        })
    };
    assert_eq!(
        booting_for(5)
            .node()
            .raw_entries(&keys([LIVE]), None)
            .unwrap()
            .ledger,
        7
    );
    assert!(matches!(
        booting_for(6).node().raw_entries(&keys([LIVE]), None),
        Err(Error::Booting)
    ));
}

#[test]
fn an_archived_entry_from_an_early_build_has_no_ttl_field() {
    let core = StandIn::lying(|reply| {
        drop(
            reply["entries"][0]
                .as_object_mut()
                .unwrap()
                .remove("liveUntilLedgerSeq"),
        )
    });
    assert_eq!(
        core.node()
            .entries(&keys([ARCHIVED]), None)
            .unwrap()
            .entries[0]
            .state,
        State::Archived
    );
}

#[test]
fn the_proposed_format_has_five_states() {
    let states = [
        ("live", State::Live, false),
        ("new_entry_no_proof", State::NotFound, false),
        ("new_entry_proof", State::NotFound, true),
        ("archived_no_proof", State::Archived, false),
        ("archived_proof", State::Archived, true),
    ];
    for (name, state, needs_proof) in states {
        let reply =
            json!({ "ledger": NEWEST, "entries": [{ "e": base64(&entry(LIVE)), "state": name }] });
        let server = Server::always(200, reply.to_string());
        let found = server
            .node()
            .entries(&keys([LIVE]), Some(NEWEST))
            .unwrap()
            .entries
            .remove(0);
        assert_eq!(
            (found.state, found.needs_proof, found.live_until),
            (state, needs_proof, None)
        );
        assert_eq!(found.entry, (state != State::NotFound).then(|| entry(LIVE)));
        if state != State::NotFound {
            assert_refused(
                server.node().entries(&keys([10]), None),
                "another key's entry",
            );
        }
    }
}

#[test]
fn a_proof_is_bytes_or_absent() {
    let server = Server::start(|request, stream| {
        assert_eq!(request.values("key").len(), 1);
        match request.path.as_str() {
            "/getinvocationproof" => respond(stream, 200, r#"{"ledger":7,"proof":"AQID"}"#),
            "/getrestorationproof" => respond(stream, 200, r#"{"ledger":7}"#),
            other => panic!("{other}"),
        }
    });
    let (node, keys) = (server.node(), keys([LIVE, LIVE]));
    let proof = node.invocation_proof(&keys, Some(7)).unwrap();
    assert_eq!((proof.ledger, proof.bytes), (7, Some(vec![1, 2, 3])));
    assert_eq!(node.restoration_proof(&keys, None).unwrap().bytes, None);
    assert_refused(
        node.restoration_proof(&keys, Some(8)),
        "ledger 7 when asked for ledger 8",
    );
    assert_refused(
        Server::always(200, r#"{"ledger":7,"proof":"!"}"#)
            .node()
            .invocation_proof(&keys, None),
        "base64",
    );
}

#[test]
fn a_released_core_does_not_support_proofs() {
    let (core, keys) = (StandIn::honest(), keys([LIVE]));
    assert!(matches!(
        core.node().invocation_proof(&keys, None),
        Err(Error::NotSupported("getinvocationproof"))
    ));
    assert_refused(
        core.node().restoration_proof(&keys, None),
        "/getrestorationproof is not supported by this node",
    );
}
