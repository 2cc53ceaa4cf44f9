use std::io::{Read, Write};
use std::net::TcpStream;

use payrill_verifier::xdr::{LedgerKey, LedgerKeyTtl};
use payrill_verifier::{Error, State};

use crate::fixture::*;
use crate::stand_in::StandIn;

#[test]
fn each_kind_of_entry_has_its_state_and_ttl_on_core_22_and_later() {
    let expected = [
        (State::Live, Some(5_000)),
        (State::Live, Some(NEWEST)),
        (State::Archived, None),
        (State::Live, Some(5_000)),
        (State::NotFound, None),
        (State::Live, None),
        (State::NotFound, None),
    ];
    for version in [22, 26] {
        let core = StandIn::with(|core| core.version = version);
        let snapshot = core.node().entries(&keys(ALL), None).unwrap();
        assert_eq!(
            (snapshot.ledger, snapshot.entries.len()),
            (NEWEST, ALL.len())
        );
        for ((found, n), (state, live_until)) in snapshot.entries.into_iter().zip(ALL).zip(expected)
        {
            let stored = (state != State::NotFound).then(|| entry(n));
            assert_eq!(
                (found.state, found.live_until, found.entry),
                (state, live_until, stored),
                "{n}"
            );
        }
    }
}

#[test]
fn the_stand_in_refuses_what_core_refuses() {
    let core = StandIn::honest();
    let status = |headers: &str, body: &str| {
        let mut stream = TcpStream::connect(&core.server.url()["http://".len()..]).unwrap();
        stream
            .write_all(
                format!("POST /getledgerentry HTTP/1.1\r\n{headers}\r\n\r\n{body}").as_bytes(),
            )
            .unwrap();
        let mut status = [0; 12];
        stream.read_exact(&mut status).unwrap();
        String::from_utf8_lossy(&status[9..]).into_owned()
    };
    let bare = format!("key={}", base64(&key(LIVE)));
    let escaped = bare.replace('+', "%2B");
    assert_eq!(
        status(&format!("Content-Length: {}", escaped.len()), &escaped),
        "200"
    );
    assert_eq!(
        status(&format!("Content-Length: {}", bare.len()), &bare),
        "404"
    );
    assert_eq!(
        status(&format!("content-length: {}", escaped.len()), &escaped),
        "400"
    );
    assert_eq!(
        status("Transfer-Encoding: chunked", "1\r\nk\r\n0\r\n\r\n"),
        "400"
    );
    assert_eq!(status("Content-Length: 0", ""), "400");
}

#[test]
fn repeated_keys_are_asked_once_and_answered_in_the_callers_order() {
    let core = StandIn::honest();
    let order = [12, 10, 12, ABSENT, 11, 10];
    let expected = order.map(|n| (n != ABSENT).then(|| entry(n)));
    let entries = core.node().entries(&keys(order), None).unwrap().entries;
    assert_eq!(
        Vec::from_iter(entries.into_iter().map(|found| found.entry)),
        expected
    );
    assert_eq!(
        core.node().raw_entries(&keys(order), None).unwrap().entries,
        expected
    );
    assert_eq!(core.queries(), [(4, None), (4, None)]);
}

#[test]
fn the_raw_endpoint_takes_ttl_keys_and_may_find_nothing() {
    let core = StandIn::honest();
    let ttl_key = [LedgerKey::Ttl(LedgerKeyTtl::default())];
    assert_eq!(
        core.node().raw_entries(&ttl_key, None).unwrap().entries,
        [None]
    );
    assert!(matches!(
        core.node().entries(&ttl_key, None),
        Err(Error::TtlKey)
    ));
    assert!(matches!(core.node().entries(&[], None), Err(Error::NoKeys)));
    assert_eq!(core.queries().len(), 1);
}

#[test]
fn an_earlier_ledger_can_be_asked_for_within_the_nodes_window() {
    for version in [22, 26] {
        let core = StandIn::with(|core| core.version = version);
        let earlier = core
            .node()
            .entries(&keys([ARCHIVED]), Some(NEWEST - 1))
            .unwrap();
        assert_eq!(
            (earlier.ledger, earlier.entries[0].state),
            (NEWEST - 1, State::Live)
        );
        for ledger in [0, NEWEST - 6, NEWEST + 1] {
            assert!(matches!(
                core.node().entries(&keys([LIVE]), Some(ledger)),
                Err(Error::LedgerNotFound)
            ));
        }
    }
}

#[test]
fn a_large_query_is_split_and_pinned_to_its_first_ledger() {
    let core = StandIn::with(|core| {
        core.before_query = |core, so_far| core.newest = NEWEST + so_far as u32
    });
    let node = core
        .node()
        .with_limits(limits(|limits| limits.keys_per_request = 4));
    let snapshot = node.entries(&keys(10..20), None).unwrap();
    assert_eq!(snapshot.ledger, NEWEST);
    assert!(
        snapshot
            .entries
            .into_iter()
            .map(|found| found.entry.unwrap())
            .eq((10..20).map(entry))
    );
    assert_eq!(
        core.queries(),
        [(4, None), (4, Some(NEWEST)), (2, Some(NEWEST))]
    );
}

#[test]
fn a_large_query_starts_over_when_its_ledger_leaves_the_window() {
    let core = StandIn::with(|core| {
        core.before_query = |core, so_far| {
            if so_far == 1 {
                core.newest += 6;
                core.store(holding(10, true.into()), ttl(10));
            }
        };
    });
    let node = core
        .node()
        .with_limits(limits(|limits| limits.keys_per_request = 1));
    let snapshot = node.entries(&keys([10, 11]), None).unwrap();
    assert_eq!(
        (snapshot.ledger, &snapshot.entries[0].entry),
        (NEWEST + 6, &Some(holding(10, true.into())))
    );
    assert_eq!(
        core.queries(),
        [
            (1, None),
            (1, Some(NEWEST)),
            (1, None),
            (1, Some(NEWEST + 6))
        ]
    );
}

#[test]
fn starting_over_is_bounded_and_never_replaces_the_callers_ledger() {
    let core = StandIn::with(|core| core.before_query = |core, _| core.newest += 6);
    let node = core
        .node()
        .with_limits(limits(|limits| limits.keys_per_request = 1));
    assert!(matches!(
        node.entries(&keys([10, 11]), None),
        Err(Error::LedgerNotFound)
    ));
    assert_eq!(core.queries().len(), 8);
    assert!(matches!(
        node.entries(&keys([10, 11]), Some(NEWEST)),
        Err(Error::LedgerNotFound)
    ));
    assert_eq!(core.queries().len(), 9);
}
