use payrill_client::token::Token;
use payrill_client::xdr::{OperationBody, SetOptionsOp};
use payrill_client::{Address, asset, change_trust};

use super::scenes::{assert_says, both_releases, notes};
use super::{holding, new_vault, open, pay};
use crate::fixture::{Home, USDC, address, signer, usdc};

/// Sends an account 7 of a new asset, which nothing in the deployment names.
fn send_euros(home: &Home, to: &str) -> Token {
    let (_server, client) = home.serve();
    let (issuer, euro) = (
        signer("issuer"),
        asset(&format!("EURC:{}", address("issuer"))).unwrap(),
    );
    let token = Token(client.deploy_asset(&issuer, &euro).unwrap());
    client
        .send_classic(&signer("support"), vec![change_trust(&euro, i64::MAX)])
        .unwrap();
    client
        .send(&issuer, token.mint(&address("support"), 7 * USDC))
        .unwrap();
    let transfer = token.transfer(&address("support"), &to.parse().unwrap(), 7 * USDC);
    client.send(&signer("support"), transfer).unwrap();
    token
}

#[test]
fn pay_that_came_by_plain_transfer_is_shown_and_leaves_on_closing() {
    for home in both_releases() {
        let account = open(&home, "--no-pools");
        pay(&home, &account, 250 * USDC);
        // Its event is long gone.
        home.advance("30d");
        assert_eq!(holding(&home)["total"], "250");
        assert_says(&home.ok("savings show"), "the account has no pool for USDC");

        let euros = send_euros(&home, &account);
        assert_says(&home.ok("savings show"), "EURC");
        let before = home.balance("support");
        let closed = home.ok("savings close --yes --to support");
        assert_says(&closed, "250.00 USDC");
        assert_says(&closed, "7.00 EURC");
        assert_eq!(home.balance("support"), before + 250 * USDC);
        let (_server, client) = home.serve();
        assert_eq!(
            client.read(euros.balance(&address("support"))).unwrap(),
            7 * USDC
        );
    }
}

#[test]
fn closing_names_what_it_has_to_leave() {
    let home = Home::ready();
    let account = open(&home, "--no-pools --deposit 100");
    home.ok("savings forget-token --yes");
    assert_eq!(home.json("savings show")["forgotten"][0]["amount"], "100");
    let euros = send_euros(&home, &account);

    let warnings = notes(&home, "savings close --yes");
    assert_says(
        &warnings,
        "100.00 USDC stays in the account: you had it forgotten",
    );
    assert_says(&warnings, "no trustline");
    let rescue = format!("savings withdraw all --token {}", euros.0);
    assert_says(&warnings, &rescue);
    assert_says(&home.ok(&format!("{rescue} --to support")), "7.00 EURC");
}

#[test]
fn nothing_is_sent_where_it_could_never_be_spent() {
    for home in both_releases() {
        let account = open(&home, "--deposit 100");
        let (_server, client) = home.serve();
        let no_keys = SetOptionsOp {
            master_weight: Some(0),
            ..SetOptionsOp::default()
        };
        client
            .send_classic(&signer("support"), vec![OperationBody::SetOptions(no_keys)])
            .unwrap();
        let nowhere = Address::Contract(payrill_client::xdr::ContractId([3; 32].into()));
        for (to, cause) in [
            (usdc().0, "would be lost"),
            (home.contract("streaming"), "would be lost"),
            (new_vault(&home), "a token or a pool"),
            (account.parse().unwrap(), "the account itself"),
            (nowhere, "there is no contract"),
            (address("issuer"), "issuer"),
            (address("support"), "no keys can sign"),
        ] {
            for words in ["withdraw 1", "claim", "close --yes"] {
                assert_says(&home.fails(&format!("savings {words} --to {to}")), cause);
            }
        }
        let other_savings = open(&home, "--source analyst");
        assert_says(
            &home.ok(&format!("savings withdraw 90 --to {other_savings}")),
            "90.00 USDC",
        );
    }
}
