use std::{env, fs};

use payrill_sandbox::PASSPHRASE;
use payrill_testkit::files::files_under;
use serde_json::{Value, json};
use sha2::{Digest, Sha256};

use crate::{
    relay::Relay,
    rig::{MAINNET, Rig, root, run, wasm},
};

/// The XLM contract, six uploads and five deployments.
const TRANSACTIONS: u32 = 12;

fn code_hash(contract: &str) -> String {
    hex::encode(Sha256::digest(fs::read(wasm(contract)).unwrap()))
}

fn read(rig: &Rig, contract: &str, function: &str) -> Value {
    rig.stellar_json(&format!(
        "contract invoke --id payrill-{contract} -s deployer -- {function}"
    ))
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
    for contract in [
        "streaming",
        "vault",
        "oracle",
        "factory",
        "account",
        "salary",
    ] {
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
            ("sendTransaction", 10) => Some(forward()).and(None),
            _ => Some(forward()),
        }
    });
    let mut script = rig.deploy_script();
    script.env("SOURCE", "deployer").env("RPC_URL", &relay.url);

    run(&mut script).failed("run this again");
    run(&mut script).failed("run this again");
    assert_eq!(rig.sequence(), start + 9);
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
    let unknown = run(&mut script);
    unknown.failed("stellar network add");
    unknown.failed("Failed to find config network for staging");

    rig.stellar("network add staging");
    let ids = run(&mut script).succeeded();
    let record: Value = fs::read_to_string(rig.record_path("staging"))
        .unwrap()
        .parse()
        .unwrap();
    assert!(ids.contains(record["contracts"]["factory"]["id"].as_str().unwrap()));
}

#[test]
#[ignore = "needs stellar-cli; make test runs it"]
fn stellar_clis_own_settings_change_neither_the_signer_nor_the_network() {
    let rig = Rig::start();
    for name in ["deployer", "other"] {
        rig.identity(name);
    }
    let untouched = rig.lumens("other");
    let dotenv = rig.home.path().join(".env");
    fs::write(
        &dotenv,
        "SOROBAN_ACCOUNT=other\nSOROBAN_NETWORK_PASSPHRASE=other\n",
    )
    .unwrap();
    run(rig.deploy_script().envs([
        ("SOURCE", "deployer"),
        ("SOROBAN_ACCOUNT", "other"),
        ("SOROBAN_RPC_URL", "other"),
        ("STELLAR_SIGN_WITH_KEY", "other"),
        ("STELLAR_RESOURCE_FEE", "1"),
        ("STELLAR_CONFIG_HOME", ".config/stellar"),
    ]))
    .succeeded();

    fs::remove_file(dotenv).unwrap();
    assert_eq!(read(&rig, "vault", "version"), env!("CARGO_PKG_VERSION"));
    assert_eq!(rig.lumens("other"), untouched);
}

#[test]
#[ignore = "needs stellar-cli; make test runs it"]
fn a_contract_that_the_server_does_not_show_is_not_recorded() {
    let rig = Rig::start();
    rig.identity("deployer");
    let mut sent = 0;
    let relay = Relay::start(rig.server.url(), move |method, forward| {
        sent += u32::from(method == "sendTransaction");
        let mut reply = forward();
        // The eighth transaction deploys the streaming contract.
        if (method, sent) == ("getLedgerEntries", 8) {
            reply["result"]["entries"] = json!([]);
        }
        Some(reply)
    });
    let mut script = rig.deploy_script();
    run(script.env("SOURCE", "deployer").env("RPC_URL", &relay.url)).failed("has no contract at");
    assert!(rig.record()["contracts"]["streaming"].is_null());
}

#[test]
#[ignore = "needs stellar-cli; make test runs it"]
fn the_default_token_does_not_outlive_a_reset() {
    let absent = "CAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAABSC4";
    let before_the_reset = json!({
        "format": 1,
        "network_passphrase": PASSPHRASE,
        "contracts": { "streaming": { "id": absent, "wasm_hash": code_hash("streaming") } },
        "token": absent,
    });
    let rig = Rig::start();
    fs::create_dir(rig.home.path().join("deployments")).unwrap();
    fs::write(rig.record_path("sandbox"), before_the_reset.to_string()).unwrap();
    run(rig.deploy_script().env("TOKENS", "native")).succeeded();
    assert_eq!(
        rig.record()["token"],
        rig.stellar("contract id asset --asset native")
    );
}

#[test]
#[ignore = "needs stellar-cli; make test runs it"]
fn a_failed_connection_gives_its_reason_but_not_the_url() {
    let rig = Rig::start();
    let relay = Relay::start(rig.server.url(), |_, _| None);
    let url = format!("{}/?key=hush", relay.url);
    let ran = run(rig.deploy_script().env("RPC_URL", url));
    ran.failed("`503`");
    assert!(!ran.stderr.contains("hush"), "{}", ran.stderr);
}
