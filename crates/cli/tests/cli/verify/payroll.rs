use payrill_client::streaming::{Streaming, stream_id};
use payrill_client::xdr::{ContractDataEntry, ScVal};
use payrill_client::{Call, ToVal, symbol};
use payrill_sandbox::PASSPHRASE;

use super::node::Node;
use super::{
    COULD_NOT_TELL, FAILED, PEOPLE, VERIFIED, VERIFY, expect, expect_json, paid, write_sheet,
};
use crate::fixture::{Home, USDC, address, signer, usdc};

#[test]
fn a_run_matches_its_sheet_in_any_order_without_rpc() {
    let home = paid(&PEOPLE, "");
    write_sheet(&home, &[PEOPLE[1], PEOPLE[0]]);
    expect(
        &home,
        VERIFY,
        VERIFIED,
        &["2 streams, 3000.5 in total", "Verified"],
    );

    let node = Node::honest(&home);
    let words = format!(
        "{VERIFY} --core {0} --rpc-url {0} --source {1}",
        node.url,
        address("employer")
    );
    let mut command = home.command(&words);
    assert!(
        command
            .args(["--network-passphrase", PASSPHRASE])
            .output()
            .unwrap()
            .status
            .success()
    );
}

#[test]
fn every_difference_from_the_sheet_is_named() {
    let home = paid(&[PEOPLE[0], "designer,2000.50,YEAR-01-01,YEAR-02-01"], "");
    let sheets: [(&[_], _); 5] = [
        (
            &["analyst,1000.01", PEOPLE[1]],
            "analyst (row 2): the amount is 1000.00 on the ledger, not 1000.01",
        ),
        (
            &[PEOPLE[0], PEOPLE[1], "support,5"],
            "support (row 4): the stream is missing",
        ),
        (&[PEOPLE[0]], "designer: an extra stream of 2000.5 to G"),
        (
            &[PEOPLE[0], "designer,2000.50,YEAR-01-02,YEAR-02-01"],
            "-01-01 00:00 UTC on the ledger",
        ),
        (
            &[PEOPLE[0], "designer,2000.50,YEAR-01-01,YEAR-02-02"],
            "-02-01 00:00 UTC on the ledger",
        ),
    ];
    for (rows, problem) in sheets {
        write_sheet(&home, rows);
        let problems = expect_json(&home, VERIFY, FAILED)["problems"].take();
        assert!(
            problems[0].as_str().unwrap().contains(problem) && problems[1].is_null(),
            "{problems}"
        );
    }
    home.write(
        "pay.csv",
        format!("id,wallet,amount\nanalyst,{}, 1000", address("support")),
    );
    expect(
        &home,
        VERIFY,
        FAILED,
        &[&format!("the receiver is {}", address("analyst"))],
    );
    expect(
        &home,
        &format!("{VERIFY} --token native"),
        FAILED,
        &[&format!("the token is {}", usdc().0)],
    );
}

#[test]
fn money_owed_to_a_former_receiver_is_caught_unless_the_row_names_them() {
    let home = paid(&PEOPLE, "--transferable-by sender");
    let (_server, client) = home.serve();
    let (streaming, employer) = (Streaming(home.contract("streaming")), address("employer"));
    let id = stream_id(&employer, "march", "analyst").unwrap();
    for (after, receiver) in [("6d", "support"), ("3d", "analyst")] {
        home.advance(after);
        let replace = streaming.change_recipient_without_payout(&employer, &id, &address(receiver));
        client.send(&signer("employer"), replace).unwrap();
    }
    assert_eq!(
        expect_json(&home, VERIFY, FAILED)["problems"],
        serde_json::json!([format!(
            "analyst (row 2): 100.0 of it is owed to a former receiver, {}",
            address("support")
        )])
    );
}

#[test]
fn a_stream_added_later_is_extra() {
    let home = paid(&PEOPLE, "");
    write_sheet(&home, &[PEOPLE[0], PEOPLE[1], "support,5"]);
    home.ok("payroll run pay.csv --run march --duration 30d --amend --yes");
    expect(&home, VERIFY, VERIFIED, &["3 streams"]);
    write_sheet(&home, &PEOPLE);
    expect(&home, VERIFY, FAILED, &["support: an extra stream"]);
}

#[test]
fn another_run_sender_or_code_is_caught() {
    let home = paid(&PEOPLE, "");
    expect(
        &home,
        "verify payroll pay.csv --run april",
        FAILED,
        &["no run named \"april\""],
    );
    expect(
        &home,
        &format!("{VERIFY} --source designer"),
        FAILED,
        &["no run named"],
    );
    expect(
        &home,
        &format!("{VERIFY} --contract streaming={}", home.contract("vault")),
        FAILED,
        &["runs other code"],
    );
    expect(
        &home,
        "verify payroll absent.csv --run march",
        COULD_NOT_TELL,
        &["absent.csv"],
    );
    write_sheet(&home, &["analyst,-5", "designer,"]);
    expect(
        &home,
        VERIFY,
        COULD_NOT_TELL,
        &["2 problems\n  row 2", "\n  row 3"],
    );
}

#[test]
fn an_archived_stream_is_caught_until_it_is_restored() {
    let home = paid(&PEOPLE, "");
    home.advance("100d");
    let (_server, client) = home.serve();
    client
        .send(
            &signer("admin"),
            Streaming(home.contract("streaming")).bump_config_ttl(),
        )
        .unwrap();
    expect(&home, VERIFY, VERIFIED, &[]);
    home.advance("21d");
    let said = expect(
        &home,
        VERIFY,
        FAILED,
        &[
            "analyst: the stream is archived",
            "designer: the stream is archived",
        ],
    );
    assert!(!said.contains("contract is archived"), "{said}");

    let streaming = Streaming(home.contract("streaming"));
    let ids = streaming
        .run_ids(&client, &address("employer"), "march")
        .unwrap();
    client
        .send(&signer("admin"), streaming.bump_all_streams_ttl(&ids))
        .unwrap();
    expect(&home, VERIFY, VERIFIED, &[]);
}

fn with_balance(home: &Home, field: &'static str, value: ScVal) -> Node {
    Node::editing_data(home, move |data| {
        if let ScVal::Map(Some(balance)) = &mut data.val {
            balance
                .0
                .iter_mut()
                .filter(|item| item.key == symbol(field))
                .for_each(|item| item.val = value.clone());
        }
        true
    })
}

#[test]
fn the_contract_must_hold_what_is_still_owed() {
    let home = paid(&PEOPLE, "");
    let owed = 30_005 * USDC / 10;
    let cases = [
        (
            with_balance(&home, "amount", owed.to_val()),
            VERIFIED,
            "Verified",
        ),
        (
            with_balance(&home, "amount", (owed - 1).to_val()),
            FAILED,
            "holds 3000.4999999, but the run's streams are still owed 3000.5",
        ),
        (
            with_balance(&home, "authorized", false.to_val()),
            FAILED,
            "frozen",
        ),
        (
            Node::editing_data(&home, |data| !matches!(data.key, ScVal::Vec(_))),
            FAILED,
            "holds 0.0",
        ),
    ];
    for (node, status, phrase) in cases {
        expect(
            &home,
            &format!("{VERIFY} --core {}", node.url),
            status,
            &[phrase],
        );
    }
}

#[test]
fn records_that_do_not_fit_together_fail() {
    fn key_length(data: &ContractDataEntry) -> usize {
        if let ScVal::Bytes(key) = &data.key {
            key.len()
        } else {
            0
        }
    }
    let home = paid(&PEOPLE, "");
    let lies: [fn(&mut ContractDataEntry) -> bool; 4] = [
        |data| key_length(data) != 16,
        |data| key_length(data) != 32,
        |data| !matches!(data.key, ScVal::I128(_)),
        |data| {
            if key_length(data) == 32 {
                data.val = ([0xff_u8; 60], address("analyst"), ()).to_val();
            }
            true
        },
    ];
    let honest = Node::honest(&home);
    expect(
        &home,
        &format!("{VERIFY} --core {}", honest.url),
        VERIFIED,
        &[],
    );
    for lie in lies {
        let node = Node::editing_data(&home, lie);
        expect(
            &home,
            &format!("{VERIFY} --core {}", node.url),
            FAILED,
            &["cannot have been written by the contract"],
        );
    }
}

#[test]
fn a_token_that_is_no_stellar_asset_is_read_from_its_storage() {
    let home = Home::ready();
    let (_server, client) = home.serve();
    let (admin, employer) = (signer("admin"), address("employer").to_val());
    let arguments = vec![usdc().0.to_val(), 0_u32.to_val()];
    let shares = client
        .deploy(&admin, payrill_wasm::demo_pool::WASM, [1; 32], arguments)
        .unwrap();
    let arguments = vec![
        (5_000 * USDC).to_val(),
        employer.clone(),
        employer.clone(),
        employer,
    ];
    client
        .send(
            &signer("employer"),
            Call::<i128>::new(&shares, "deposit", arguments),
        )
        .unwrap();
    let streaming = Streaming(home.contract("streaming"));
    client
        .send(
            &admin,
            streaming.whitelist_tokens(std::slice::from_ref(&shares)),
        )
        .unwrap();
    write_sheet(&home, &PEOPLE);
    home.ok(&format!(
        "payroll run pay.csv --run march --duration 30d --yes --token {shares}"
    ));

    let words = format!("{VERIFY} --token {shares}");
    expect(
        &home,
        &words,
        VERIFIED,
        &["3000.5, for all its runs", "not a Stellar asset"],
    );
    let unusual = Node::editing_data(&home, |data| !matches!(data.key, ScVal::Vec(_)));
    expect(
        &home,
        &format!("{words} --core {}", unusual.url),
        COULD_NOT_TELL,
        &["balance cannot be read"],
    );
}
