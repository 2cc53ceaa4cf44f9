use soroban_sdk::{Address, Env, Vec, auth::Context, contract, contractimpl};
use stellar_accounts::{
    policies::{Policy, simple_threshold},
    smart_account::{ContextRule, Signer},
};

#[contract]
pub struct Threshold;

#[contractimpl]
impl Policy for Threshold {
    type AccountParams = simple_threshold::SimpleThresholdAccountParams;

    fn enforce(env: &Env, call: Context, signed: Vec<Signer>, rule: ContextRule, account: Address) {
        simple_threshold::enforce(env, &call, &signed, &rule, &account);
    }

    fn install(env: &Env, params: Self::AccountParams, rule: ContextRule, account: Address) {
        simple_threshold::install(env, &params, &rule, &account);
    }

    fn uninstall(env: &Env, rule: ContextRule, account: Address) {
        simple_threshold::uninstall(env, &rule, &account);
    }
}

#[contractimpl]
impl Threshold {
    pub fn get_threshold(env: &Env, rule: u32, account: Address) -> u32 {
        simple_threshold::get_threshold(env, rule, &account)
    }
}
