use serde_json::json;

use super::scenes::{assert_says, both_releases, notes, released};
use super::{holding, new_vault, open, pay};
use crate::fixture::{Home, USDC, address, signer};

#[test]
fn every_command_works_on_the_released_contracts() {
    let home = released();
    let vault = new_vault(&home);
    assert_says(
        &notes(&home, "savings open --yes --deposit 600 --keeper keeper"),
        "will run 0.1.0",
    );
    let account = home.json("savings list")[0]["account"]
        .as_str()
        .unwrap()
        .to_owned();
    pay(&home, &account, 100 * USDC);
    for (words, said) in [
        ("keeper --once --report", "Supplied 50.00 USDC"),
        ("savings deposit 300", "Deposited"),
        ("savings rebalance --dry-run", "idle"),
        ("savings set --risk 100", "profile is 100"),
        ("savings rebalance", "Supplied"),
        (&format!("savings pool accept {vault}"), "Accepted"),
        (
            &format!("savings distribute {vault}=10 demo-pool=90"),
            "Supplied 100.0",
        ),
        (&format!("savings pool leave-out {vault}"), "Left out"),
        (&format!("savings pool resume {vault}"), "Resumed"),
        (&format!("savings pool remove {vault}"), "removed"),
        ("savings distribute --clear", "risk profile applies"),
        ("savings pool list", "by profile"),
        (&format!("oracle add {vault}"), "Listed"),
        (&format!("oracle show {vault}"), "waiting"),
        (&format!("oracle remove {vault}"), "Delisted"),
        ("oracle reporters keeper", "1 reporter"),
        ("oracle pools", "fresh"),
        ("sandbox advance 73d", ""),
        ("savings claim", "Claimed 8.99"),
        ("savings withdraw 700", "Withdrew 700.00 USDC"),
        ("savings offer analyst --yes", "Offered"),
        (
            &format!("savings take-over --account {account} --source analyst"),
            "is yours",
        ),
        ("savings close --yes --source analyst", "Closed the account"),
    ] {
        assert_says(&home.ok(words), said);
    }
}

#[test]
fn an_account_is_upgraded_once_the_factorys_admin_has_published_the_code() {
    let home = released();
    let show = || home.json("savings show --source designer");
    let before = show();
    assert_eq!(before["version"], "0.1.0");
    assert_says(
        &notes(&home, "savings show --source designer"),
        "payrill savings upgrade",
    );
    assert_says(
        &home.fails("savings upgrade --source designer --yes"),
        "`payrill init`",
    );

    home.ok("init");
    let published = show();
    assert_says(
        &notes(&home, "savings upgrade --source designer --yes"),
        "0.1.0 (",
    );
    assert_eq!(show()["version"], env!("CARGO_PKG_VERSION"));
    assert_eq!(
        show()["assets"][0]["principal"],
        before["assets"][0]["principal"]
    );
    assert_eq!(show()["assets"], published["assets"]);
    // Asking again has nothing to ask or send.
    home.ok("savings upgrade --source designer");

    open(&home, "--deposit 100");
    assert_eq!(
        home.json("savings show")["version"],
        env!("CARGO_PKG_VERSION")
    );
    assert_eq!(holding(&home)["idle"], "50");
}

#[test]
fn take_over_shows_what_is_being_taken() {
    for home in both_releases() {
        let account = open(&home, "--deposit 100");
        home.ok("savings offer analyst --yes");
        let take_over = format!("savings take-over --account {account} --source analyst");
        let shown = home.ok(&format!("{take_over} --dry-run"));
        assert_says(&shown, &address("employer").to_string());
        assert_says(&shown, &home.contract("demo-pool").to_string());
        assert_says(
            &shown,
            home.json("savings show")["version"].as_str().unwrap(),
        );
        assert_eq!(home.json("savings list --source analyst"), json!([]));
        assert_says(&notes(&home, &take_over), "of which 50.00 is idle");
    }
}

#[test]
fn take_over_asks_before_it_takes_unknown_code() {
    let home = Home::ready();
    let (_server, client) = home.serve();
    let other = [payrill_wasm::account::WASM, &[0, 2, 1, b'x']].concat();
    let code = client.upload(&signer("admin"), &other).unwrap();
    let factory = payrill_client::savings::Factory(home.contract("factory"));
    client
        .send(&signer("admin"), factory.publish_code(&code))
        .unwrap();
    let account = open(&home, &format!("--code {}", hex::encode(code)));
    home.ok("savings offer analyst --yes");
    let refusal = home.fails(&format!(
        "savings take-over --account {account} --source analyst"
    ));
    assert_says(&refusal, "no release of Payrill has this code");
}

#[test]
fn an_account_of_a_replaced_factory_is_still_found_and_kept() {
    let home = released();
    let account = open(&home, "--keeper keeper");
    home.ok("init");
    home.ok("init --replace oracle --replace factory");
    home.advance("1d");
    pay(&home, &account, 100 * USDC);
    assert_says(&home.ok("keeper --once --report"), "Supplied 50.00 USDC");
    home.ok("savings deposit 100");
    home.ok("savings upgrade --yes");
    assert_says(&home.ok("savings close --yes"), "Closed the account");
}
