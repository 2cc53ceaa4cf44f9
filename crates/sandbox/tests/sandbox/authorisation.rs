use serde_json::json;
use stellar_xdr::*;

use crate::support::*;

/// A call that `party` must authorise, with `signer`'s signature in its place.
fn authorised(probe: &Probe, party: &Key, signer: &Key, expires: u32) -> Transaction {
    let mut tx = probe.call("require_auth", &[party.address()]);
    edit_auth(&mut tx, |entries| {
        sign_entry(&mut entries[0], signer, expires)
    });
    // Recording cannot know what checking a signature will cost.
    let resources = &mut data(&mut tx).resources;
    resources.instructions = 5_000_000;
    resources.disk_read_bytes = 1_000;
    set_resource_fee(&mut tx, XLM);
    tx
}

fn sign_entry(entry: &mut SorobanAuthorizationEntry, signer: &Key, expires: u32) {
    let SorobanCredentials::Address(credentials) = &mut entry.credentials else {
        panic!("not an address's credentials: {entry:?}");
    };
    let preimage = HashIdPreimage::SorobanAuthorization(HashIdPreimageSorobanAuthorization {
        network_id: Hash(network_id()),
        nonce: credentials.nonce,
        signature_expiration_ledger: expires,
        invocation: entry.root_invocation.clone(),
    });
    let signature = signer
        .sign(&sha256(preimage.to_xdr(Limits::none()).unwrap()))
        .signature;
    let field = |name, value: &[u8]| {
        (
            symbol(name),
            ScVal::Bytes(value.to_vec().try_into().unwrap()),
        )
    };
    let fields = [
        field("public_key", &signer.public().0),
        field("signature", &signature),
    ];
    credentials.signature = list(&[ScVal::Map(Some(ScMap::sorted_from(fields).unwrap()))]);
    credentials.signature_expiration_ledger = expires;
}

#[test]
fn a_second_partys_authorisation_works_once() {
    let probe = Probe::deploy();
    let party = probe.fund("party");
    let mut tx = authorised(&probe, &party, &party, probe.sequence() + 100);
    probe.run(&tx).succeeded();

    tx.seq_num.0 += 1;
    probe
        .run(&tx)
        .failed("Trapped")
        .because("nonce already exists");
}

#[test]
fn a_missing_wrong_or_expired_authorisation_fails() {
    let probe = Probe::deploy();
    let party = probe.fund("party");

    let mut unauthorised = probe.call("require_auth", &[party.address()]);
    edit_auth(&mut unauthorised, Vec::clear);
    probe
        .run(&unauthorised)
        .failed("Trapped")
        .because("Auth(InvalidAction)");
    probe
        .run(&authorised(
            &probe,
            &party,
            &probe.user,
            probe.sequence() + 100,
        ))
        .failed("Trapped")
        .because("signer does not belong");
    probe
        .run(&authorised(&probe, &party, &party, probe.sequence()))
        .failed("Trapped")
        .because("expired");
    probe
        .run(&authorised(&probe, &party, &party, probe.sequence() + 1))
        .succeeded();
}

#[test]
fn simulation_records_authorisation_and_then_enforces_it() {
    let probe = Probe::deploy();
    let party = probe.fund("party");
    let bare = probe.transaction(
        &probe.user,
        &[call(&probe.address, "require_auth", &[party.address()])],
    );
    let simulate = |tx: &Transaction, mode: Option<&str>| {
        let envelope = text(&signed(tx, &[]));
        let params = json!({ "transaction": envelope, "authMode": mode, "useUpgradedAuth": true });
        probe.rpc("simulateTransaction", params)
    };

    let recorded: SorobanAuthorizationEntry = read(&simulate(&bare, None)["results"][0]["auth"][0]);
    assert!(matches!(
        recorded.credentials,
        SorobanCredentials::AddressV2(_)
    ));
    assert!(simulate(&bare, Some("enforce"))["error"].is_string());

    let expires = probe.sequence() + 100;
    let signed_by = |signer| authorised(&probe, &party, signer, expires);
    assert!(simulate(&signed_by(&party), None)["error"].is_null());
    assert!(simulate(&signed_by(&party), Some("record"))["error"].is_string());
    assert!(simulate(&signed_by(&probe.user), None)["error"].is_string());
}
