//! A campaign for 50,000 tokens over 30 days, with pledges of one token.

use payrill_testkit::{
    asset::{Asset, TOKEN, classic_account},
    ledger::{DAY, GENESIS, advance_to, carry_over, mainnet, reload},
    meter::{Cost, largest_batch},
};
use payrill_wasm::vault::{Client, Milestone, Terms, WASM};
use soroban_sdk::{
    Address, Env, IntoVal, String, Val, Vec,
    testutils::{Address as _, EnvTestConfig, Snapshot},
    token::{StellarAssetClient, TokenClient},
    xdr::ScAddress,
};

use crate::report::Report;

const TARGET: i128 = 50_000 * TOKEN;
const DEADLINE: u64 = GENESIS + 30 * DAY;
const CROWD: u32 = 10_000;
const MAX_BATCH: u32 = 48;

pub fn measure(report: &mut Report) {
    report.section("vault", WASM);
    let alone = Scene::new(|_| {}).pledge_and_refund(0);
    let crowded = Scene::new(|_| {}).pledge_and_refund(CROWD - 1);
    let names = ["first pledge", "repeat pledge", "refund"];
    let mut growth: f64 = 0.0;
    for (name, (alone, crowded)) in names.iter().zip(alone.iter().zip(crowded)) {
        report.call(&format!("{name}, 1 contributor"), *alone);
        report.call(&format!("{name}, 10,000 contributors"), crowded);
        growth = growth.max((crowded.fee as f64 / alone.fee as f64 - 1.0).abs());
    }
    let own = own_pledge();
    report.call("repeat pledge by the transaction's source", own);
    let (batch, cost) = largest_batch(MAX_BATCH, refund_batch);
    report.call(&format!("refund_batch of {batch}"), cost);
    plain_campaign(report);
    campaign_with_everything(report);

    report.at_most("vault_pledge_fee", alone[1].fee, 25_000);
    report.at_most("vault_pledge_fee_as_source", own.fee, 22_000);
    let percent = (growth * 10_000.0).ceil() / 100.0;
    report.at_most("vault_fee_growth_percent", percent, 5.0);
    report.at_least("vault_refund_batch_max", batch, 45);
}

fn plain_campaign(report: &mut Report) {
    let s = Scene::new(|_| {});
    let (vault, id) = (&s.vault, &s.id);
    report.call("create_campaign", s.creation);
    let backer = s.backer(TARGET + TOKEN);
    let cost = s.cost(vault.withdraw_pledge(id, &backer, &TOKEN));
    report.call("withdraw_pledge", cost);
    advance_to(&s.env, DEADLINE);
    report.call("claim", s.cost(vault.claim(id)));
    vault.bump_campaign_ttl(id, &Vec::new(&s.env));
    report.call("bump_campaign_ttl by 30 days", s.cost(()));
    vault.bump_contract_ttl();
    // The meter leaves out the network's discount on code, which pays a third of this.
    report.call("bump_contract_ttl by 30 days, undiscounted", s.cost(()));
}

fn campaign_with_everything(report: &mut Report) {
    let everything = |terms: &mut Terms| {
        (terms.min_pledge, terms.hard_cap) = (Some(TOKEN), Some(2 * TARGET));
        terms.max_per_contributor = Some(TARGET);
        (terms.bonus, terms.bonus_until) = (Some(500 * TOKEN), Some(GENESIS + DAY));
        terms.milestones.extend((0..4).map(|month| Milestone {
            release_at: DEADLINE + month * 30 * DAY,
            share_bps: 2_500,
        }));
    };
    let s = Scene::new(everything);
    let (vault, id) = (&s.vault, &s.id);
    report.call("create_campaign, caps, bonus and 4 milestones", s.creation);
    let backer = s.backer(TARGET);
    advance_to(&s.env, DEADLINE);
    report.call("claim, with the bonus", s.cost(vault.claim(id)));
    report.call("vote_to_stop", s.cost(vault.vote_to_stop(id, &backer)));
    report.call("refund, pro rata", s.cost(vault.refund(id, &backer)));

    let s = Scene::new(everything);
    s.vault.cancel(&s.id);
    report.call("cancel", s.cost(()));
    report.call("return_bonus", s.cost(s.vault.return_bonus(&s.id)));
}

/// A pledge as a wallet sends it: the transaction's own signature needs no nonce.
fn own_pledge() -> Cost {
    let s = Scene::new(|_| {});
    let account = classic_account(&s.env);
    s.asset.trust(&account, i64::MAX);
    s.asset.mint(&account, 2 * TOKEN);
    let ScAddress::Account(source) = (&account).into() else {
        unreachable!("a classic account");
    };
    s.env.host().set_source_account(source).unwrap();
    s.vault.contribute(&s.id, &account, &TOKEN);
    s.cost(s.vault.contribute(&s.id, &account, &TOKEN))
}

fn refund_batch(size: u32) -> Cost {
    let s = Scene::new(|_| {});
    let backers = Vec::from_iter(&s.env, (0..size).map(|_| s.backer(TOKEN)));
    advance_to(&s.env, DEADLINE);
    s.env.cost_estimate().disable_resource_limits();
    s.cost(s.vault.refund_batch(&s.id, &backers))
}

struct Scene {
    env: Env,
    vault: Client<'static>,
    asset: Asset,
    id: u64,
    creation: Cost,
}

impl Scene {
    /// A new campaign, in a vault that holds a pledge to an earlier one.
    fn new(change: impl FnOnce(&mut Terms)) -> Self {
        let env = mainnet();
        let vault = Client::new(&env, &env.register(WASM, ()));
        let asset = Asset::issue(&env);
        let mut terms = terms(&env, &asset.address);
        let earlier = vault.create_campaign(&Address::generate(&env), &terms);
        vault.contribute(&earlier, &asset.holder(TOKEN), &TOKEN);

        change(&mut terms);
        let id = vault.create_campaign(&asset.holder(TARGET), &terms);
        let creation = Cost::of(&env, id);
        Self {
            env,
            vault,
            asset,
            id,
            creation,
        }
    }

    fn backer(&self, amount: i128) -> Address {
        let backer = self.asset.holder(amount + TOKEN);
        self.vault.contribute(&self.id, &backer, &amount);
        backer
    }

    fn cost(&self, returned: impl IntoVal<Env, Val>) -> Cost {
        Cost::of(&self.env, returned)
    }

    /// A first pledge, a repeat and a refund by one who comes after `others`.
    fn pledge_and_refund(&self, others: u32) -> [Cost; 3] {
        let backer = self.asset.holder(3 * TOKEN);
        let env = load(self.after_pledges_by(others));
        let (vault, backer) = (self.vault_in(&env), carry_over(&env, &backer));
        // The meter takes an entry that a new host has yet to load for a new one.
        assert_eq!(vault.get_campaign(&self.id).contributors, others);
        let token = TokenClient::new(&env, &carry_over(&env, &self.asset.address));
        assert_eq!(token.balance(&backer), 3 * TOKEN);
        assert_eq!(
            token.balance(&vault.address),
            i128::from(others + 1) * TOKEN
        );

        let pledge = || Cost::of(&env, vault.contribute(&self.id, &backer, &TOKEN));
        let (first, repeat) = (pledge(), pledge());
        advance_to(&env, DEADLINE);
        let refund = Cost::of(&env, vault.refund(&self.id, &backer));
        [first, repeat, refund]
    }

    /// The ledger after `count` new contributors have each made a real pledge.
    ///
    /// The test host slows with every entry that it holds, so the newcomers'
    /// entries are set aside between rounds and put back at the end.
    fn after_pledges_by(&self, count: u32) -> Snapshot {
        const ROUND: u32 = 10;
        let mut snapshot = reload(&self.env).to_snapshot();
        let shared = snapshot.ledger.ledger_entries.len();
        let mut set_aside = std::vec::Vec::new();
        for done in (0..count).step_by(ROUND as usize) {
            let env = load(snapshot);
            let vault = self.vault_in(&env);
            let issuer = StellarAssetClient::new(&env, &carry_over(&env, &self.asset.address));
            for _ in 0..ROUND.min(count - done) {
                let backer = Address::generate(&env);
                issuer.mint(&backer, &TOKEN);
                vault.contribute(&self.id, &backer, &TOKEN);
            }
            snapshot = env.to_snapshot();
            set_aside.extend(snapshot.ledger.ledger_entries.split_off(shared));
        }
        snapshot.ledger.ledger_entries.extend(set_aside);
        snapshot
    }

    fn vault_in(&self, env: &Env) -> Client<'static> {
        Client::new(env, &carry_over(env, &self.vault.address))
    }
}

fn load(snapshot: Snapshot) -> Env {
    let mut env = Env::from_snapshot(snapshot);
    env.set_config(EnvTestConfig {
        capture_snapshot_at_drop: false,
    });
    reload(&env)
}

fn terms(env: &Env, token: &Address) -> Terms {
    Terms {
        title: String::from_str(env, "A roof for the school"),
        description: String::from_str(env, "Tiles and labour, before the rains."),
        token: token.clone(),
        target: TARGET,
        deadline: DEADLINE,
        claim_window: 30 * DAY,
        beneficiary: None,
        min_pledge: None,
        max_per_contributor: None,
        hard_cap: None,
        milestones: Vec::new(env),
        bonus: None,
        bonus_until: None,
    }
}
