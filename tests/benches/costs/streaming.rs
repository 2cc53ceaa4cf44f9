use payrill_testkit::{
    asset::{Asset, TOKEN, classic_account},
    ledger::{self, DAY},
    meter::{Cost, largest_batch},
};
use payrill_wasm::streaming::{Batch, Client, FeeConfig, Outcome, Payee, Split, Terms, WASM};
use soroban_sdk::{
    Address, BytesN, Env, String, Vec,
    testutils::Address as _,
    token::{StellarAssetClient, TokenClient},
    vec,
    xdr::ScAddress,
};

use crate::report::Report;

const SALARY: i128 = 5_000 * TOKEN;
const TERM: u64 = 30 * DAY;
const RUN: &str = "october-payroll-2026";

pub fn measure(report: &mut Report) {
    report.section("streaming", WASM);
    report.call("a token transfer alone, for comparison", bare_transfer());

    let [create, withdraw, cancel] = life_of_a_stream(&Payroll::new());
    report.call("create_stream", create);
    report.call("withdraw_stream", withdraw);
    report.call("cancel_stream", cancel);
    withdrawal_by_the_source_account(report);
    other_calls(report);

    let (created, create_batch) = largest_batch(200, create_many);
    report.call(
        &format!("create_multiple_streams of {created}"),
        create_batch,
    );
    let (paid, pay_batch) = largest_batch(100, pay_many);
    report.call(&format!("withdraw_all_streams of {paid}"), pay_batch);

    let crowded = life_of_a_stream(&Payroll::new().holding(10_000));
    for (call, cost) in ["create_stream", "withdraw_stream", "cancel_stream"]
        .iter()
        .zip(crowded)
    {
        report.call(&format!("{call} among 10,000"), cost);
    }
    let growth = [create, withdraw, cancel]
        .iter()
        .zip(crowded)
        .map(|(alone, crowded)| crowded.fee - alone.fee)
        .max();

    report.at_least("create_batch_max", created, 190);
    report.at_most(
        "create_batch_fee_per_stream",
        create_batch.fee / i64::from(created),
        410_000,
    );
    report.at_most("create_fee", create.fee, 1_100_000);
    report.at_most("withdraw_fee", withdraw.fee, 20_500);
    report.at_most("withdraw_instructions", withdraw.instructions, 1_100_000);
    report.at_most("cancel_fee", cancel.fee, 26_500);
    report.at_least("withdraw_batch_max", paid, 50);
    report.at_most("streaming_wasm_bytes", WASM.len(), 64_000);
    report.at_most("streaming_fee_growth_at_10000", growth.unwrap(), 20);
}

/// Create, withdraw at a third of the term, and cancel at half.
fn life_of_a_stream(p: &Payroll) -> [Cost; 3] {
    let payee = p.payee(1);
    let id = p.contract.create_stream(&p.sender, &p.terms(RUN), &payee);
    let create = p.cost(id.clone());
    ledger::advance(&p.env, TERM / 3);
    let withdraw = p.cost(p.contract.withdraw_stream(&payee.receiver, &id, &None));
    ledger::advance(&p.env, TERM / 6);
    p.contract.cancel_stream(&p.sender, &id);
    [create, withdraw, p.cost(())]
}

/// A transaction's own source account signs without a nonce, so writes one entry
/// fewer. Here that account is the keeper, and the receiver's balance is as above.
fn withdrawal_by_the_source_account(report: &Report) {
    let p = Payroll::new();
    let source = classic_account(&p.env);
    let ScAddress::Account(account) = (&source).into() else {
        unreachable!("a classic account")
    };
    p.contract.set_fee_config(&FeeConfig {
        withdraw_account: source.clone(),
        ..p.contract.get_config().fees
    });
    let terms = Terms {
        automatic_withdrawal: true,
        ..p.terms(RUN)
    };
    let id = p.contract.create_stream(&p.sender, &terms, &p.payee(1));
    ledger::advance(&p.env, TERM / 3);
    p.env.host().set_source_account(account).unwrap();
    report.call(
        "withdraw_stream by the transaction's source",
        p.cost(p.contract.withdraw_stream(&source, &id, &None)),
    );
}

fn other_calls(report: &Report) {
    let p = Payroll::new();
    let terms = Terms {
        auto_topup: true,
        transferable_by_sender: true,
        ..p.terms(RUN)
    };
    let payee = Payee {
        initial_buffer_amount: SALARY / 2,
        ..p.payee(1)
    };
    let (savings, successor) = (p.person(), p.person());
    let id = p.contract.create_stream(&p.sender, &terms, &payee);
    let until = p.env.ledger().max_live_until_ledger();
    TokenClient::new(&p.env, &p.token).approve(&p.sender, &p.contract.address, &SALARY, &until);
    ledger::advance(&p.env, TERM / 3);

    report.call(
        "topup_stream",
        p.cost(p.contract.topup_stream(&p.sender, &id, &TOKEN)),
    );
    report.call(
        "trigger_topup",
        p.cost(p.contract.trigger_topup(&id, &None)),
    );
    p.contract.pause_stream(&p.sender, &id);
    report.call("pause_stream", p.cost(()));
    p.contract.resume_stream(&p.sender, &id);
    report.call("resume_stream", p.cost(()));
    p.contract.set_split(
        &payee.receiver,
        &p.token,
        &Some(Split {
            to: savings,
            share_bps: 2_000,
        }),
    );
    report.call("set_split", p.cost(()));
    let paid = p.contract.withdraw_stream(&payee.receiver, &id, &None);
    report.call("withdraw_stream with a split", p.cost(paid));
    ledger::advance(&p.env, DAY);
    p.contract.change_recipient(&p.sender, &id, &successor);
    report.call("change_recipient with a split", p.cost(()));
    let outcomes = p
        .contract
        .cancel_without_payout(&p.sender, &vec![&p.env, id]);
    report.call("cancel_without_payout", p.cost(outcomes));
}

fn bare_transfer() -> Cost {
    let p = Payroll::new();
    TokenClient::new(&p.env, &p.token).transfer(&p.sender, p.person(), &SALARY);
    p.cost(())
}

fn create_many(size: u32) -> Cost {
    let p = Payroll::new();
    let payees = Vec::from_iter(&p.env, (1..=size).map(|number| p.payee(number)));
    p.create_unchecked(p.terms(RUN), payees);
    p.cost(())
}

fn pay_many(size: u32) -> Cost {
    let p = Payroll::new();
    let payees = Vec::from_iter(&p.env, (1..=size).map(|number| p.payee(number)));
    p.create_unchecked(
        Terms {
            automatic_withdrawal: true,
            ..p.terms(RUN)
        },
        payees,
    );
    let ids: Vec<BytesN<32>> = p
        .contract
        .get_run(&p.sender, &p.text(RUN), &None)
        .stream_ids;
    let keeper = p.contract.get_config().fees.withdraw_account;
    ledger::advance(&p.env, TERM / 3);
    let outcomes = p.contract.withdraw_all_streams(&keeper, &ids);
    let cost = p.cost(outcomes.clone());
    assert!(outcomes.iter().all(|outcome| outcome == Outcome::Done));
    cost
}

/// A contract that holds one stream from an earlier run.
struct Payroll {
    env: Env,
    contract: Client<'static>,
    token: Address,
    sender: Address,
}

impl Payroll {
    fn new() -> Self {
        let env = ledger::mainnet();
        let asset = Asset::issue(&env);
        let (owner, token) = (Address::generate(&env), asset.address.clone());
        let address = env.register(WASM, (owner, &token, vec![&env, token.clone()]));
        let payroll = Self {
            contract: Client::new(&env, &address),
            sender: asset.holder(20_000 * SALARY),
            token,
            env,
        };
        payroll.add_one_to("earlier")
    }

    /// Fills the earlier run up to `count` streams.
    fn holding(mut self, count: u32) -> Self {
        let numbers: std::vec::Vec<u32> = (1..count - 1).collect();
        for batch in numbers.chunks(190) {
            let template = self.payee(0);
            let numbered = |&number: &u32| Payee {
                receiver_id: self.receiver_id(number),
                ..template.clone()
            };
            self.create_unchecked(
                self.terms("earlier"),
                Vec::from_iter(&self.env, batch.iter().map(numbered)),
            );
            self = self.reloaded();
        }
        self.add_one_to("warm-up")
    }

    fn add_one_to(self, run: &str) -> Self {
        self.contract
            .create_stream(&self.sender, &self.terms(run), &self.payee(0));
        self
    }

    fn reloaded(&self) -> Self {
        let env = ledger::reload(&self.env);
        let carried = |address| ledger::carry_over(&env, address);
        Self {
            contract: Client::new(&env, &carried(&self.contract.address)),
            token: carried(&self.token),
            sender: carried(&self.sender),
            env,
        }
    }

    /// Leaves it to the caller to judge whether the batch fits.
    fn create_unchecked(&self, terms: Terms, payees: Vec<Payee>) {
        self.env.cost_estimate().disable_resource_limits();
        self.contract
            .create_multiple_streams(&self.sender, &vec![&self.env, Batch { terms, payees }]);
    }

    fn cost(&self, returned: impl soroban_sdk::IntoVal<Env, soroban_sdk::Val>) -> Cost {
        Cost::of(&self.env, returned)
    }

    fn text(&self, text: &str) -> String {
        String::from_str(&self.env, text)
    }

    /// A contract address that already holds a balance.
    fn person(&self) -> Address {
        let person = Address::generate(&self.env);
        StellarAssetClient::new(&self.env, &self.token).mint(&person, &1);
        person
    }

    fn receiver_id(&self, number: u32) -> String {
        self.text(&format!("receiver-{number}"))
    }

    fn payee(&self, number: u32) -> Payee {
        Payee {
            receiver: self.person(),
            receiver_id: self.receiver_id(number),
            amount: SALARY,
            initial_buffer_amount: 0,
        }
    }

    fn terms(&self, run: &str) -> Terms {
        Terms {
            token: self.token.clone(),
            payroll_run_id: self.text(run),
            sender_id: self.text("sender-1"),
            start_now: true,
            start_time: 0,
            duration: TERM,
            accrual_frequency: 1,
            cliff_percentage: 0,
            cliff_time: 0,
            pausable: true,
            cancelable_by_sender: true,
            cancelable_by_recipient: false,
            transferable_by_sender: false,
            transferable_by_recipient: false,
            automatic_withdrawal: false,
            auto_topup: false,
        }
    }
}
