//! The tests that kill a process, or run several, drive the `payrill` command and live with it.

use std::{fs, net::TcpStream, thread, time::Duration};

use payrill_sandbox::{Error, Ledger};
use stellar_xdr::*;
use tempfile::TempDir;

use crate::support::*;

#[test]
fn a_ledger_is_as_it_was_when_opened_again() {
    let node = Node::start();
    let user = node.fund("user");
    node.advance(DAY);
    let before = (node.account(&user), node.ledger.clock().unwrap());
    let Node {
        server,
        ledger,
        folder,
        ..
    } = node;
    drop((server, ledger));

    let node = Node::serve(Ledger::open(folder.path()).unwrap(), folder);
    assert_eq!((node.account(&user), node.ledger.clock().unwrap()), before);
}

#[test]
fn a_second_opener_runs_the_contracts_that_the_first_deployed() {
    let probe = Probe::deploy();
    let sibling = probe.sibling();
    sibling.submit(&probe.put("a", 4), &probe.user).succeeded();
    assert!(!probe.entry(&probe.key("a")).is_null());
}

#[test]
fn openers_that_race_to_create_a_ledger_share_one() {
    let folder = TempDir::new().unwrap();
    thread::scope(|scope| {
        for _ in 0..8 {
            scope.spawn(|| {
                Ledger::open(folder.path())
                    .unwrap()
                    .advance(Duration::from_secs(5))
                    .unwrap()
            });
        }
    });
    assert_eq!(
        Ledger::open(folder.path())
            .unwrap()
            .clock()
            .unwrap()
            .sequence,
        9
    );
}

#[test]
fn one_transaction_sent_to_many_openers_at_once_is_applied_once() {
    let node = Node::start();
    let (payer, payee) = (node.fund("payer"), node.fund("payee"));
    let tx = node.transaction(&payer, &[pay(&payee, Asset::Native, XLM)]);
    let included = thread::scope(|scope| {
        let senders = [(); 4].map(|()| scope.spawn(|| node.sibling().submit(&tx, &payer).included));
        senders.map(|sender| sender.join().unwrap())
    });
    assert_eq!(included.iter().filter(|included| **included).count(), 1);
    assert_eq!(node.account(&payee).balance, 10_001 * XLM);
}

#[test]
fn a_file_that_is_not_a_ledger_of_this_format_is_refused_and_left_alone() {
    let refusal = |folder: &TempDir| {
        let file = folder.path().join("ledger.db");
        let before = fs::read(&file).unwrap();
        let error = Ledger::open(folder.path()).unwrap_err();
        assert_eq!(fs::read(&file).unwrap(), before);
        error
    };
    let execute = |folder: &TempDir, sql| {
        rusqlite::Connection::open(folder.path().join("ledger.db"))
            .unwrap()
            .execute_batch(sql)
            .unwrap()
    };
    let [text, foreign, newer] = [(); 3].map(|()| TempDir::new().unwrap());

    fs::write(
        text.path().join("ledger.db"),
        "id,receiver,amount\n".repeat(10),
    )
    .unwrap();
    assert!(matches!(refusal(&text), Error::NotALedger { .. }));

    execute(&foreign, "CREATE TABLE notes (note)");
    assert!(matches!(refusal(&foreign), Error::NotALedger { .. }));

    drop(Ledger::open(newer.path()).unwrap());
    execute(&newer, "PRAGMA user_version = 2");
    assert!(matches!(
        refusal(&newer),
        Error::UnknownFormat { found: 2, .. }
    ));

    assert!(matches!(
        Ledger::open(text.path().join("ledger.db")),
        Err(Error::Folder { .. })
    ));
}

#[test]
fn a_server_holds_its_loopback_port_until_it_is_dropped() {
    let Node {
        server,
        ledger,
        folder: _folder,
        ..
    } = Node::start();
    let port: u16 = server
        .url()
        .strip_prefix("http://127.0.0.1:")
        .unwrap()
        .parse()
        .unwrap();
    assert!(matches!(ledger.serve(port), Err(Error::Listen { .. })));

    // A client that stays connected does not keep it running.
    let _idle = TcpStream::connect(("127.0.0.1", port)).unwrap();
    drop(server);
    assert!(ledger.serve(port).is_ok());
}
