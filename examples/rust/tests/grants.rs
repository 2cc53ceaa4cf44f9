//! Tests the treasury against the shipped streaming contract, with Rust alone.

use payrill_example_grants::{Grants, GrantsClient};
use payrill_wasm::streaming;
use soroban_sdk::{
    Address, Env, String,
    testutils::{Address as _, EnvTestConfig, Ledger},
    token::{StellarAssetClient, TokenClient},
    vec,
};

const DAY: u64 = 86_400;

#[test]
fn a_grant_streams_until_the_board_revokes_it() {
    let env = Env::new_with_config(EnvTestConfig {
        capture_snapshot_at_drop: false,
    });
    // This mocks people's signatures only. The treasury must still authorise its own transfer.
    env.mock_all_auths();
    let [owner, board, project] = [(); 3].map(|()| Address::generate(&env));
    let [usdc, xlm] = [(); 2].map(|()| {
        env.register_stellar_asset_contract_v2(owner.clone())
            .address()
    });

    let payrill = env.register(streaming::WASM, (&owner, &xlm, vec![&env, usdc.clone()]));
    let streams = streaming::Client::new(&env, &payrill);
    let grants = GrantsClient::new(&env, &env.register(Grants, (&board, &payrill, &usdc)));
    StellarAssetClient::new(&env, &usdc).mint(&grants.address, &1_000);

    let grant = grants.award(&String::from_str(&env, "library"), &project, &1_000);
    env.ledger().set_timestamp(25 * DAY);
    assert_eq!(streams.withdraw_stream(&project, &grant, &None), 250);
    assert_eq!(
        streams.try_cancel_stream(&project, &grant),
        Err(Ok(streaming::Error::NotAllowed))
    );

    env.ledger().set_timestamp(40 * DAY);
    grants.revoke(&grant);
    let token = TokenClient::new(&env, &usdc);
    assert_eq!(
        (token.balance(&project), token.balance(&grants.address)),
        (400, 600)
    );
}
