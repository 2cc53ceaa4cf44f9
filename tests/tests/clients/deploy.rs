use std::{
    env, fs,
    path::{Path, PathBuf},
    sync::mpsc,
};

use payrill_sandbox::PASSPHRASE;
use serde_json::{Value, json};
use sha2::{Digest, Sha256};

use crate::{
    relay::Relay,
    rig::{Rig, XLM, root, run, wasm},
};

const MAINNET: &str = "Public Global Stellar Network ; September 2015";
/// The XLM contract, five uploads and four deployments.
const TRANSACTIONS: u32 = 10;

fn code_hash(contract: &str) -> String {
    hex::encode(Sha256::digest(fs::read(wasm(contract)).unwrap()))
}

fn read(rig: &Rig, contract: &str, function: &str) -> Value {
    rig.stellar_json(&format!(
        "contract invoke --id payrill-{contract} -s deployer -- {function}"
    ))
}

fn files_under(folder: &Path) -> Vec<PathBuf> {
    let paths = fs::read_dir(folder)
        .unwrap()
        .map(|entry| entry.unwrap().path());
    paths
        .flat_map(|path| {
            if path.is_dir() {
                files_under(&path)
            } else {
                vec![path]
            }
        })
        .collect()
}

#[test]
#[ignore = "needs stellar-cli; make test runs it"]
fn the_contracts_are_deployed_wired_and_recorded_once() {
    let rig = Rig::start();
    let [_, owner] = ["deployer", "owner"].map(|name| rig.identity(name));
    let mut script = rig.deploy_script();
    script
        .env("SOURCE", "deployer")
        .env("OWNER", &owner)
        .env("TOKENS", format!("USDC:{owner}"));
    run(&mut script).succeeded();

    let record = rig.record();
    for contract in ["streaming", "vault", "oracle", "factory", "account"] {
        let hash = code_hash(contract);
        assert_eq!(record["contracts"][contract]["wasm_hash"], hash);
        let meta = rig.stellar_json(&format!(
            "contract info meta --wasm-hash {hash} --output json"
        ));
        for (key, val) in [
            ("name", format!("payrill-{contract}")),
            ("version", env!("CARGO_PKG_VERSION").into()),
        ] {
            assert!(
                meta.as_array()
                    .unwrap()
                    .contains(&json!({ "sc_meta_v0": { "key": key, "val": val } })),
                "{meta}"
            );
        }
    }
    for contract in ["streaming", "oracle", "factory"] {
        assert_eq!(read(&rig, contract, "get_owner"), owner);
    }
    assert_eq!(read(&rig, "vault", "version"), env!("CARGO_PKG_VERSION"));
    assert_eq!(
        read(&rig, "factory", "get_oracle"),
        record["contracts"]["oracle"]["id"]
    );
    assert_eq!(read(&rig, "factory", "latest_code"), code_hash("account"));
    let config = read(&rig, "streaming", "get_config");
    assert_eq!(
        config["whitelisted_tokens"],
        json!([config["xlm_token"], record["token"]])
    );

    // The ledger is what counts: neither a lost record nor another deployer deploys anything again.
    let finished = rig.sequence();
    fs::remove_file(rig.record_path("sandbox")).unwrap();
    run(&mut script).succeeded();
    run(script.env("SOURCE", "owner")).succeeded();
    assert_eq!((rig.sequence(), rig.record()), (finished, record.clone()));

    run(script.env("TOKENS", format!("EURC:{owner}"))).failed("was deployed without");
    let finished = rig.sequence();
    let mut older = record;
    older["contracts"]["vault"]["wasm_hash"] = code_hash("oracle").into();
    fs::write(rig.record_path("sandbox"), older.to_string()).unwrap();
    run(&mut script).failed("has other vault code than this checkout");
    assert_eq!((rig.sequence(), rig.record()), (finished, older));
}

#[test]
#[ignore = "needs stellar-cli; make test runs it"]
fn a_run_that_fails_halfway_is_finished_by_the_next() {
    let rig = Rig::start();
    rig.identity("deployer");
    let start = rig.sequence();
    let mut sent = 0;
    let relay = Relay::start(rig.server.url(), move |method, forward| {
        sent += u32::from(method == "sendTransaction");
        match (method, sent) {
            // An upload never arrives. Later a deployment does, and its reply is lost.
            ("sendTransaction", 3) => None,
            ("sendTransaction", 9) => Some(forward()).and(None),
            _ => Some(forward()),
        }
    });
    let mut script = rig.deploy_script();
    script.env("SOURCE", "deployer").env("RPC_URL", &relay.url);

    run(&mut script).failed("run this again");
    run(&mut script).failed("run this again");
    assert_eq!(rig.sequence(), start + 8);
    assert!(rig.record()["contracts"]["vault"].is_null());

    run(&mut script).succeeded();
    assert_eq!(rig.sequence(), start + TRANSACTIONS);
    assert_eq!(read(&rig, "vault", "version"), env!("CARGO_PKG_VERSION"));
}

#[test]
#[ignore = "needs stellar-cli; make test runs it"]
fn a_server_that_cannot_say_what_is_deployed_stops_the_run() {
    let rig = Rig::start();
    rig.identity("deployer");
    let start = rig.sequence();
    // The first three questions are about the deployer, XLM's contract and the streaming contract.
    for answered in 0..3 {
        let mut lookups = 0;
        let relay = Relay::start(rig.server.url(), move |method, forward| {
            lookups += u32::from(method == "getLedgerEntries");
            (lookups != answered + 1).then(forward)
        });
        run(rig
            .deploy_script()
            .env("SOURCE", "deployer")
            .env("RPC_URL", &relay.url))
        .failed("stellar ledger entry failed");
    }
    assert_eq!(rig.sequence(), start);
}

#[test]
#[ignore = "needs stellar-cli; make test runs it"]
fn a_secret_key_reaches_no_command_line_log_or_file() {
    let rig = Rig::start();
    let address = rig.identity("deployer");
    let secret = rig.stellar("keys secret deployer");
    rig.stellar("keys rm deployer --force");

    // A stellar that writes down its arguments, in the folder that the script looks in first.
    let real = run(rig.command("sh").args(["-c", "command -v stellar"])).succeeded();
    let (tools, log) = (
        rig.home.path().join("tools"),
        rig.home.path().join("arguments"),
    );
    fs::create_dir_all(tools.join("bin")).unwrap();
    let wrapper = format!(
        "#!/bin/sh\necho \"$@\" >>'{}'\nexec '{real}' \"$@\"\n",
        log.display()
    );
    let install = r#"printf %s "$1" >tools/bin/stellar && chmod +x tools/bin/stellar"#;
    run(rig.command("sh").args(["-c", install, "sh", &wrapper])).succeeded();

    let traced = |variable: &str, value: &str| {
        let mut script = rig.command("bash");
        script.arg("-x").arg(root().join("scripts/deploy.sh"));
        let ran = run(script
            .env("PAYRILL_TOOLS", &tools)
            .env("NETWORK_PASSPHRASE", PASSPHRASE)
            .env(variable, value));
        assert!(!format!("{}{}", ran.stdout, ran.stderr).contains(&secret[..50]));
        ran
    };
    let mistyped = format!(
        "{}{}",
        &secret[..55],
        if secret.ends_with('A') { 'B' } else { 'A' }
    );
    traced("SECRET_KEY", &mistyped).failed("SECRET_KEY is not a valid secret key");
    traced("SECRET_KEY", &secret[..55]).failed("SECRET_KEY must be a secret key");
    traced("SOURCE", &secret).failed("a secret key goes in SECRET_KEY");
    traced("OWNER", &secret).failed("OWNER must be an address");
    traced("SECRET_KEY", &secret).succeeded();

    assert!(
        fs::read_to_string(log)
            .unwrap()
            .contains(&format!("--owner {address}"))
    );
    assert_eq!(rig.record()["network_passphrase"], PASSPHRASE);
    for file in files_under(rig.home.path()) {
        assert!(
            !String::from_utf8_lossy(&fs::read(&file).unwrap()).contains(&secret[..50]),
            "{file:?}"
        );
    }
}

#[test]
#[ignore = "needs stellar-cli; make test runs it"]
fn mainnet_gets_nothing_until_its_cost_is_shown_and_confirmed() {
    let rig = Rig::start();
    rig.identity("deployer");
    let (report, sent) = mpsc::channel();
    // The local ledger under mainnet's name. It takes no transaction.
    let relay = Relay::start(rig.server.url(), move |method, forward| match method {
        "sendTransaction" => report.send(()).ok().and(None),
        _ => forward()
            .to_string()
            .replace(PASSPHRASE, MAINNET)
            .parse()
            .ok(),
    });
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

    let total = unconfirmed
        .stderr
        .lines()
        .find(|line| line.ends_with("in all, at most"))
        .unwrap();
    let hundredths: i64 = total
        .split_whitespace()
        .next()
        .unwrap()
        .replace('.', "")
        .parse()
        .unwrap();
    let shown = hundredths * XLM / 100;
    run(rig.deploy_script().env("SOURCE", "deployer")).succeeded();
    let spent = 10_000 * XLM - rig.lumens("deployer");
    assert!(
        (shown * 3 / 4..=shown).contains(&spent),
        "shown {shown}, spent {spent}"
    );
}

#[test]
#[ignore = "needs stellar-cli; make test runs it"]
fn settings_that_cannot_be_right_are_refused_before_anything_is_sent() {
    let rig = Rig::start();
    rig.identity("deployer");
    let start = rig.sequence();
    let absent = "CAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAABSC4";
    for (variable, value, reason) in [
        ("NETWORK", "../sandbox", "NETWORK must be a name"),
        ("NETWORK", "", "RPC_URL needs NETWORK_PASSPHRASE"),
        ("NETWORK", "testnet", "the RPC server is on another network"),
        (
            "NETWORK_PASSPHRASE",
            MAINNET,
            "not the passphrase of sandbox",
        ),
        ("SECRET_KEY", "S", "not both"),
        ("SOURCE", "nobody", "nobody"),
        ("TOKENS", "USDC", "CODE:ISSUER"),
        ("TOKENS", absent, "is not on sandbox"),
    ] {
        run(rig
            .deploy_script()
            .env("SOURCE", "deployer")
            .env(variable, value))
        .failed(reason);
    }
    for (record, reason) in [
        ("{", "not a deployment record"),
        (r#"{"format":1}"#, "another network"),
    ] {
        fs::write(rig.record_path("sandbox"), record).unwrap();
        run(rig.deploy_script().env("SOURCE", "deployer")).failed(reason);
    }
    assert_eq!(rig.sequence(), start);
}

#[test]
#[ignore = "needs stellar-cli; make test runs it"]
fn a_network_saved_in_stellar_cli_is_found_by_name_and_funds_a_new_deployer() {
    let rig = Rig::start();
    rig.stellar("keys generate deployer");
    let mut script = rig.deploy_script();
    script
        .env_remove("RPC_URL")
        .env("NETWORK", "staging")
        .env("SOURCE", "deployer");
    run(&mut script).failed("stellar network add");

    rig.stellar("network add staging");
    let ids = run(&mut script).succeeded();
    let record: Value = fs::read_to_string(rig.record_path("staging"))
        .unwrap()
        .parse()
        .unwrap();
    assert!(ids.contains(record["contracts"]["factory"]["id"].as_str().unwrap()));
}
