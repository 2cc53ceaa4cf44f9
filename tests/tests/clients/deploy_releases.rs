//! The deploy script on a ledger that release 0.1.0 was deployed to.

use std::{fs, sync::mpsc};

use payrill_client::{Client, Options, Signer, savings::Factory, wasm_hash};
use payrill_sandbox::{Ledger, PASSPHRASE};
use payrill_testkit::files::copy_folder;
use payrill_wasm::{account, vault};
use serde_json::{Value, json};
use sha2::{Digest, Sha256};
use tempfile::TempDir;

use crate::{
    deploy_cost::as_mainnet,
    rig::{MAINNET, Rig, root, run},
};

const KEPT: [&str; 4] = ["streaming", "vault", "oracle", "factory"];

fn released() -> Rig {
    let home = TempDir::new().unwrap();
    copy_folder(&root().join("tests/fixtures/homes/format-1"), home.path());
    let ledger = Ledger::open(home.path().join("sandbox")).unwrap();
    Rig {
        server: ledger.serve(0).unwrap(),
        ledger,
        home,
    }
}

fn admin() -> Signer {
    Signer::from_seed(Sha256::digest("payrill local key admin").into())
}

fn read(rig: &Rig, contract: &Value, function: &str) -> Value {
    let (id, source) = (contract["id"].as_str().unwrap(), admin().address());
    rig.stellar_json(&format!(
        "contract invoke --send=no --id {id} -s {source} -- {function}"
    ))
}

fn hash(wasm: &[u8]) -> String {
    hex::encode(wasm_hash(wasm))
}

#[test]
#[ignore = "needs stellar-cli; make test runs it"]
fn released_contracts_are_kept_even_without_their_record() {
    let rig = released();
    let before = rig.record()["contracts"].take();
    fs::remove_file(rig.record_path("sandbox")).unwrap();

    let ran = run(&mut rig.deploy_script());

    ran.succeeded();
    assert!(
        ran.stderr
            .contains("REPLACE=streaming,vault,oracle,factory")
    );
    let after = rig.record()["contracts"].take();
    for name in KEPT {
        assert_eq!(after[name], before[name], "{name}");
    }
    assert_eq!(
        read(&rig, &after["salary"], "version"),
        env!("CARGO_PKG_VERSION")
    );
    assert_eq!(after["account"]["wasm_hash"], hash(account::WASM));
    let latest = read(&rig, &after["factory"], "latest_code");
    assert_eq!(latest, hash(account::WASM));

    let finished = rig.sequence();
    run(&mut rig.deploy_script()).succeeded();
    assert_eq!(rig.sequence(), finished);
    assert_eq!(rig.record()["contracts"], after);
}

#[test]
#[ignore = "needs stellar-cli; make test runs it"]
fn replaced_contracts_stay_on_record_and_are_found_again_without_it() {
    let rig = released();
    let before = rig.record();
    let mut script = rig.deploy_script();
    run(script.env("REPLACE", "pool")).failed("REPLACE takes some of");
    run(script.env("REPLACE", "oracle")).failed("add factory to REPLACE");

    run(script.env("REPLACE", KEPT.join(","))).succeeded();

    let after = rig.record();
    let (old, new) = (&before["contracts"], &after["contracts"]);
    for name in KEPT {
        assert_eq!(new[name]["former"], json!([old[name]]), "{name}");
        assert_eq!(read(&rig, &new[name], "version"), env!("CARGO_PKG_VERSION"));
    }
    assert_eq!(new["vault"]["wasm_hash"], hash(vault::WASM));
    assert_eq!(
        read(&rig, &new["factory"], "get_oracle"),
        new["oracle"]["id"]
    );
    assert_eq!(after["token"], before["token"]);
    let tokens = read(&rig, &new["streaming"], "get_config")["whitelisted_tokens"].take();
    assert!(tokens.as_array().unwrap().contains(&before["token"]));

    let finished = rig.sequence();
    run(&mut script).succeeded();
    assert_eq!(rig.record(), after);
    fs::remove_file(rig.record_path("sandbox")).unwrap();
    run(&mut rig.deploy_script()).succeeded();
    assert_eq!(rig.sequence(), finished);
    for name in KEPT {
        assert_eq!(rig.record()["contracts"][name], new[name], "{name}");
    }
}

#[test]
#[ignore = "needs stellar-cli; make test runs it"]
fn account_code_is_published_only_by_the_owner_and_on_a_real_network_only_when_asked() {
    let rig = released();
    let mut record = rig.record();
    let factory = record["contracts"]["factory"].clone();
    let released_code = record["contracts"]["account"]["wasm_hash"].clone();
    rig.identity("stranger");
    let mut script = rig.deploy_script();
    run(script.env("SOURCE", "stranger")).succeeded();
    run(script.env("REPLACE", "account")).failed("only the factory's owner");
    assert_eq!(read(&rig, &factory, "latest_code"), released_code);
    assert_eq!(
        rig.record()["contracts"]["account"]["wasm_hash"],
        released_code
    );

    let client = Client::connect(rig.server.url(), PASSPHRASE, Options::default()).unwrap();
    let heir = rig.identity("heir").parse().unwrap();
    let offer = Factory(factory["id"].as_str().unwrap().parse().unwrap())
        .transfer_ownership(&heir, rig.sequence() + 100);
    client.send(&admin(), offer).unwrap();
    let id = factory["id"].as_str().unwrap();
    rig.stellar(&format!(
        "contract invoke --id {id} -s heir -- accept_ownership"
    ));
    record["network_passphrase"] = MAINNET.into();
    fs::write(rig.record_path("mainnet"), record.to_string()).unwrap();
    let relay = as_mainnet(&rig, mpsc::channel().0);
    let mut script = rig.deploy_script();
    script.envs([
        ("NETWORK", "mainnet"),
        ("SOURCE", "heir"),
        ("RPC_URL", &relay.url),
    ]);

    let unasked = run(&mut script);
    unasked.failed("nothing was sent");
    assert!(!unasked.stderr.contains(" account\n"), "{}", unasked.stderr);
    run(script.env("REPLACE", "account")).failed("XLM  publish account");
}

#[test]
#[ignore = "needs stellar-cli; make test runs it"]
fn a_networks_record_is_found_under_another_name_and_replacing_needs_it() {
    let rig = released();
    rig.identity("successor");
    let relay = as_mainnet(&rig, mpsc::channel().0);
    let mut script = rig.deploy_script();
    script.envs([
        ("NETWORK", "provider"),
        ("NETWORK_PASSPHRASE", MAINNET),
        ("RPC_URL", &relay.url),
        ("SOURCE", "successor"),
        ("REPLACE", "streaming"),
    ]);
    run(&mut script).failed("there is no streaming contract to replace");

    let mut record = rig.record();
    record["network_passphrase"] = MAINNET.into();
    fs::write(rig.record_path("mainnet"), record.to_string()).unwrap();
    let quoted = run(&mut script);
    quoted.failed("XLM  deploy streaming");
    assert!(!quoted.stderr.contains("deploy vault"), "{}", quoted.stderr);

    fs::write(rig.record_path("other"), record.to_string()).unwrap();
    run(&mut script).failed("are both of this network");
}
