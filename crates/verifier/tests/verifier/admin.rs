use payrill_verifier::Error;
use serde_json::json;

use crate::stand_in::{BOOTING, NETWORK, StandIn};
use crate::wire::Server;

#[test]
fn info_comes_from_the_admin_port() {
    let (query, admin) = (StandIn::with(|core| core.info = None), StandIn::honest());
    assert!(matches!(
        query.node().info(),
        Err(Error::NotSupported("info"))
    ));
    let info = query
        .node()
        .with_admin(&admin.server.url())
        .unwrap()
        .info()
        .unwrap();
    assert_eq!(
        (
            info.network.as_str(),
            info.is_synced(),
            info.protocol_version
        ),
        (NETWORK, true, 26)
    );
    let ledger = info.ledger;
    assert_eq!(
        (ledger.number, ledger.close_time, ledger.age, ledger.version),
        (1_000, 1_800_000_000, 3, Some(25))
    );
}

#[test]
fn soroban_info_gives_the_ttl_limits_and_keeps_the_rest() {
    let archival =
        json!({ "max_entry_ttl": 300, "min_persistent_ttl": 200, "min_temporary_ttl": 100 });
    let body =
        json!({ "max_contract_size": 9, "state_archival": archival, "tx": { "memory_limit": 1 } })
            .to_string();
    let info = Server::always(200, &body).node().soroban_info().unwrap();
    let figures = [
        info.max_contract_size,
        info.max_entry_ttl,
        info.min_persistent_ttl,
        info.min_temporary_ttl,
    ];
    assert_eq!((figures, info.json), ([9, 300, 200, 100], body));
}

#[test]
fn the_admin_port_sends_its_refusals_as_200() {
    let refusals = [
        (BOOTING, "Booting"),
        (r#"{"exception": "boom"}"#, "Exception(\"boom\")"),
        (
            "Soroban is not active in current ledger version",
            "NotSupported(\"sorobaninfo\")",
        ),
    ];
    for (body, expected) in refusals {
        assert_eq!(
            format!(
                "{:?}",
                Server::always(200, body).node().soroban_info().unwrap_err()
            ),
            expected
        );
    }
}
