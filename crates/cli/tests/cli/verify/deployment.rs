use payrill_client::xdr::{LedgerEntryData, ScVal};
use payrill_client::{ToVal, symbol, wasm_hash};
use serde_json::{Value, json};

use super::node::Node;
use super::{COULD_NOT_TELL, FAILED, VERIFIED, expect, expect_json};
use crate::fixture::Home;

fn column(json: &Value, field: &str) -> Vec<Value> {
    json["contracts"]
        .as_array()
        .unwrap()
        .iter()
        .map(|contract| contract[field].clone())
        .collect()
}

#[test]
fn each_contract_runs_the_shipped_code_for_so_many_more_days() {
    let home = Home::ready();
    home.advance("20d");
    let json = expect_json(&home, "verify deployment", VERIFIED);
    assert_eq!(
        column(&json, "name"),
        ["streaming", "vault", "oracle", "factory", "account"]
    );
    assert_eq!(column(&json, "state"), ["live"; 5]);
    assert_eq!(column(&json, "days_until_archived"), [99; 5]);
    assert_eq!(
        column(&json, "wasm_hash")[1],
        hex::encode(wasm_hash(payrill_wasm::vault::WASM))
    );
    expect(
        &home,
        "verify deployment",
        VERIFIED,
        &[&home.contract("oracle").to_string(), "Verified at ledger"],
    );
}

#[test]
fn other_code_is_caught() {
    let home = Home::ready();
    let words = format!(
        "verify deployment --contract streaming={}",
        home.contract("vault")
    );
    let found = hex::encode(wasm_hash(payrill_wasm::vault::WASM));
    expect(
        &home,
        &words,
        FAILED,
        &["the streaming contract runs other code", &found],
    );
    assert_eq!(
        column(&expect_json(&home, &words, FAILED), "state")[..2],
        ["other-code", "live"]
    );
}

#[test]
fn code_that_does_not_match_its_own_hash_is_caught() {
    let home = Home::ready();
    let node = Node::editing_entries(&home, |entry| {
        if let LedgerEntryData::ContractCode(code) = &mut entry.data {
            code.code = vec![0].try_into().unwrap();
        }
        true
    });
    expect(
        &home,
        &format!("verify deployment --core {}", node.url),
        FAILED,
        &["other code or none under that hash"],
    );
}

#[test]
fn a_factory_that_hands_out_other_code_is_caught() {
    let home = Home::ready();
    let node = Node::editing_data(&home, |data| {
        if let ScVal::ContractInstance(instance) = &mut data.val
            && let Some(storage) = &mut instance.storage
        {
            let latest = storage
                .0
                .iter_mut()
                .filter(|item| item.key == (symbol("Latest"),).to_val());
            latest.for_each(|item| item.val = [0_u8; 32].to_val());
        }
        true
    });
    expect(
        &home,
        &format!("verify deployment --core {}", node.url),
        FAILED,
        &["the account contract runs other code"],
    );
}

#[test]
fn a_missing_or_archived_contract_is_caught() {
    expect(
        &Home::empty(),
        "verify deployment",
        FAILED,
        &["the vault contract is not on the ledger"],
    );
    let home = Home::ready();
    home.advance("181d");
    assert_eq!(
        column(&expect_json(&home, "verify deployment", FAILED), "state"),
        ["archived"; 5]
    );
}

#[test]
fn a_half_finished_deployment_is_no_pass_unless_contracts_are_named() {
    let home = Home::ready();
    let node = Node::editing_replies(&home, |reply| {
        if let Some(info) = reply.get_mut("info") {
            info["network"] = "staging".into();
        }
    });
    let streaming = home.contract("streaming");
    let words = format!(
        "verify deployment --network-passphrase staging --core {}",
        node.url
    );
    expect(
        &home,
        &format!("{words} --contract streaming={streaming}"),
        VERIFIED,
        &["No vault contract is known"],
    );

    let contracts = json!({ "streaming": { "id": streaming } });
    let record = json!({ "format": 1, "network_passphrase": "staging", "contracts": contracts });
    home.write("deployments/staging.json", record.to_string());
    expect(
        &home,
        &words,
        COULD_NOT_TELL,
        &["no vault contract is known", "no factory contract is known"],
    );
}
