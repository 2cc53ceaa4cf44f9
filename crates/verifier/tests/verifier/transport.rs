//! Nodes that stall, stop short, never stop, or do not speak core's language.

use std::io::{Read, Write};
use std::net::{TcpListener, TcpStream};
use std::thread;
use std::time::Duration;

use payrill_verifier::xdr::ScVal;
use payrill_verifier::{Error, Node, Snapshot};

use crate::fixture::*;
use crate::stand_in::StandIn;
use crate::wire::{Server, respond};

const OK: &str = "HTTP/1.0 200 OK\r\n";

fn ask(server: &Server) -> Result<Snapshot, Error> {
    server
        .node()
        .with_limits(limits(|limits| limits.reply_bytes = 100_000))
        .entries(&keys([ABSENT]), None)
}

fn endless(start: String, more: &'static [u8], pause: Duration) -> Server {
    Server::start(move |_, stream| {
        drop(stream.write_all(start.as_bytes()));
        while stream.write_all(more).is_ok() {
            thread::sleep(pause);
        }
    })
}

#[test]
fn a_node_that_stalls_or_drips_times_out() {
    let silent = Server::start(|_, stream| drop(stream.read(&mut [0])));
    let dripping = endless(format!("{OK}\r\n"), b" ", Duration::from_millis(5));
    for server in [silent, dripping] {
        let node = server
            .node()
            .with_limits(limits(|limits| limits.timeout = Duration::from_millis(200)));
        assert!(matches!(
            node.entries(&keys([LIVE]), None),
            Err(Error::TimedOut(_))
        ));
    }
}

#[test]
fn an_endless_reply_is_cut_off() {
    let body = endless(format!("{OK}\r\n"), &[b' '; 4096], Duration::ZERO);
    assert!(matches!(ask(&body), Err(Error::ReplyTooLarge(100_000))));
    let promised = Server::sending(format!("{OK}Content-Length: 100001\r\n\r\n"));
    assert!(matches!(ask(&promised), Err(Error::ReplyTooLarge(100_000))));
    assert_refused(
        ask(&endless(
            format!("{OK}Padding: "),
            &[b'x'; 4096],
            Duration::ZERO,
        )),
        "headers do not end",
    );
}

#[test]
fn a_reply_that_stops_short_anywhere_is_truncated() {
    let body = r#"{"ledgerSeq":7,"entries":[{"state":"not-found"}]}"#;
    let whole = format!("{OK}content-length: {}\r\n\r\n{body}", body.len());
    assert_eq!(ask(&Server::sending(whole.clone())).unwrap().ledger, 7);
    assert_eq!(
        ask(&Server::sending(format!("{OK}\r\n{body}")))
            .unwrap()
            .ledger,
        7
    );
    for cut in 0..whole.len() {
        assert!(
            matches!(ask(&Server::sending(&whole[..cut])), Err(Error::Truncated)),
            "{cut}"
        );
    }
}

#[test]
fn a_reply_that_is_not_cores_is_malformed() {
    let heads = [
        "SSH-2.0\r\n".into(),
        format!("{OK}Content-Length: -1\r\n\r\n"),
        format!("{OK}Transfer-Encoding: chunked\r\n\r\n0\r\n\r\n"),
    ];
    let bodies = [
        String::new(),
        "{}".into(),
        r#"{"ledgerSeq":4294967296}"#.into(),
        r#"{"ledgerSeq":1,"ledger":2}"#.into(),
        r#"{"ledgerSeq":1,"entries":[{"state":"live","entry":"AAAA"}]}"#.into(),
        "[".repeat(50_000),
    ];
    for server in heads
        .map(Server::sending)
        .into_iter()
        .chain(bodies.map(|body| Server::always(200, body)))
    {
        assert_refused(ask(&server), "malformed");
    }
}

#[test]
fn xdr_may_nest_only_so_deep() {
    let nested = |depth| {
        (0..depth).fold(ScVal::Void, |inner, _| {
            ScVal::Vec(Some(vec![inner].try_into().unwrap()))
        })
    };
    let ask = |depth| {
        StandIn::with(|core| core.store(holding(10, nested(depth)), ttl(10)))
            .node()
            .entries(&keys([10]), None)
    };
    assert_eq!(
        ask(100).unwrap().entries[0].entry,
        Some(holding(10, nested(100)))
    );
    assert_refused(ask(130), "depth limit");
}

#[test]
fn a_closed_port_is_unreachable() {
    // A connection's own end holds a port on which nobody listens, and which nobody else can take.
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let held = TcpStream::connect(listener.local_addr().unwrap()).unwrap();
    let address = held.local_addr().unwrap();
    assert!(matches!(
        Node::new(&format!("http://{address}")).unwrap().info(),
        Err(Error::Unreachable(_))
    ));
}

#[test]
fn a_url_is_plain_http_and_may_have_a_path() {
    for url in [
        "",
        "127.0.0.1:11628",
        "localhost:11628",
        "https://127.0.0.1",
        "http://a:b@127.0.0.1",
        "http://127.0.0.1/?key=1",
    ] {
        assert!(matches!(Node::new(url), Err(Error::InvalidUrl(_))), "{url}");
    }
    let echo = Server::start(|request, stream| respond(stream, 500, &request.path));
    assert_refused(
        Node::new(&format!("{}/core/", echo.url())).unwrap().info(),
        "500: /core/info",
    );
}
