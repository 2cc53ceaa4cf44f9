//! Proposals of plain envelopes.

use std::env;
use std::process::Command;

use payrill_client::xdr::{Asset, Limits, ReadXdr, TransactionEnvelope, WriteXdr};
use payrill_client::{decorated, payment};
use payrill_sandbox::PASSPHRASE;
use sha2::{Digest, Sha256};

use super::scenes::*;
use crate::fixture::{Home, address, signer, success};
use crate::mentions;
use crate::proxy::{Proxy, Request};

/// Adds a signature to an envelope, as a wallet would.
fn countersign(home: &Home, file: &str, key: &str, passphrase: &str) -> String {
    let mut envelope =
        TransactionEnvelope::from_xdr_base64(read(home, file).trim(), Limits::none()).unwrap();
    let hash = envelope.hash(Sha256::digest(passphrase).into()).unwrap();
    let TransactionEnvelope::Tx(plain) = &mut envelope else {
        panic!("not a plain envelope");
    };
    let new = decorated(signer(key).signatures(&hash)).unwrap();
    plain.signatures = [plain.signatures.to_vec(), new.to_vec()]
        .concat()
        .try_into()
        .unwrap();
    envelope.to_xdr_base64(Limits::none()).unwrap()
}

#[test]
fn envelopes_signed_elsewhere_are_sent_days_later_at_the_payers_cost() {
    let home = treasury();
    let steps = propose_narrowly(&home, 7, "--envelopes");
    home.ok("proposal export p.json --out out");
    let sign = |step| countersign(&home, &format!("out/{step}.xdr"), "cat", PASSPHRASE) + "\n";
    home.write("first.xdr", sign(1));
    home.write("rest.xdr", String::from_iter((2..=steps).map(sign)));
    home.ok("proposal sign p.json --source ann --yes");
    home.ok("proposal import p.json first.xdr");
    mentions(
        &home.ok("proposal show p.json"),
        &[&format!("has signed 1 of {steps} steps")],
    );
    mentions(&home.fails(SEND), &["weigh 1"]);
    home.ok("proposal import p.json rest.xdr");
    // The network would refuse a third signature.
    home.ok("proposal sign p.json --source ben --yes");

    home.advance("3d");
    let before = lumens(&home, "treasury");
    mentions(&home.ok(SEND), &[&format!("Sent {steps} transactions")]);
    assert_eq!((spent(&home), lumens(&home, "treasury")), (700, before));
    let proxy = Proxy::start(&home, Request::pass);
    let again = success(proxy.command(&elsewhere(&home), SEND).output().unwrap());
    mentions(&again, &["Nothing was sent"]);
}

#[test]
fn an_envelope_cancels_streams_that_have_earned_since() {
    let home = treasury();
    home.ok(&format!("{RUN} {BY_TWO}"));
    propose(
        &home,
        "payroll cancel --run june --source treasury --envelopes",
    );
    sign(&home);
    home.advance("3d");
    home.ok(SEND);
    assert_eq!(spent(&home), 900);
}

#[test]
fn a_proposal_has_one_route() {
    let home = treasury();
    propose(&home, RUN);
    for words in ["export p.json --out out", "import p.json pay.csv"] {
        mentions(
            &home.fails(&format!("proposal {words}")),
            &["paid twice", "--envelopes"],
        );
    }
}

#[test]
fn only_its_own_envelopes_with_its_signers_signatures_are_imported() {
    let home = treasury();
    for folder in ["earlier", "out"] {
        propose(&home, &format!("{RUN} --envelopes"));
        home.ok(&format!("proposal export p.json --out {folder}"));
    }
    mentions(
        &home.fails("proposal export p.json --out out"),
        &["not empty"],
    );
    let before = read(&home, "p.json");
    for (envelope, refusal) in [
        (
            countersign(&home, "earlier/1.xdr", "ann", PASSPHRASE),
            "not an envelope of this proposal",
        ),
        (
            countersign(&home, "out/1.xdr", "eve", PASSPHRASE),
            "not a signer",
        ),
        (
            countersign(&home, "out/1.xdr", "ann", "Elsewhere"),
            "another network",
        ),
        (read(&home, "out/1.xdr"), "not signed"),
        (
            read(&home, "out/1.xdr")[..99].into(),
            "not a plain transaction envelope",
        ),
        (String::new(), "empty"),
    ] {
        home.write("signed.xdr", envelope);
        mentions(
            &home.fails("proposal import p.json signed.xdr"),
            &["signed.xdr", refusal],
        );
    }
    assert_eq!(read(&home, "p.json"), before);
}

#[test]
fn any_other_transaction_of_the_account_calls_envelopes_off() {
    let home = treasury();
    propose(&home, &format!("{RUN} --envelopes"));
    sign(&home);
    administer(
        &home,
        vec![payment(&address("keeper"), &Asset::Native, 1).unwrap()],
    );
    mentions(
        &home.fails(SEND),
        &["step 1 can no longer be sent", "sequence number"],
    );
    assert_eq!(spent(&home), 0);
}

#[test]
#[ignore = "needs stellar-cli; make test runs it"]
fn stellar_cli_signs_an_exported_envelope() {
    let home = treasury();
    propose(&home, &format!("{RUN} --envelopes"));
    home.ok("proposal export p.json --out out");
    let (server, _) = home.serve();
    for key in ["ann", "ben"] {
        let seed = Sha256::digest(format!("payrill local key {key}")).into();
        let secret = stellar_strkey::ed25519::PrivateKey(seed);
        let mut stellar = Command::new("stellar");
        stellar
            .env_clear()
            .envs(env::vars_os().filter(|(name, _)| name == "PATH"))
            .env("HOME", home.path())
            .current_dir(home.path())
            .args([
                "tx",
                "sign",
                "out/1.xdr",
                "--sign-with-key",
                &secret.as_unredacted().to_string(),
            ])
            .args([
                "--rpc-url",
                server.url(),
                "--network-passphrase",
                PASSPHRASE,
            ]);
        home.write(format!("{key}.xdr"), success(stellar.output().unwrap()));
    }
    home.ok("proposal import p.json ann.xdr ben.xdr");
    home.advance("3d");
    home.ok(SEND);
    assert_eq!(spent(&home), 9_000);
}
