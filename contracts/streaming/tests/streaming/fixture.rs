//! A deployed contract, a funded employer, and a stream that earns one unit a second.

pub use payrill_streaming::{events::*, *};
pub use payrill_testkit::{
    asset::{Asset, TOKEN, classic_account},
    ledger::{self, DAY, GENESIS},
};
pub use soroban_sdk::{Address, BytesN, Env, Event, String, map, testutils::Address as _};
use soroban_sdk::{IntoVal, TryFromVal, Val, Vec, testutils::Events as _};

pub type Id = BytesN<32>;

pub const AMOUNT: i128 = 1_000;
pub const DURATION: u64 = 1_000;
pub const FUNDS: i128 = 1_000_000 * TOKEN;

pub trait Element: Clone + IntoVal<Env, Val> + TryFromVal<Env, Val> {}
impl<T: Clone + IntoVal<Env, Val> + TryFromVal<Env, Val>> Element for T {}

pub struct Payroll {
    pub env: Env,
    pub contract: StreamingClient<'static>,
    pub usd: Asset,
    pub xlm: Asset,
    pub owner: Address,
    pub keeper: Address,
    pub treasury: Address,
    pub sender: Address,
    pub receiver: Address,
    pub stranger: Address,
    created: std::cell::Cell<u32>,
}

impl Payroll {
    pub fn new() -> Self {
        let env = ledger::mainnet();
        let (usd, xlm) = (Asset::issue(&env), Asset::issue(&env));
        let owner = Address::generate(&env);
        let address = payrill_testkit::contract::deploy(
            &env,
            "streaming",
            Streaming,
            (
                &owner,
                &xlm.address,
                soroban_sdk::vec![&env, usd.address.clone()],
            ),
        );
        Self {
            contract: StreamingClient::new(&env, &address),
            keeper: owner.clone(),
            treasury: Address::generate(&env),
            sender: usd.holder(FUNDS),
            receiver: Address::generate(&env),
            stranger: Address::generate(&env),
            created: 0.into(),
            env,
            usd,
            xlm,
            owner,
        }
    }

    pub fn text(&self, text: &str) -> String {
        String::from_str(&self.env, text)
    }

    pub fn list<T: Element>(&self, items: &[T]) -> Vec<T> {
        Vec::from_slice(&self.env, items)
    }

    pub fn just<T: Element>(&self, item: &T) -> Vec<T> {
        self.list(std::slice::from_ref(item))
    }

    pub fn ids(&self, ids: &[&Id]) -> Vec<Id> {
        Vec::from_iter(&self.env, ids.iter().map(|&id| id.clone()))
    }

    pub fn unknown_id(&self) -> Id {
        BytesN::from_array(&self.env, &[7; 32])
    }

    /// Starts now, and lets either side do anything.
    pub fn terms(&self) -> Terms {
        Terms {
            token: self.usd.address.clone(),
            payroll_run_id: self.text("october"),
            sender_id: self.text("employer"),
            start_now: true,
            start_time: 0,
            duration: DURATION,
            accrual_frequency: 1,
            cliff_percentage: 0,
            cliff_time: 0,
            pausable: true,
            cancelable_by_sender: true,
            cancelable_by_recipient: true,
            transferable_by_sender: true,
            transferable_by_recipient: true,
            automatic_withdrawal: true,
            auto_topup: true,
        }
    }

    /// The receiver, fully funded, under a receiver id not used before.
    pub fn payee(&self) -> Payee {
        let number = self.created.replace(self.created.get() + 1);
        Payee {
            receiver: self.receiver.clone(),
            receiver_id: self.text(&format!("E-{number}")),
            amount: AMOUNT,
            initial_buffer_amount: 0,
        }
    }

    pub fn batch(&self, size: usize) -> Batch {
        Batch {
            terms: self.terms(),
            payees: Vec::from_iter(&self.env, (0..size).map(|_| self.payee())),
        }
    }

    pub fn try_create(&self, edit: impl FnOnce(&mut Terms, &mut Payee)) -> Result<Id, Error> {
        let (mut terms, mut payee) = (self.terms(), self.payee());
        edit(&mut terms, &mut payee);
        named(
            self.contract
                .try_create_stream(&self.sender, &terms, &payee),
        )
    }

    #[track_caller]
    pub fn create(&self, edit: impl FnOnce(&mut Terms, &mut Payee)) -> Id {
        self.try_create(edit).unwrap()
    }

    pub fn stream(&self) -> Id {
        self.create(|_, _| ())
    }

    pub fn stream_starting_at(&self, second: u64) -> Id {
        self.create(|terms, _| (terms.start_now, terms.start_time) = (false, GENESIS + second))
    }

    pub fn stream_with_buffer(&self, buffer: i128) -> Id {
        self.create(|_, payee| payee.initial_buffer_amount = buffer)
    }

    pub fn id_of(&self, payee: &Payee) -> Id {
        self.contract
            .get_stream_id(&self.sender, &self.text("october"), &payee.receiver_id)
    }

    /// Moves to so many seconds after the test began.
    pub fn at(&self, second: u64) {
        ledger::advance_to(&self.env, GENESIS + second);
    }

    pub fn get(&self, id: &Id) -> Stream {
        self.contract.get_stream(id)
    }

    pub fn withdraw_as(&self, caller: &Address, id: &Id) -> Result<i128, Error> {
        named(self.contract.try_withdraw_stream(caller, id, &None))
    }

    pub fn withdraw(&self, id: &Id) -> Result<i128, Error> {
        self.withdraw_as(&self.receiver, id)
    }

    pub fn cancel(&self, id: &Id) -> Result<(), Error> {
        named(self.contract.try_cancel_stream(&self.sender, id))
    }

    pub fn top_up(&self, id: &Id, amount: i128) -> Result<i128, Error> {
        named(self.contract.try_topup_stream(&self.sender, id, &amount))
    }

    pub fn allow(&self, amount: i128) {
        let until = self.env.ledger().sequence() + 1_000_000;
        self.usd
            .client()
            .approve(&self.sender, &self.contract.address, &amount, &until);
    }

    pub fn split(&self, to: &Address, share_bps: u32) {
        let split = Split {
            to: to.clone(),
            share_bps,
        };
        self.contract
            .set_split(&self.receiver, &self.usd.address, &Some(split));
    }

    /// No fees, to be paid to the treasury.
    pub fn fees(&self) -> FeeConfig {
        FeeConfig {
            fee_recipient: self.treasury.clone(),
            ..self.contract.get_config().fees
        }
    }

    pub fn tier(&self, min_amount: i128, max_amount: i128, fee_bps: u32) -> FeeTier {
        FeeTier {
            min_amount,
            max_amount,
            fee_bps,
        }
    }

    /// What the sender is out of pocket, the receiver has, and the contract holds.
    pub fn money(&self) -> (i128, i128, i128) {
        let balance = |holder| self.usd.balance(holder);
        (
            FUNDS - balance(&self.sender),
            balance(&self.receiver),
            balance(&self.contract.address),
        )
    }

    /// Asserts every event that the contract emitted in the last call.
    #[track_caller]
    pub fn assert_events(&self, expected: &[&dyn Event]) {
        let address = &self.contract.address;
        let expected: std::vec::Vec<_> = expected
            .iter()
            .map(|event| event.to_xdr(&self.env, address))
            .collect();
        assert_eq!(
            self.env.events().all().filter_by_contract(address),
            expected
        );
    }

    pub fn paid(&self, id: &Id, amount: i128) -> Paid {
        Paid {
            amounts: map![&self.env, (id.clone(), amount)],
        }
    }
}

/// The result of a `try_` call, which must be a value or one of the contract's own errors.
#[track_caller]
pub fn named<T, C: std::fmt::Debug>(
    result: Result<Result<T, C>, Result<Error, soroban_sdk::InvokeError>>,
) -> Result<T, Error> {
    match result {
        Ok(value) => Ok(value.unwrap()),
        Err(error) => Err(error.expect("a named error, not a panic")),
    }
}

/// The id of the batch that begins with this stream.
pub fn batch_of(first: &Id) -> i128 {
    i128::from_be_bytes(first.to_array()[..16].try_into().unwrap()) & i128::MAX
}
