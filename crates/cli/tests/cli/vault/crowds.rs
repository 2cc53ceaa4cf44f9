use std::sync::Arc;

use payrill_client::vault::Vault;
use payrill_client::{Client, Options};
use payrill_sandbox::PASSPHRASE;

use super::*;
use crate::fixture::{address, signer};

#[test]
fn calls_simulated_at_the_same_ledger_all_succeed_as_simulated() {
    let home = home();
    let id = create(&home, "--bonus 5 --bonus-until 1d").parse().unwrap();
    let vault = Vault(home.contract("vault"));
    let server = home.ledger().serve(0).unwrap();
    let mut options = Options::default();
    options.on_retry = Arc::new(|reason| panic!("a call had to be retried: {reason}"));
    let client = Client::connect(server.url(), PASSPHRASE, options).unwrap();
    let mut terms = client.read(vault.get_campaign(id)).unwrap().terms;
    (terms.bonus, terms.bonus_until) = (None, None);

    let pledges = ["designer", "engineer"].map(|who| {
        let call = vault.contribute(id, &address(who), 1_000 * USDC);
        (who, client.prepare(&address(who), call).unwrap())
    });
    let campaigns = ["analyst", "support"].map(|who| {
        let call = vault.create_campaign(&address(who), &terms);
        (who, client.prepare(&address(who), call).unwrap())
    });
    for (who, prepared) in pledges {
        client.submit(&signer(who), prepared).unwrap();
    }
    for (who, prepared) in campaigns {
        let simulated = prepared.value;
        let applied = client.submit(&signer(who), prepared).unwrap();
        assert_eq!(applied.value, simulated);
    }

    assert_eq!(vault.contributions(&client, id).flatten().count(), 2);
    assert_eq!(vault.campaigns(&client).flatten().count(), 3);
}

#[test]
fn more_contributors_than_a_page_or_a_batch_holds_are_listed_and_refunded() {
    const CROWD: usize = 51;
    let home = Home::ready();
    let id = create(&home, "--token XLM");
    let (vault, (_server, client)) = (Vault(home.contract("vault")), home.serve());
    for backer in (0..CROWD).map(|number| signer(&format!("backer{number}"))) {
        client.fund(&backer.address()).unwrap();
        let call = vault.contribute(id.parse().unwrap(), &backer.address(), USDC);
        client.send(&backer, call).unwrap();
    }
    mentions(&home.ok(&format!("vault show {id}")), &["and 31 more"]);
    let listed = show(&home, &id)["contributions"].as_array().unwrap().len();
    assert_eq!(listed, CROWD);
    home.advance("5d");

    let before = client.latest_ledger().unwrap().sequence;
    let pushed = home.ok(&format!("vault refund {id} --all"));

    assert_eq!(pushed, "Refunded 51.00 XLM to 51 contributors.\n");
    assert_eq!(client.latest_ledger().unwrap().sequence, before + 2);
}
