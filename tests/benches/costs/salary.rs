//! Salaries of 5,000 tokens a month, with ids of eight bytes. Every party is an
//! account with a trustline, and whoever signs is the transaction's source.

use std::ops::Range;

use payrill_testkit::{
    asset::{Asset, TOKEN, classic_account},
    ledger::{DAY, GENESIS, advance, advance_to, carry_over, mainnet, reload},
    meter::{Cost, largest_batch},
};
use payrill_wasm::salary::{Change, Client, Payee, Period, WASM, When};
use soroban_sdk::{
    Address, Env, IntoVal, String, Val, Vec, token::TokenClient, vec, xdr::ScAddress,
};

use crate::report::Report;

const SALARY: i128 = 5_000 * TOKEN;
const BATCH: u32 = 160;
const PAGE: u32 = 100;

pub fn measure(report: &mut Report) {
    report.section("salary", WASM);
    let (alone, crowded) = (month(1), month(10_000));
    let mut growth: f64 = 0.0;
    for (name, (alone, crowded)) in ["fund", "withdraw", "raise"]
        .iter()
        .zip(alone.iter().zip(crowded))
    {
        report.call(&format!("{name}, 1 person"), *alone);
        report.call(&format!("{name}, 10,000 people"), crowded);
        growth = growth.max(crowded.fee as f64 / alone.fee as f64 - 1.0);
    }
    let (hires, cost) = largest_batch(200, enrol_batch);
    report.call(&format!("hire {hires}"), cost);
    let (pushes, cost) = largest_batch(50, push_batch);
    report.call(&format!("push to {pushes}"), cost);
    with_pending_dates(report);

    report.at_most("salary_fund_fee", crowded[0].fee, 30_000);
    report.at_most("salary_year_fee", year(1_000), 1_400_000);
    report.at_least("salary_enrol_batch_max", hires, 190);
    let percent = (growth * 10_000.0).ceil() / 100.0;
    report.at_most("salary_fee_growth_percent", percent, 5.0);
}

/// The second month's funding, a withdrawal and a raise.
fn month(people: u32) -> [Cost; 3] {
    let (s, _) = Scene::new().staffed(people);
    s.fund();
    advance(&s.env, 30 * DAY);
    [s.fund(), s.withdraw(), s.raise()]
}

/// One person's twelve withdrawals, and their share of hiring, funding and 365 days of rent.
fn year(people: u32) -> i64 {
    let (mut s, mut shared) = Scene::new().staffed(people);
    let mut own = 0;
    shared += s.fund().fee;
    for month in 1..=12 {
        // Entries start with 120 days, and the last renewal takes them to day 365.
        let renewal = [(4, 100), (7, 200), (9, 245)]
            .into_iter()
            .find(|&(due, _)| due == month);
        if let Some((_, day)) = renewal {
            advance_to(&s.env, GENESIS + day * DAY);
            s.salary.bump_contract_ttl();
            for from in (0..people).step_by(PAGE as usize) {
                s = s.reloaded();
                s.salary.get_people(&s.team, &from, &PAGE);
                s.salary.bump_team_ttl(&s.team, &from, &PAGE);
                shared += s.cost(()).fee;
            }
            s = s.reloaded();
        }
        advance_to(&s.env, GENESIS + month * 30 * DAY);
        shared += s.fund().fee;
        own += s.withdraw().fee;
    }
    own + shared / i64::from(people)
}

fn enrol_batch(size: u32) -> Cost {
    let s = Scene::new();
    s.env.cost_estimate().disable_resource_limits();
    s.hire(0..size, |_| When::Now)
}

fn push_batch(size: u32) -> Cost {
    let s = Scene::new();
    let (mut payees, mut changes) = (Vec::new(&s.env), Vec::new(&s.env));
    let asset = Asset::issue(&s.env);
    for number in 0..size {
        let (id, receiver) = (s.id(number), account(&s.env, &asset));
        changes.push_back(Change::Hire(
            id.clone(),
            receiver.clone(),
            SALARY,
            When::Now,
        ));
        changes.push_back(Change::End(id.clone(), When::At(GENESIS + DAY)));
        payees.push_back(Payee { id, receiver });
    }
    let (employer, name) = (asset.holder(100 * SALARY), s.id(0));
    let team = s
        .salary
        .open_team(&employer, &name, &asset.address, &Period::Month, &changes);
    s.salary.fund(&employer, &team, &(100 * SALARY));
    advance(&s.env, DAY);
    s.env.cost_estimate().disable_resource_limits();
    s.cost(s.salary.push(&team, &payees, &When::Now))
}

/// What grows with the dates on which changes are pending, at their limit.
fn with_pending_dates(report: &mut Report) {
    let mut s = Scene::new();
    s.hire(0..1, |_| When::Now);
    for first in (1..=1_000).step_by(125) {
        s = s.reloaded();
        s.hire(first..first + 125, |number| {
            When::At(GENESIS + u64::from(number + 1) * DAY)
        });
    }
    s = s.reloaded();
    s.fund();
    advance(&s.env, DAY);
    report.call("fund, 1,000 dates pending", s.fund());
    report.call("withdraw, 1,000 dates pending", s.withdraw());
    report.call("raise, 1,000 dates pending", s.raise());
}

struct Scene {
    env: Env,
    salary: Client<'static>,
    token: Address,
    employer: Address,
    /// Receives for everyone.
    receiver: Address,
    team: u64,
}

impl Scene {
    /// An empty team, in a contract that already holds some of its token.
    fn new() -> Self {
        let env = mainnet();
        let salary = Client::new(&env, &env.register(WASM, ()));
        let asset = Asset::issue(&env);
        let (employer, receiver) = (account(&env, &asset), account(&env, &asset));
        asset.mint(&employer, 200_000 * SALARY);
        asset.mint(&salary.address, TOKEN);
        let (name, none) = (String::from_str(&env, "default"), Vec::new(&env));
        let team = salary.open_team(&employer, &name, &asset.address, &Period::Month, &none);
        Self {
            env,
            salary,
            token: asset.address,
            employer,
            receiver,
            team,
        }
    }

    /// Hires people a batch to a ledger, and returns what it cost.
    fn staffed(mut self, people: u32) -> (Self, i64) {
        let mut fees = 0;
        for first in (0..people).step_by(BATCH as usize) {
            fees += self
                .hire(first..people.min(first + BATCH), |_| When::Now)
                .fee;
            advance(&self.env, 5);
            self = self.reloaded();
        }
        (self, fees)
    }

    fn reloaded(&self) -> Self {
        let env = reload(&self.env);
        let s = Self {
            salary: Client::new(&env, &carry_over(&env, &self.salary.address)),
            token: carry_over(&env, &self.token),
            employer: carry_over(&env, &self.employer),
            receiver: carry_over(&env, &self.receiver),
            team: self.team,
            env,
        };
        // The meter takes an entry that a new host has yet to load for a new one.
        s.salary.get_teams(&s.employer);
        let last = s.salary.get_team(&s.team).people - 1;
        for place in [0, last] {
            s.salary.get_people(&s.team, &place, &1);
        }
        for holder in [&s.employer, &s.receiver, &s.salary.address] {
            TokenClient::new(&s.env, &s.token).balance(holder);
        }
        s
    }

    fn id(&self, number: u32) -> String {
        String::from_str(&self.env, &format!("E-{number:06}"))
    }

    fn hire(&self, numbers: Range<u32>, when: fn(u32) -> When) -> Cost {
        let hire =
            |number| Change::Hire(self.id(number), self.receiver.clone(), SALARY, when(number));
        self.change(Vec::from_iter(&self.env, numbers.map(hire)))
    }

    fn raise(&self) -> Cost {
        self.change(vec![
            &self.env,
            Change::Amount(self.id(0), 2 * SALARY, When::Now),
        ])
    }

    fn change(&self, changes: Vec<Change>) -> Cost {
        self.salary
            .change(self.source(&self.employer), &self.team, &changes);
        self.cost(())
    }

    fn fund(&self) -> Cost {
        let amount = self.salary.get_team(&self.team).cost;
        self.salary
            .fund(self.source(&self.employer), &self.team, &amount);
        self.cost(())
    }

    fn withdraw(&self) -> Cost {
        let receiver = self.source(&self.receiver);
        let paid = self
            .salary
            .withdraw(receiver, &self.team, &self.id(0), &None);
        assert!(paid > 0);
        self.cost(paid)
    }

    fn source<'a>(&self, account: &'a Address) -> &'a Address {
        let ScAddress::Account(id) = account.into() else {
            unreachable!("a classic account");
        };
        self.env.host().set_source_account(id).unwrap();
        account
    }

    fn cost(&self, returned: impl IntoVal<Env, Val>) -> Cost {
        Cost::of(&self.env, returned)
    }
}

fn account(env: &Env, asset: &Asset) -> Address {
    let account = classic_account(env);
    asset.trust(&account, i64::MAX);
    account
}
