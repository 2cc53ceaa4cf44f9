//! Campaigns in an asset that an issuer has just made up.

use payrill_client::xdr::Asset;
use payrill_client::{Client, asset, change_trust, payment};

use super::*;
use crate::fixture::{address, signer, text};

/// Deploys the issuer's asset with this code, and lets the employer and the designer hold it.
fn issue(client: &Client, code: &str) -> (Asset, String) {
    let name = format!("{code}:{}", address("issuer"));
    let asset = asset(&name).unwrap();
    client.deploy_asset(&signer("issuer"), &asset).unwrap();
    for holder in ["employer", "designer"] {
        let trust = vec![change_trust(&asset, i64::MAX)];
        client.send_classic(&signer(holder), trust).unwrap();
    }
    (asset, name)
}

fn pay(client: &Client, asset: &Asset, [from, to]: [&str; 2], units: i64) {
    let payment = payment(&address(to), asset, units).unwrap();
    client.send_classic(&signer(from), vec![payment]).unwrap();
}

#[test]
fn an_issuers_asset_is_never_shown_as_what_it_only_calls_itself() {
    let issuer = address("issuer").to_string();
    for code in ["native", "XLM"] {
        let home = Home::ready();
        let (_server, client) = home.serve();
        let (asset, name) = issue(&client, code);
        pay(&client, &asset, ["issuer", "designer"], 100_000_000);
        let symbol = format!("{code}:{}…{}", &issuer[..4], &issuer[52..]);
        let id = create(&home, &format!("--token {name} --hard-cap 1000"));

        for words in [
            "pledge ID 5 -s designer -y",
            "pledge ID 6 -s designer -y",
            "pledge ID 1000 -s designer -y",
            "withdraw ID 1 -s designer",
            "list",
            "list --json",
            "show ID",
            "show ID --json",
            "history ID",
            "history ID --json",
        ] {
            let words = format!("vault {}", words.replace("ID", &id));
            let output = home.command(&words).output().unwrap();
            let said = text(&output.stdout) + &text(&output.stderr);
            mentions(&said, &[&symbol]);
            assert!(!said.replace(&symbol, "").contains("XLM"), "{said}");
        }
        home.ok(&format!("vault cancel {id} --yes"));
        mentions(&home.ok(&format!("vault refund {id} --all")), &[&symbol]);
    }
}

#[test]
fn more_than_a_trustline_holds_is_claimed_and_refunded_in_parts() {
    const HALF: i64 = 1 << 62;
    let home = Home::ready();
    let (_server, client) = home.serve();
    let (asset, name) = issue(&client, "BIG");
    let milestones = "--milestone 0d=50 --milestone 1d=50";
    let id = create(&home, &format!("--token {name} {milestones}"));
    for _ in 0..4 {
        pay(&client, &asset, ["issuer", "designer"], HALF);
        home.ok(&format!(
            "vault pledge {id} 461168601842.7387904 -s designer -y"
        ));
    }
    home.advance("5d");

    mentions(&home.ok(&format!("vault claim {id}")), &["is still due"]);
    pay(&client, &asset, ["employer", "issuer"], HALF);
    mentions(&home.ok(&format!("vault claim {id}")), &["next release"]);

    home.ok(&format!("vault cancel {id} --yes"));
    let own = home.ok(&format!("vault refund {id} --source designer"));
    mentions(&own, &["is still owed"]);
    pay(&client, &asset, ["designer", "issuer"], HALF);
    home.ok(&format!("vault refund {id} --all"));
    assert_eq!(show(&home, &id)["balance"], "0");
}
