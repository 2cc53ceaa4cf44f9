//! This payrill with the contracts of release 0.1.0, alone and beside new ones.

use std::fs;

use payrill_client::savings::Factory;
use payrill_client::streaming::Streaming;
use payrill_client::{asset, wasm_hash};
use serde_json::{Value, json};

use crate::fixture::{Home, USDC, address, signer, text};
use crate::mentions;

const KEPT: [&str; 5] = ["streaming", "vault", "oracle", "factory", "demo-pool"];
const JUNE: &str = "payroll run payroll.csv --run june --duration 30d --yes";

fn record(home: &Home) -> Value {
    let file = fs::read(home.path().join("deployments/sandbox.json")).unwrap();
    serde_json::from_slice::<Value>(&file).unwrap()["contracts"].take()
}

fn lose_record(home: &Home) {
    fs::remove_dir_all(home.path().join("deployments")).unwrap();
}

/// The campaign that the released home has, to which the designer has pledged 200 of 800.
fn roof(home: &Home) -> String {
    home.json("vault list --search roof")["campaigns"][0]["id"].to_string()
}

fn versions(contracts: &Value) -> Value {
    let contracts = contracts.as_array().unwrap().iter();
    contracts.map(|one| one["version"].clone()).collect()
}

/// Pays the engineer 900 USDC over 30 days, as the run `july`.
fn pay_july(home: &Home, flags: &str) {
    let sheet = format!("id,receiver,amount\nengineer,{},900\n", address("engineer"));
    home.write("july.csv", sheet);
    home.ok(&format!(
        "payroll run july.csv --run july --duration 30d --yes {flags}"
    ));
}

#[test]
fn payroll_streams_and_the_keeper_work_with_or_without_the_deployment_file() {
    for has_file in [true, false] {
        let home = Home::released();
        if !has_file {
            lose_record(&home);
        }
        pay_july(&home, "--automatic-withdrawal");
        home.ok("verify payroll july.csv --run july");
        home.advance("10d");
        home.ok("keeper --once");
        assert_eq!(home.balance("engineer"), 300 * USDC);
        home.ok("payroll pause --run july --yes");
        home.ok("payroll resume --run july --yes");
        home.ok("stream split --to support --share 50 --source engineer");
        home.advance("10d");
        home.ok("stream withdraw --source engineer");
        assert_eq!(home.balance("engineer"), 450 * USDC);
        home.ok("payroll cancel --run july --yes");
        mentions(&home.ok("payroll status --run july"), &["cancelled"]);
        mentions(&home.ok("stream show --source engineer"), &["july"]);
    }
}

#[test]
fn campaigns_work_and_a_cancel_after_a_claim_says_what_to_do_instead() {
    let home = Home::released();
    let roof = roof(&home);
    home.ok(&format!("vault withdraw {roof} 50 --source designer"));
    home.ok(&format!("vault renew {roof} --yes"));
    home.ok(&format!("vault cancel {roof} --yes"));
    let refunded = home.ok(&format!("vault refund {roof} --all"));
    mentions(&refunded, &["Refunded 150.00 USDC"]);

    let terms = "--target 100 --deadline 1d --milestone 0d=40 --milestone 9d=60";
    let id = home.ok(&format!("vault create Well {terms} --yes"));
    home.ok(&format!("vault pledge {id} 100 --source designer --yes"));
    home.advance("1d");
    home.ok(&format!("vault claim {id}"));
    mentions(
        &home.fails(&format!("vault cancel {id} --yes")),
        &["release 0.1.0", "the 60.00 USDC left becomes refundable on"],
    );
    home.ok(&format!("vault vote {id} --source designer --yes"));
    let refunded = home.ok(&format!("vault refund {id} --source designer"));
    mentions(&refunded, &["Refunded 60.00 USDC"]);
}

#[test]
fn verify_names_the_release_with_or_without_the_deployment_file() {
    let home = Home::released();
    let verified = home.json("verify deployment");
    assert_eq!(versions(&verified["contracts"]), json!(vec!["0.1.0"; 5]));
    lose_record(&home);
    assert_eq!(
        home.json("verify deployment")["contracts"],
        verified["contracts"]
    );
    mentions(&home.ok("verify deployment"), &["0.1.0", "Verified"]);
}

#[test]
fn init_keeps_released_contracts_and_publishes_the_new_account_code() {
    for has_file in [true, false] {
        let home = Home::released();
        let before = record(&home);
        if !has_file {
            lose_record(&home);
        }

        let said = text(&home.command("init").output().unwrap().stderr);

        mentions(
            &said,
            &["payrill init --replace streaming,vault,oracle,factory"],
        );
        let after = record(&home);
        for name in KEPT {
            assert_eq!(after[name], before[name], "{name}");
        }
        let code = hex::encode(wasm_hash(payrill_wasm::account::WASM));
        assert_eq!(after["account"]["wasm_hash"], code);
        let now = env!("CARGO_PKG_VERSION");
        assert_eq!(
            versions(&home.json("verify deployment")["contracts"]),
            json!(["0.1.0", "0.1.0", "0.1.0", "0.1.0", now])
        );
        let finished = home.ledger().clock().unwrap().sequence;
        home.ok("init");
        assert_eq!(home.ledger().clock().unwrap().sequence, finished);
    }
}

#[test]
fn init_adds_the_salary_contract_that_the_release_lacked() {
    let home = Home::released();
    let output = home.command("verify deployment").output().unwrap();
    mentions(&text(&output.stderr), &["0.1.0 had no salary contract"]);
    let sync = "salary sync payroll.csv --yes";
    mentions(
        &home.fails(sync),
        &["no salary contract", "run `payrill init`"],
    );

    home.ok("init");

    let salary = home.contract("salary");
    home.ok(&format!("{sync} --contract salary={salary}"));
    let newer = home.json("verify deployment")["newer"].take();
    assert_eq!(newer[0]["id"], json!(salary));
    assert_eq!(versions(&newer), json!([env!("CARGO_PKG_VERSION")]));
    let wrong = format!(
        "verify deployment --contract salary={}",
        home.contract("vault")
    );
    mentions(
        &home.fails(&wrong),
        &["the salary contract runs other code"],
    );
}

#[test]
fn init_leaves_account_code_that_the_factorys_owner_went_back_to() {
    let home = Home::released();
    let released = record(&home)["account"].take();
    home.ok("init");
    let hash = hex::decode(released["wasm_hash"].as_str().unwrap()).unwrap();
    let back = Factory(home.contract("factory")).publish_code(&hash.try_into().unwrap());
    let (_server, client) = home.serve();
    client.send(&signer("admin"), back).unwrap();

    home.ok("init");
    assert_eq!(record(&home)["account"], released);
    home.ok("init --replace account");
    assert_ne!(record(&home)["account"], released);
}

#[test]
fn replaced_contracts_stay_on_record_and_are_found_again_without_it() {
    let home = Home::released();
    let before = record(&home);
    mentions(&home.fails("init --replace valut"), &["streaming, vault"]);
    mentions(&home.fails("init --replace oracle"), &["replace both"]);
    assert_eq!(record(&home), before);

    let replace = "init --replace streaming,vault,oracle,factory";
    mentions(&home.ok(replace), &["former"]);

    let after = record(&home);
    for name in &KEPT[..4] {
        assert_eq!(after[name]["former"], json!([before[name]]), "{name}");
    }
    let verified = home.json("verify deployment");
    let now = env!("CARGO_PKG_VERSION");
    assert_eq!(versions(&verified["contracts"]), json!(vec![now; 5]));
    assert_eq!(versions(&verified["former"]), json!(vec!["0.1.0"; 4]));
    let finished = home.ledger().clock().unwrap().sequence;
    home.ok(replace);
    assert_eq!(record(&home), after);
    lose_record(&home);
    home.ok("init");
    assert_eq!(record(&home), after);
    assert_eq!(home.ledger().clock().unwrap().sequence, finished);
}

#[test]
fn old_streams_are_seen_tended_and_withdrawn_after_a_move_and_not_paid_again() {
    let home = Home::released();
    pay_july(&home, "--automatic-withdrawal");
    home.ok("init --replace streaming");
    let employer = home.balance("employer");

    home.ok(JUNE);
    assert_eq!(home.balance("employer"), employer);
    home.ok("verify payroll july.csv --run july");
    mentions(&home.ok("payroll status --run june"), &["analyst"]);
    home.ok(&JUNE.replace("june", "august"));
    let new = home.contract("streaming").to_string();
    assert_eq!(home.balance(&new), 9_000 * USDC);

    home.advance("30d");
    home.ok("keeper --once");
    assert_eq!(home.balance("engineer"), 900 * USDC);
    mentions(
        &home.ok("stream show --source analyst"),
        &["june", "august"],
    );
    home.ok("stream withdraw --source analyst");
    assert_eq!(home.balance("analyst"), 6_000 * USDC);
}

#[test]
fn a_new_streaming_contract_takes_the_old_ones_tokens() {
    let home = Home::released();
    let (_server, client) = home.serve();
    let (admin, old) = (signer("admin"), Streaming(home.contract("streaming")));
    let euro = asset(&format!("EURC:{}", address("issuer"))).unwrap();
    let euro = [client.deploy_asset(&admin, &euro).unwrap()];
    client.send(&admin, old.whitelist_tokens(&euro)).unwrap();

    home.ok("init --replace streaming");

    let new = Streaming(home.contract("streaming"));
    let tokens = client.read(new.get_config()).unwrap().whitelisted_tokens;
    assert!(new.0 != old.0 && tokens.contains(&euro[0]));
}

#[test]
fn old_campaigns_are_listed_renewed_and_refunded_after_a_move() {
    let home = Home::released();
    let old = home.contract("vault");
    home.ok("init --replace vault");
    home.ok("vault create Well --target 5 --deadline 1d --yes");

    let listed = home.json("vault list");
    let vaults = [0, 1].map(|place| listed["campaigns"][place]["vault"].clone());
    assert_eq!(json!(vaults), json!([home.contract("vault"), old]));
    let roof = roof(&home);
    let deadline = home.json(&format!("vault show {roof}"))["deadline"].take();
    let mut twin = home.command("vault create --target 800 --yes --deadline");
    twin.args([deadline.as_str().unwrap(), "A roof"]);
    mentions(
        &text(&twin.output().unwrap().stderr),
        &["exactly these terms"],
    );

    mentions(&home.ok("vault renew --yes"), &["1 former one"]);
    home.advance("30d");
    let refunded = home.ok(&format!("vault refund {roof} --source designer"));
    mentions(&refunded, &["Refunded 200.00 USDC"]);
}

#[test]
fn an_allowance_and_a_split_on_a_former_contract_stay_in_sight() {
    let home = Home::released();
    pay_july(&home, "--buffer 100 --auto-topup");
    home.ok("stream split --to support --share 50 --source engineer");
    home.ok("init --replace streaming");
    mentions(&home.ok("stream split --source engineer"), &["50% of each"]);
    assert_ne!(home.ok("payroll allowance"), "0.00 USDC\n");
    home.ok("payroll allowance --set 0 --yes");
    assert_eq!(home.ok("payroll allowance"), "0.00 USDC\n");
}
