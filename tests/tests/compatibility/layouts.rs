//! Every entry that a fixed history leaves in each contract's storage. Deployed
//! contracts keep such entries for good, and the verifier decodes them.

use payrill_testkit::{
    asset::{Asset, TOKEN},
    ledger::{self, DAY, GENESIS},
};
use payrill_wasm::{account, demo_pool, factory, oracle, salary, streaming, vault};
use soroban_sdk::{
    Address, BytesN, Env, String as Text,
    testutils::Address as _,
    vec,
    xdr::{ContractDataDurability, LedgerEntryData, ScAddress, ScMap, ScVal},
};

use crate::promises::{Promises, assert_kept, joined};

#[test]
fn streams_are_stored_as_released() {
    let mut s = Scene::new();
    let [owner, sender, receiver, other] =
        ["owner", "sender", "receiver", "other"].map(|name| s.person(name));
    let (env, token) = (&s.env, &s.usdc.address);
    let contract = env.register(streaming::WASM, (&owner, token, vec![env, token.clone()]));
    let streams = streaming::Client::new(env, &contract);

    let tier = streaming::FeeTier {
        min_amount: 0,
        max_amount: 10,
        fee_bps: 200,
    };
    let fees = streaming::FeeConfig {
        stream_token_fee: 100,
        fee_tiers: vec![env, tier],
        ..streams.get_config().fees
    };
    streams.set_tenant_config(&sender, &fees);
    streams.set_split(
        &receiver,
        token,
        &Some(streaming::Split {
            to: other.clone(),
            share_bps: 2_000,
        }),
    );
    s.usdc.freeze(&owner);
    let terms = streaming::Terms {
        token: token.clone(),
        payroll_run_id: s.text("june"),
        sender_id: s.text("employer"),
        start_now: true,
        start_time: 0,
        duration: 30 * DAY,
        accrual_frequency: 60,
        cliff_percentage: 500,
        cliff_time: GENESIS + DAY,
        pausable: true,
        cancelable_by_sender: true,
        cancelable_by_recipient: false,
        transferable_by_sender: true,
        transferable_by_recipient: false,
        automatic_withdrawal: true,
        auto_topup: false,
    };
    let [replaced, cancelled] =
        [("first", 10 * TOKEN), ("second", 0)].map(|(id, initial_buffer_amount)| {
            let payee = streaming::Payee {
                receiver: receiver.clone(),
                receiver_id: s.text(id),
                amount: 300 * TOKEN,
                initial_buffer_amount,
            };
            streams.create_stream(&sender, &terms, &payee)
        });
    for _ in 0..3 {
        ledger::advance(env, 2 * DAY);
        streams.pause_resume_stream(&sender, &replaced);
    }
    streams.change_recipient(&sender, &replaced, &other);
    streams.cancel_stream(&sender, &cancelled);

    s.assert_layout("streaming", &contract);
}

#[test]
fn salaries_are_stored_as_released() {
    use salary::{Change, When};
    let mut s = Scene::new();
    let [employer, manager, first, second] =
        ["employer", "manager", "first", "second"].map(|name| s.person(name));
    let (env, token, id) = (&s.env, &s.usdc.address, s.text("ana"));
    let contract = env.register(salary::WASM, ());
    let salaries = salary::Client::new(env, &contract);

    let on = |day| When::At(GENESIS + day * DAY);
    let hires = vec![
        env,
        Change::Hire(id.clone(), first.clone(), 300 * TOKEN, When::Now),
        Change::Amount(id.clone(), 400 * TOKEN, on(20)),
        Change::Hire(s.text("ben"), second.clone(), 100 * TOKEN, on(5)),
    ];
    let period = salary::Period::Month;
    let team = salaries.open_team(&employer, &s.text("staff"), token, &period, &hires);
    salaries.set_manager(&team, &Some(manager.clone()));
    salaries.set_runway(&team, &(30 * DAY));
    salaries.fund(&employer, &team, &(50 * TOKEN));
    ledger::advance(env, 10 * DAY);

    let splits = vec![
        env,
        salary::Split {
            to: second.clone(),
            share_bps: 2_000,
        },
    ];
    salaries.set_payout(
        &first,
        token,
        &salary::Payout {
            splits,
            pushable: true,
        },
    );
    salaries.withdraw(&first, &team, &id, &None);
    salaries.move_pay(&first, &team, &id, &manager);
    let credit = Change::Credit(id.clone(), 7 * TOKEN, s.text("june"));
    salaries.change(
        &employer,
        &team,
        &vec![env, credit, Change::Redirect(id.clone(), second)],
    );
    let absences = vec![
        env,
        Change::Leave(id.clone(), on(12)),
        Change::Return(id.clone(), on(14)),
        Change::End(id, on(40)),
    ];
    salaries.change(&manager, &team, &absences);

    s.assert_layout("salary", &contract);
}

#[test]
fn campaigns_are_stored_as_released() {
    let mut s = Scene::new();
    let [creator, beneficiary, first, second] =
        ["creator", "beneficiary", "first", "second"].map(|name| s.person(name));
    let env = &s.env;
    let contract = env.register(vault::WASM, ());
    let vault = vault::Client::new(env, &contract);

    let milestone = |day, share_bps| vault::Milestone {
        release_at: GENESIS + day * DAY,
        share_bps,
    };
    let terms = vault::Terms {
        title: s.text("A roof"),
        description: s.text("For the school"),
        token: s.usdc.address.clone(),
        target: 100 * TOKEN,
        deadline: GENESIS + 10 * DAY,
        claim_window: 30 * DAY,
        beneficiary: Some(beneficiary),
        min_pledge: Some(TOKEN),
        max_per_contributor: Some(90 * TOKEN),
        hard_cap: Some(200 * TOKEN),
        milestones: vec![env, milestone(10, 2_500), milestone(20, 7_500)],
        bonus: Some(5 * TOKEN),
        bonus_until: Some(GENESIS + 2 * DAY),
    };
    let id = vault.create_campaign(&creator, &terms);
    vault.contribute(&id, &first, &(80 * TOKEN));
    vault.contribute(&id, &second, &(40 * TOKEN));
    ledger::advance(env, 10 * DAY);
    vault.claim(&id);
    vault.vote_to_stop(&id, &first);
    s.usdc.freeze(&second);
    vault.refund_batch(&id, &vec![env, first, second]);

    s.assert_layout("vault", &contract);
}

#[test]
fn savings_are_stored_as_released() {
    let mut s = Scene::new();
    let [admin, reporter, saver, keeper] =
        ["admin", "reporter", "saver", "keeper"].map(|name| s.person(name));
    let (env, asset) = (&s.env.clone(), s.usdc.address.clone());
    let address = env.register(demo_pool::WASM, (&asset, 0_u32));
    let pool = oracle::Pool {
        address: address.clone(),
        asset: asset.clone(),
        kind: oracle::PoolKind::Sep56,
    };
    let oracle = env.register(
        oracle::WASM,
        (&admin, vec![env, reporter.clone()], 1_u32, vec![env, pool]),
    );
    let oracle = oracle::Client::new(env, &oracle);
    let metrics = oracle::Metrics {
        apr: 500,
        tvl: 10_000 * TOKEN,
        liquidity_distribution: 9_000,
        risk_score: 20,
    };
    let pool_id = oracle.list_tracked_pools().first_unchecked();
    oracle.update_pool_metrics(&reporter, &vec![env, oracle::Report { pool_id, metrics }]);

    let code: BytesN<32> = env.deployer().upload_contract_wasm(account::WASM);
    let factory = factory::Client::new(
        env,
        &env.register(factory::WASM, (&admin, &oracle.address, &code)),
    );
    let pool = factory::Pool {
        address: address.clone(),
        asset: asset.clone(),
        kind: factory::PoolKind::Sep56,
    };
    let deposit = factory::Deposit {
        asset,
        amount: 100 * TOKEN,
    };
    let account =
        factory.create_savings_account(&saver, &50, &0, &code, &vec![env, pool], &Some(deposit));
    account::Client::new(env, &account).set_keeper(&Some(keeper));

    // The code's hash changes with every build, and is no part of the layout.
    s.names.push((
        ScVal::Bytes(code.to_array().to_vec().try_into().unwrap()),
        "code",
    ));
    s.name(&address, "pool");
    let contracts = [
        ("oracle", &oracle.address),
        ("factory", &factory.address),
        ("account", &account),
    ];
    for (name, contract) in contracts {
        s.name(contract, name);
    }
    for (name, contract) in contracts {
        s.assert_layout(name, contract);
    }
}

struct Scene {
    env: Env,
    usdc: Asset,
    /// Shown in place of these values.
    names: Vec<(ScVal, &'static str)>,
}

impl Scene {
    fn new() -> Self {
        let env = ledger::mainnet();
        let usdc = Asset::issue(&env);
        let names = std::vec![(ScVal::from(&usdc.address), "usdc")];
        Self { env, usdc, names }
    }

    fn name(&mut self, address: &Address, name: &'static str) {
        self.names.push((address.into(), name));
    }

    fn person(&mut self, name: &'static str) -> Address {
        let person = Address::generate(&self.env);
        self.usdc.mint(&person, 1_000 * TOKEN);
        self.name(&person, name);
        person
    }

    fn text(&self, text: &str) -> Text {
        Text::from_str(&self.env, text)
    }

    #[track_caller]
    fn assert_layout(&self, name: &str, contract: &Address) {
        let mut lines = Promises::new();
        for (_, (entry, _)) in self.env.to_ledger_snapshot().ledger_entries {
            let LedgerEntryData::ContractData(data) = entry.data else {
                continue;
            };
            if data.contract != ScAddress::from(contract) {
                continue;
            }
            let mut note = |storage: &str, key: &ScVal, value: &ScVal| {
                lines.insert(format!(
                    "{storage} {} = {}",
                    self.show(key),
                    self.show(value)
                ));
            };
            match (&data.val, data.durability) {
                (ScVal::ContractInstance(instance), _) => {
                    for item in instance
                        .storage
                        .iter()
                        .flat_map(|ScMap(items)| items.iter())
                    {
                        note("instance", &item.key, &item.val);
                    }
                }
                (value, ContractDataDurability::Persistent) => note("persistent", &data.key, value),
                (value, ContractDataDurability::Temporary) => note("temporary", &data.key, value),
            }
        }
        assert_kept(&format!("{name}.layout"), &lines);
    }

    fn show(&self, value: &ScVal) -> String {
        if let Some((_, name)) = self.names.iter().find(|(known, _)| known == value) {
            return format!("@{name}");
        }
        match value {
            ScVal::Vec(Some(items)) => format!("[{}]", joined(items, |item| self.show(item))),
            ScVal::Map(Some(items)) => {
                format!(
                    "{{{}}}",
                    joined(items, |item| format!(
                        "{}: {}",
                        self.show(&item.key),
                        self.show(&item.val)
                    ))
                )
            }
            ScVal::Symbol(symbol) => symbol.0.to_string(),
            ScVal::String(text) => format!("\"{}\"", text.0),
            ScVal::Bytes(bytes) => format!("0x{}", hex::encode(bytes)),
            ScVal::I128(number) => format!("I128({})", i128::from(number)),
            other => format!("{other:?}"),
        }
    }
}
