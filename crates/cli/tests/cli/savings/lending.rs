//! The commands against a whole Blend deployment, with borrowers and rewards.

use std::collections::BTreeMap;

use payrill_client::token::Token;
use payrill_client::xdr::{Asset, ScVal};
use payrill_client::{Address, Call, Client, ToVal, asset, change_trust, contract_address, symbol};
use payrill_sandbox::{PASSPHRASE, Server};

use super::blend::published::wasm;
use super::scenes::{assert_says, both_releases, notes};
use super::{holding, number, open, pay};
use crate::fixture::{Home, USDC, address, signer, usdc};

/// What the employer has supplied, besides any savings.
const DEPTH: i128 = 1_000_000 * USDC;

/// Answers every `lastprice` with what it was constructed with.
const PRICE_FEED: &str = r#"(module
  (import "l" "_" (func $put (param i64 i64 i64) (result i64)))
  (import "l" "1" (func $get (param i64 i64) (result i64)))
  (func (export "__constructor") (param $price i64) (result i64)
    (call $put (i64.const 2) (local.get $price) (i64.const 1)))
  (func (export "lastprice") (param i64) (result i64) (call $get (i64.const 2) (i64.const 1)))
  (func (export "decimals") (result i64) (i64.const 0x700000004))
  (@custom "contractenvmetav0" "\00\00\00\00\00\00\00\1c\00\00\00\00"))"#;

macro_rules! values {
    ($($value:expr),*) => { vec![$($value.to_val()),*] };
}

/// A struct of Blend's, from its fields.
macro_rules! record {
    ($($name:ident: $value:expr),+ $(,)?) => {
        BTreeMap::from([$((symbol(stringify!($name)), $value.to_val())),+])
    };
}

/// One USDC pool that is 85% lent, tracked by the oracle, and pays its suppliers BLND.
/// The employer plays every part in it.
struct Blend {
    _server: Server,
    client: Client,
    pool: Address,
    blnd: Asset,
}

impl Blend {
    fn deploy(home: &Home) -> Self {
        let (_server, client) = home.serve();
        let (issuer, me, usdc) = (signer("issuer"), address("employer"), usdc().0);
        let blnd = asset(&format!("BLND:{}", issuer.address())).unwrap();
        let reward = client.deploy_asset(&issuer, &blnd).unwrap();
        client
            .send_classic(&signer("employer"), vec![change_trust(&blnd, i64::MAX)])
            .unwrap();
        client
            .send(&issuer, Token(reward.clone()).mint(&me, 100 * DEPTH))
            .unwrap();
        let mut blend = Self {
            _server,
            client,
            pool: me.clone(),
            blnd,
        };

        let site = |salt: u8| contract_address(PASSPHRASE, &me, [salt; 32]).unwrap();
        let [comet, emitter, backstop, factory, prices] = [1, 2, 3, 4, 5].map(site);
        let deploy = |salt: u8, wasm: &[u8], args| {
            blend
                .client
                .deploy(&signer("employer"), wasm, [salt; 32], args)
                .unwrap()
        };
        deploy(1, &wasm("comet"), Vec::new());
        let (weights, balances) = (
            vec![USDC * 8 / 10, USDC * 2 / 10],
            vec![1_000 * USDC, 25 * USDC],
        );
        blend.call(
            &comet,
            "init",
            values![me, vec![&reward, &usdc], weights, balances, 30_000_i128],
        );
        blend.call(
            &comet,
            "join_pool",
            values![50_000 * USDC, vec![DEPTH, DEPTH], me],
        );
        deploy(2, &wasm("emitter"), Vec::new());
        let handover = Call::<()>::new(&reward, "set_admin", values![emitter]);
        blend.client.send(&issuer, handover).unwrap();
        blend.call(&emitter, "initialize", values![reward, backstop, comet]);
        deploy(
            3,
            &wasm("backstop"),
            values![comet, emitter, reward, usdc, factory, Vec::<u32>::new()],
        );
        let pool_hash = blend.client.upload(&issuer, &wasm("pool")).unwrap();
        deploy(
            4,
            &wasm("pool_factory"),
            values![record!(backstop: backstop, blnd_id: reward, pool_hash: pool_hash)],
        );
        let now = blend.client.latest_ledger().unwrap().time;
        deploy(
            5,
            &wat::parse_str(PRICE_FEED).unwrap(),
            values![record!(price: USDC, timestamp: now)],
        );

        let settings = values![me, "test", [6_u8; 32], prices, 1_000_000_u32, 4_u32, USDC];
        let ScVal::Address(pool) = blend.call(&factory, "deploy", settings) else {
            panic!("the factory returns an address");
        };
        blend.pool = pool.clone();
        for asset in [&reward, &usdc] {
            blend.call(&pool, "queue_set_reserve", values![asset, reserve()]);
            blend.call(&pool, "set_reserve", values![asset]);
        }
        blend.call(&backstop, "deposit", values![me, pool, 50_000 * USDC]);
        blend.call(&pool, "set_status", values![0_u32]);
        blend.submit(Request::Supply, &usdc, DEPTH);
        blend.submit(Request::PostCollateral, &reward, 10 * DEPTH);
        blend.submit(Request::Borrow, &usdc, DEPTH * 85 / 100);

        let distribute =
            || [&emitter, &backstop].map(|part| blend.call(part, "distribute", Vec::new()));
        home.advance("1h");
        distribute();
        blend.call(&backstop, "add_reward", values![pool, ()]);
        let suppliers = record!(res_index: 1_u32, res_type: 1_u32, share: 1_u64);
        blend.call(&pool, "set_emissions_config", values![vec![suppliers]]);
        home.ok(&format!("oracle add {pool}"));
        home.advance("2d");
        distribute();
        blend.call(&pool, "gulp_emissions", Vec::new());
        home.ok("oracle report");
        blend
    }

    #[track_caller]
    fn call(&self, contract: &Address, function: &str, args: Vec<ScVal>) -> ScVal {
        let sent = self
            .client
            .send(&signer("employer"), Call::new(contract, function, args));
        sent.unwrap_or_else(|error| panic!("{function}: {error}"))
            .value
    }

    fn submit(&self, request: Request, asset: &Address, amount: i128) {
        let me = address("employer");
        let request = record!(address: asset, amount: amount, request_type: request as u32);
        self.call(&self.pool, "submit", values![me, me, me, vec![request]]);
    }
}

enum Request {
    Supply = 0,
    Withdraw = 1,
    PostCollateral = 2,
    Borrow = 4,
}

fn reserve() -> BTreeMap<ScVal, ScVal> {
    record!(
        index: 0_u32, decimals: 7_u32, enabled: true, supply_cap: 100 * DEPTH,
        c_factor: 9_000_000_u32, l_factor: 9_000_000_u32,
        util: 8_000_000_u32, max_util: 9_900_000_u32, reactivity: 20_u32,
        r_base: 100_000_u32, r_one: 400_000_u32, r_two: 2_000_000_u32, r_three: 10_000_000_u32,
    )
}

#[test]
#[ignore = "needs Blend's WASM; make test runs it"]
fn savings_earn_in_blend_shun_it_when_it_is_dry_and_lose_sight_of_no_reward() {
    for home in both_releases() {
        let blend = Blend::deploy(&home);
        let pool = &blend.pool;
        let in_blend = || number(&holding(&home)["pools"][0]["value"]).round();
        let account = open(
            &home,
            &format!("--pool {pool} --deposit 10000 --keeper keeper"),
        );
        assert_eq!(in_blend(), 5_000.0);

        // The other lender takes nearly all the cash, while the report is still fresh.
        let cash = home.balance(&pool.to_string());
        blend.submit(Request::Withdraw, &usdc().0, cash - 1_000 * USDC);
        pay(&home, &account, 10_000 * USDC);
        home.ok("keeper --once");
        assert_eq!(in_blend(), 5_000.0);
        match home.json("savings show")["version"].as_str().unwrap() {
            "0.1.0" => assert_says(
                &home.fails("savings deposit 1"),
                "could not pay it back now",
            ),
            _ => assert_says(
                &notes(&home, "savings deposit 1"),
                "could not pay more back now",
            ),
        }
        blend.submit(Request::Supply, &usdc().0, cash);

        home.advance("1d");
        assert!(number(&home.json("savings show")["rewards"][0]["blnd"]) > 0.0);
        for words in ["claim", "close --yes"] {
            let warnings = notes(&home, &format!("savings {words} --to analyst"));
            assert_says(&warnings, "cannot receive BLND, so");
        }
        let trust = change_trust(&blend.blnd, i64::MAX);
        blend
            .client
            .send_classic(&signer("analyst"), vec![trust])
            .unwrap();
        assert_says(
            &home.ok(&format!("savings claim --account {account} --to analyst")),
            " BLND to",
        );
        assert_eq!(home.json("savings show")["rewards"], serde_json::json!([]));
    }
}
