use payrill_client::savings::Factory;

use crate::fixture::{Home, signer};

#[test]
fn creations_simulated_on_one_ledger_all_apply() {
    let home = Home::ready();
    let (_server, client) = home.serve();
    let factory = Factory(home.contract("factory"));
    let code = client.read(factory.latest_code()).unwrap();
    let prepared = ["analyst", "designer", "engineer"].map(signer).map(|user| {
        let create = factory.create_savings_account(&user.address(), 50, 0, &code, &[], None);
        (client.prepare(&user.address(), create).unwrap(), user)
    });
    let before = client.latest_ledger().unwrap().sequence;
    for (creation, user) in prepared {
        client.submit(&user, creation).unwrap();
    }
    // Each transaction closes a ledger, so one that failed and was sent again would show.
    assert_eq!(client.latest_ledger().unwrap().sequence, before + 3);
    assert_eq!(
        client.read(factory.list_accounts(None, 100)).unwrap().len(),
        3
    );
}
