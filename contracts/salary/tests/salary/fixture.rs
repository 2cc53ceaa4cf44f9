use std::fmt::Debug;

pub use payrill_salary::{When::*, *};
pub use payrill_testkit::ledger::{DAY, GENESIS, HOUR};
use payrill_testkit::{
    asset::Asset,
    contract::deploy,
    ledger::{advance_to, mainnet},
};
use soroban_sdk::{
    Address, Env, Event, InvokeError, String, Vec,
    testutils::{Address as _, Events},
};

/// What the employer starts with.
pub const FUNDS: i128 = 1_000_000_000_000_000;
/// Ten days, so that a salary of 1,000 is 100 a day.
pub const TEN_DAYS: Period = Period::Seconds(10 * DAY);

pub type Refusal = Result<Error, InvokeError>;

pub struct World {
    pub env: Env,
    pub salary: SalaryClient<'static>,
    pub asset: Asset,
    pub employer: Address,
    pub manager: Address,
    pub team: u64,
}

pub fn day(days: u64) -> u64 {
    GENESIS + days * DAY
}

impl World {
    pub fn new() -> Self {
        Self::paying(TEN_DAYS)
    }

    pub fn paying(period: Period) -> Self {
        let env = mainnet();
        let salary = SalaryClient::new(&env, &deploy(&env, "salary", Salary, ()));
        let asset = Asset::issue(&env);
        let (employer, manager) = (asset.holder(FUNDS), Address::generate(&env));
        let mut world = Self {
            env,
            salary,
            asset,
            employer,
            manager,
            team: 0,
        };
        world.open("default", &world.asset.address.clone(), period);
        world
    }

    /// Opens another team, which the other helpers then act on.
    pub fn open(&mut self, name: &str, token: &Address, period: Period) {
        self.team = self.salary.open_team(
            &self.employer,
            &self.text(name),
            token,
            &period,
            &self.no_changes(),
        );
        self.salary
            .set_manager(&self.team, &Some(self.manager.clone()));
    }

    pub fn text(&self, text: &str) -> String {
        String::from_str(&self.env, text)
    }

    pub fn no_changes(&self) -> Vec<Change> {
        Vec::new(&self.env)
    }

    pub fn address(&self) -> Address {
        Address::generate(&self.env)
    }

    pub fn at(&self, time: u64) {
        advance_to(&self.env, time);
    }

    pub fn try_change(&self, caller: &Address, changes: &[Change]) -> Result<(), Refusal> {
        let changes = Vec::from_slice(&self.env, changes);
        self.salary
            .try_change(caller, &self.team, &changes)
            .map(Result::unwrap)
    }

    #[track_caller]
    pub fn change(&self, changes: &[Change]) {
        self.try_change(&self.employer, changes).unwrap();
    }

    #[track_caller]
    pub fn manage(&self, changes: &[Change]) {
        self.try_change(&self.manager, changes).unwrap();
    }

    #[track_caller]
    pub fn assert_refused(&self, change: Change, error: Error) {
        assert_error(self.try_change(&self.employer, &[change]), error);
    }

    /// Hires someone from now, and returns their address.
    pub fn hire(&self, id: &str, amount: i128) -> Address {
        let receiver = self.address();
        self.change(&[self.start(id, &receiver, amount, Now)]);
        receiver
    }

    pub fn start(&self, id: &str, receiver: &Address, amount: i128, when: When) -> Change {
        Change::Hire(self.text(id), receiver.clone(), amount, when)
    }

    pub fn raise(&self, id: &str, amount: i128, when: When) -> Change {
        Change::Amount(self.text(id), amount, when)
    }

    pub fn leave(&self, id: &str, when: When) -> Change {
        Change::Leave(self.text(id), when)
    }

    pub fn back(&self, id: &str, when: When) -> Change {
        Change::Return(self.text(id), when)
    }

    pub fn end(&self, id: &str, when: When) -> Change {
        Change::End(self.text(id), when)
    }

    pub fn cancel(&self, id: &str, kind: Kind, at: u64) -> Change {
        Change::Cancel(self.text(id), kind, at)
    }

    pub fn redirect(&self, id: &str, to: &Address) -> Change {
        Change::Redirect(self.text(id), to.clone())
    }

    pub fn credit(&self, id: &str, amount: i128, reference: &str) -> Change {
        Change::Credit(self.text(id), amount, self.text(reference))
    }

    pub fn fund(&self, amount: i128) {
        self.salary.fund(&self.employer, &self.team, &amount);
    }

    pub fn reclaim(&self) -> i128 {
        self.salary.reclaim(&self.team, &None)
    }

    pub fn try_withdraw(
        &self,
        id: &str,
        receiver: &Address,
        amount: Option<i128>,
    ) -> Result<i128, Refusal> {
        let paid = self
            .salary
            .try_withdraw(receiver, &self.team, &self.text(id), &amount);
        paid.map(Result::unwrap)
    }

    #[track_caller]
    pub fn withdraw(&self, id: &str, receiver: &Address) -> i128 {
        self.try_withdraw(id, receiver, None).unwrap()
    }

    pub fn payees(&self, payees: &[(&str, &Address)]) -> Vec<Payee> {
        let payee = |&(id, receiver): &(&str, &Address)| Payee {
            id: self.text(id),
            receiver: receiver.clone(),
        };
        Vec::from_iter(&self.env, payees.iter().map(payee))
    }

    pub fn push(&self, payees: &[(&str, &Address)]) -> std::vec::Vec<i128> {
        self.push_as_of(payees, Now)
    }

    pub fn push_as_of(&self, payees: &[(&str, &Address)], as_of: When) -> std::vec::Vec<i128> {
        let paid = self.salary.push(&self.team, &self.payees(payees), &as_of);
        paid.iter().collect()
    }

    pub fn move_pay(&self, id: &str, from: &Address, to: &Address) {
        self.salary.move_pay(from, &self.team, &self.text(id), to);
    }

    pub fn payout(&self, splits: &[(&Address, u32)], pushable: bool) -> Payout {
        let split = |&(to, share_bps): &(&Address, u32)| Split {
            to: to.clone(),
            share_bps,
        };
        let splits = Vec::from_iter(&self.env, splits.iter().map(split));
        Payout { splits, pushable }
    }

    pub fn set_payout(&self, receiver: &Address, splits: &[(&Address, u32)], pushable: bool) {
        let payout = self.payout(splits, pushable);
        self.salary
            .set_payout(receiver, &self.asset.address, &payout);
    }

    /// Lets the contract take this much from the employer.
    pub fn allow(&self, amount: i128) {
        let expiry = self.env.ledger().sequence() + 3_000_000;
        self.asset
            .client()
            .approve(&self.employer, &self.salary.address, &amount, &expiry);
    }

    pub fn status(&self) -> Team {
        self.salary.get_team(&self.team)
    }

    pub fn person(&self, id: &str) -> Person {
        self.salary.get_person(&self.team, &self.text(id))
    }

    /// A person's withdrawable pay and arrears.
    pub fn owed(&self, id: &str) -> (i128, i128) {
        let person = self.person(id);
        (person.withdrawable, person.arrears)
    }

    pub fn held(&self) -> i128 {
        self.asset.balance(&self.salary.address)
    }

    /// Asserts all that the contract announced in the last call.
    #[track_caller]
    pub fn assert_events(&self, expected: &[&dyn Event]) {
        let salary = &self.salary.address;
        let expected = expected.iter().map(|event| event.to_xdr(&self.env, salary));
        let announced = self.env.events().all().filter_by_contract(salary);
        assert_eq!(announced.events(), expected.collect::<std::vec::Vec<_>>());
    }
}

#[track_caller]
pub fn assert_error<T: Debug>(result: Result<T, Refusal>, expected: Error) {
    assert_eq!(result.unwrap_err(), Ok(expected));
}
