use payrill_common::savings::Pool;
use payrill_factory::{Error, Factory, FactoryClient};
use payrill_testkit::{contract::deploy, ledger::mainnet};
use soroban_sdk::{
    Address, BytesN, Env, Event, Symbol, Val, Vec, contract, contractimpl, symbol_short,
    testutils::{Address as _, Events},
};

const CALLS: Symbol = symbol_short!("calls");

/// Stands in for the account and notes the arguments of each call. The tests in
/// tests/tests/pools put the real one behind the factory.
#[contract]
pub struct Witness;

#[contractimpl]
impl Witness {
    pub fn __constructor(env: &Env, owner: Val, risk_profile: Val, oracle: Val, factory: Val) {
        note(env, &[owner, risk_profile, oracle, factory]);
    }

    pub fn accept_pool(env: &Env, pool: Val) {
        note(env, &[pool]);
    }

    pub fn deposit(env: &Env, asset: Val, amount: Val) {
        note(env, &[asset, amount]);
    }

    pub fn calls(env: &Env) -> Vec<Vec<Val>> {
        env.storage()
            .instance()
            .get(&CALLS)
            .unwrap_or(Vec::new(env))
    }
}

fn note(env: &Env, args: &[Val]) {
    let mut calls = Witness::calls(env);
    calls.push_back(Vec::from_slice(env, args));
    env.storage().instance().set(&CALLS, &calls);
}

pub struct Fixture {
    pub env: Env,
    pub factory: FactoryClient<'static>,
    pub admin: Address,
    pub oracle: Address,
    pub user: Address,
    pub code: BytesN<32>,
}

impl Fixture {
    pub fn new() -> Self {
        let env = mainnet();
        let [admin, oracle, user] = [(); 3].map(|()| Address::generate(&env));
        let code = env.upload(Witness);
        Self {
            factory: FactoryClient::new(
                &env,
                &deploy(&env, "factory", Factory, (&admin, &oracle, &code)),
            ),
            env,
            admin,
            oracle,
            user,
            code,
        }
    }

    pub fn try_create(
        &self,
        user: &Address,
        risk_profile: u32,
        index: u32,
        code: &BytesN<32>,
    ) -> Result<Address, Error> {
        let pools = Vec::<Pool>::new(&self.env);
        self.factory
            .try_create_savings_account(user, &risk_profile, &index, code, &pools, &None)
            .map(Result::unwrap)
            .map_err(Result::unwrap)
    }

    pub fn create(&self, user: &Address, index: u32) -> Address {
        self.try_create(user, 50, index, &self.code).unwrap()
    }

    pub fn list(&self, accounts: &[&Address]) -> Vec<Address> {
        Vec::from_iter(&self.env, accounts.iter().copied().cloned())
    }

    #[track_caller]
    pub fn assert_emitted(&self, event: impl Event) {
        let expected = [event.to_xdr(&self.env, &self.factory.address)];
        assert_eq!(self.env.events().all(), expected);
    }
}
