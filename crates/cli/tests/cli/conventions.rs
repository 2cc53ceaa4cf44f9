//! Networks, identities, deployment files and secrets.

use std::fs;

use payrill_sandbox::PASSPHRASE;
use serde_json::json;

use crate::fixture::{Home, address, failure, files_under, success, text};
use crate::mentions;
use crate::proxy::{Proxy, Reply, Request};

// The first test vector of SEP-5.
const PHRASE: &str = "illness spike retreat truth genius clock brain pass fit cave bargain toe";
const SECRET: &str = "SBGWSG6BTNCKCOB3DIFBGCVMUPQFYPA2G4O34RMTB343OYPXU5DJDVMN";
const FIRST: &str = "GDRXE2BQUC3AZNPVFSCEZ76NJ3WWL25FYFK6RGZGIEKWE4SOOHSUJUJ6";
const SECOND: &str = "GBAW5XGWORWVFE2XTJYDTLDHXTY2Q2MO73HYCGB3XMFMQ562Q2W2GJQX";

/// A local ledger that claims to be another network. It can be read, but not written.
fn foreign(home: &Home) -> Proxy {
    Proxy::start(home, |request| match request.method.as_str() {
        "getNetwork" => Reply::Result(json!({ "passphrase": "Elsewhere" })),
        _ => request.pass(),
    })
}

#[test]
fn identities_are_read_as_stellar_cli_saves_them() {
    let home = Home::empty();
    home.write(
        "stellar/identity/by-key.toml",
        format!("secret_key = \"{SECRET}\""),
    );
    home.write(
        "stellar/identity/by-phrase.toml",
        format!("seed_phrase = \"{PHRASE}\""),
    );
    home.write(
        "stellar/identity/employer.toml",
        format!("seed_phrase = \"{PHRASE}\"\nhd_path = 1"),
    );
    home.write(
        "stellar/identity/device.toml",
        format!("hardware = \"ledger\"\npublic_key = \"{SECOND}\""),
    );
    for (source, expected) in [
        ("by-key", FIRST),
        ("by-phrase", FIRST),
        ("by-phrase --hd-path 1", SECOND),
        ("employer", SECOND),
        ("device", SECOND),
        (SECRET, FIRST),
    ] {
        assert_eq!(
            home.ok(&format!("account address --source {source}"))
                .trim(),
            expected
        );
    }
    let by_variable = home
        .command("account address")
        .env("STELLAR_ACCOUNT", PHRASE)
        .output();
    assert_eq!(success(by_variable.unwrap()).trim(), FIRST);
}

#[test]
fn test_keys_stand_for_nothing_on_another_network() {
    let home = Home::empty();
    mentions(
        &home.fails("account address --network testnet"),
        &["--source"],
    );
    mentions(
        &home.fails("account address employer --network mainnet"),
        &["no identity named `employer`"],
    );
    home.write(
        "stellar/identity/treasury.toml",
        format!("secret_key = \"{SECRET}\""),
    );
    home.write("stellar/config.toml", "[defaults]\nidentity = \"treasury\"");
    assert_eq!(home.ok("account address --network testnet").trim(), FIRST);
    assert_eq!(
        home.ok("account address").trim(),
        address("employer").to_string()
    );
}

#[test]
fn a_named_network_brings_its_server_and_headers() {
    let (home, elsewhere) = (Home::ready(), Home::empty());
    let proxy = Proxy::start(&home, |request| {
        match request.headers.contains("x-api-key: letmein") {
            true => request.pass(),
            false => Reply::Http("401 Unauthorized"),
        }
    });
    let saved = format!(
        "rpc_url = \"{}/key-in-path\"\nnetwork_passphrase = \"{PASSPHRASE}\"\n",
        proxy.url
    );
    elsewhere.write("stellar/network/bare.toml", &saved);
    elsewhere.write(
        "stellar/network/office.toml",
        saved + "rpc_headers = [[\"X-API-Key\", \"letmein\"]]",
    );

    let by_variable = elsewhere
        .command("account show")
        .env("STELLAR_NETWORK", "office")
        .output();
    mentions(&success(by_variable.unwrap()), &["1,000,000,000.00 USDC"]);
    elsewhere.ok("account show -n bare --rpc-header X-API-Key:letmein");
    let refusal = elsewhere.fails("account show -n bare --rpc-header X-API-Key:wrong");
    mentions(&refusal, &["401"]);
    assert!(
        !refusal.contains("key-in-path") && !refusal.contains("wrong"),
        "{refusal}"
    );
    let other_server = elsewhere.fails(&format!("account show -n office --rpc-url {}", proxy.url));
    mentions(&other_server, &["401"]);
}

#[test]
fn the_passphrase_is_checked_against_the_servers() {
    let home = Home::ready();
    let proxy = Proxy::start(&home, Request::pass);
    let refusal = home.fails(&format!(
        "account show --network testnet --rpc-url {}",
        proxy.url
    ));
    mentions(
        &refusal,
        &[PASSPHRASE, "not \"Test SDF Network ; September 2015\""],
    );
    mentions(
        &home.fails(&format!("account show --rpc-url {}", proxy.url)),
        &["--network-passphrase"],
    );
    mentions(
        &home.fails("account show --network mainnet"),
        &["give --rpc-url"],
    );
    mentions(
        &home.fails("account show --network moon"),
        &["no network named `moon`"],
    );
}

#[test]
fn contracts_on_another_network_come_from_its_file_or_a_flag() {
    let home = Home::ready();
    home.write("pay.csv", format!("receiver,amount\n{FIRST},5"));
    home.ok("payroll run pay.csv --run june --duration 1d --yes");
    let (proxy, streaming) = (foreign(&home), home.contract("streaming"));
    let network = format!("--rpc-url {} --network-passphrase Elsewhere", proxy.url);
    let status = format!(
        "payroll status --run june --source {} {network}",
        address("employer")
    );

    mentions(
        &home.fails(&format!("init {network}")),
        &["init sets up a local ledger"],
    );
    mentions(&home.fails(&status), &["no streaming contract is known"]);
    home.ok(&format!("{status} --contract streaming={streaming}"));
    let mut file = json!({ "format": 1, "network_passphrase": "Elsewhere", "contracts": { "streaming": { "id": streaming } } });
    home.write("deployments/office.json", file.to_string());
    home.ok(&status);
    file["format"] = 2.into();
    home.write("deployments/office.json", file.to_string());
    mentions(&home.fails(&status), &["office.json", "its format is 2"]);
}

#[test]
fn secrets_reach_no_output_and_no_file() {
    let home = Home::ready();
    let (typo, wrong_phrase) = (SECRET.replace("VMN", "VMM"), PHRASE.replace("toe", "tow"));
    let telltales = [&SECRET[..40], "illness spike"];
    home.write("pay.csv", format!("receiver,amount\n{SECOND},5"));
    let mut outputs = vec![
        home.command(&format!("account create {SECRET} --usdc 5"))
            .output(),
        home.command("payroll run pay.csv --run june --duration 1d --yes --source")
            .arg(PHRASE)
            .output(),
        home.command("payroll run --help")
            .env("STELLAR_ACCOUNT", SECRET)
            .output(),
    ];
    assert!(
        outputs
            .iter()
            .all(|output| output.as_ref().unwrap().status.success())
    );
    for secret in [SECRET, &typo, PHRASE, &wrong_phrase] {
        for words in [
            "init",
            "payroll status --run june --source",
            "payroll status --run",
            "payroll run --run x --duration 1d",
            "account show --network",
            "stream show --run x --id",
            "stream withdraw",
        ] {
            outputs.push(home.command(words).arg(secret).output());
        }
    }
    for output in outputs.into_iter().map(Result::unwrap) {
        let printed = text(&output.stdout) + &text(&output.stderr);
        assert!(
            !telltales.iter().any(|telltale| printed.contains(telltale)),
            "{printed}"
        );
    }
    for file in files_under(home.path()) {
        let contents = String::from_utf8_lossy(&fs::read(&file).unwrap()).into_owned();
        assert!(
            !telltales.iter().any(|telltale| contents.contains(telltale)),
            "{}",
            file.display()
        );
    }
    home.write(
        "stellar/identity/broken.toml",
        format!("secret_key = {SECRET}"),
    );
    assert!(!home.fails("account address broken").contains(telltales[0]));
}

#[test]
fn a_servers_text_cannot_drive_the_terminal() {
    let home = Home::empty();
    let proxy = Proxy::start(&home, |_| {
        Reply::Result(json!({ "passphrase": "\u{1b}[2J" }))
    });
    let refusal = failure(proxy.command(&home, "account show").output().unwrap());
    assert!(
        refusal.contains("[2J") && !refusal.contains('\u{1b}'),
        "{refusal:?}"
    );
}

#[test]
fn completions_cover_the_commands() {
    for shell in ["bash", "zsh", "fish"] {
        mentions(
            &Home::empty().ok(&format!("completions {shell}")),
            &["top-up", "dry-run"],
        );
    }
}

#[test]
fn variables_left_from_another_network_do_not_take_over_a_known_name() {
    let home = Home::empty();
    let proxy = foreign(&home);
    home.write(
        "stellar/network/office.toml",
        format!(
            "rpc_url = \"{}\"\nnetwork_passphrase = \"Office\"",
            proxy.url
        ),
    );
    let refusal = |name: &str| {
        let mut command = home.command(&format!("account show --network {name}"));
        command.env("STELLAR_RPC_URL", &proxy.url);
        command.env("STELLAR_NETWORK_PASSPHRASE", "Elsewhere");
        failure(command.output().unwrap())
    };
    for name in ["testnet", "sandbox", "office"] {
        mentions(
            &refusal(name),
            &[name, "STELLAR_NETWORK_PASSPHRASE gives \"Elsewhere\""],
        );
    }
    assert_eq!(proxy.count("getNetwork"), 0);
    mentions(&refusal("unsaved"), &["name the token"]);
}

#[test]
fn a_local_ledger_that_was_only_deployed_to_asks_for_init() {
    let home = Home::empty();
    let ((_server, client), admin) = (home.serve(), crate::fixture::signer("admin"));
    client.fund(&admin.address()).unwrap();
    let xlm = payrill_client::xdr::Asset::Native;
    client.deploy_asset(&admin, &xlm).unwrap();
    for words in ["", "--token native", "designer --token native"] {
        mentions(
            &home.fails(&format!("account show {words}")),
            &["payrill init"],
        );
    }
}
