//! What the deploy script shows before it spends real XLM.

use std::{fs, sync::mpsc};

use payrill_client::{Client, Options, Signer};
use payrill_sandbox::PASSPHRASE;
use payrill_wasm::streaming;

use crate::{
    relay::Relay,
    rig::{MAINNET, Ran, Rig, XLM, run},
};

/// The local ledger under mainnet's name. It reports each transaction, and takes none.
pub fn as_mainnet(rig: &Rig, report: mpsc::Sender<()>) -> Relay {
    Relay::start(rig.server.url(), move |method, forward| match method {
        "sendTransaction" => report.send(()).ok().and(None),
        _ => forward()
            .to_string()
            .replace(PASSPHRASE, MAINNET)
            .parse()
            .ok(),
    })
}

/// In stroops.
fn shown_cost(unconfirmed: &Ran) -> i64 {
    let mut lines = unconfirmed.stderr.lines();
    let total = lines.find_map(|line| line.strip_suffix(" XLM  in all, at most"));
    let hundredths: i64 = total.unwrap().trim().replace('.', "").parse().unwrap();
    hundredths * XLM / 100
}

/// Deploys to the local ledger, for no more than `shown`.
#[track_caller]
fn spends_nearly(rig: &Rig, shown: i64) {
    run(rig.deploy_script().env("SOURCE", "deployer")).succeeded();
    let spent = 10_000 * XLM - rig.lumens("deployer");
    assert!(
        (shown * 3 / 4..=shown).contains(&spent),
        "shown {shown}, spent {spent}"
    );
}

#[test]
#[ignore = "needs stellar-cli; make test runs it"]
fn mainnet_gets_nothing_until_its_cost_is_shown_and_confirmed() {
    let rig = Rig::start();
    rig.identity("deployer");
    let (report, sent) = mpsc::channel();
    let relay = as_mainnet(&rig, report);
    let mut script = rig.deploy_script();
    script.env("SOURCE", "deployer").env("RPC_URL", &relay.url);
    run(&mut script).failed("the RPC server is on another network");

    let unconfirmed = run(script.env("NETWORK", "mainnet"));
    unconfirmed.failed("nothing was sent");
    // It is the passphrase that makes it mainnet, whatever the network is called.
    script
        .env("NETWORK", "staging")
        .env("NETWORK_PASSPHRASE", MAINNET);
    run(script.env("CONFIRM", "yes")).failed("nothing was sent");
    assert!(sent.try_recv().is_err());
    run(script.env("CONFIRM", "mainnet")).failed("the deployment is not finished");
    assert!(sent.try_recv().is_ok());

    spends_nearly(&rig, shown_cost(&unconfirmed));
}

#[test]
#[ignore = "needs stellar-cli; make test runs it"]
fn what_is_archived_is_restored_within_the_cost_shown() {
    let rig = Rig::start();
    rig.identity("earlier");
    run(rig.deploy_script().env("SOURCE", "earlier")).succeeded();
    fs::remove_file(rig.record_path("sandbox")).unwrap();
    rig.advance_days(181);
    rig.identity("deployer");

    let relay = as_mainnet(&rig, mpsc::channel().0);
    let unconfirmed = run(rig
        .deploy_script()
        .env("SOURCE", "deployer")
        .env("NETWORK", "mainnet")
        .env("RPC_URL", &relay.url));
    unconfirmed.failed("XLM  restore-code streaming");
    spends_nearly(&rig, shown_cost(&unconfirmed));

    // Six pieces of code, XLM's contract and the five others, which keep their ids.
    let (mut script, record) = (rig.deploy_script(), rig.record());
    rig.advance_days(181);
    let start = rig.sequence();
    run(script.env("SOURCE", "deployer").env("TOKENS", "native")).succeeded();
    run(&mut script).succeeded();
    assert_eq!(rig.sequence(), start + 12);
    assert_eq!(rig.record()["contracts"], record["contracts"]);
}

#[test]
#[ignore = "needs stellar-cli; make test runs it"]
fn code_that_is_nearly_out_of_rent_is_extended_within_the_cost_shown() {
    let rig = Rig::start();
    let client = Client::connect(rig.server.url(), PASSPHRASE, Options::default()).unwrap();
    let stranger = Signer::from_seed([7; 32]);
    client.fund(&stranger.address()).unwrap();
    client.upload(&stranger, streaming::WASM).unwrap();
    rig.advance_days(100);
    rig.identity("deployer");

    let relay = as_mainnet(&rig, mpsc::channel().0);
    let settings = [
        ("SOURCE", "deployer"),
        ("NETWORK", "mainnet"),
        ("RPC_URL", &relay.url),
    ];
    let unconfirmed = run(rig.deploy_script().envs(settings));
    unconfirmed.failed("XLM  extend-code streaming");
    spends_nearly(&rig, shown_cost(&unconfirmed));
}
