use soroban_sdk::{
    Address, BytesN, Env, Map, String, Val, Vec,
    auth::{Context, CustomAccountInterface},
    contract, contractimpl,
    crypto::Hash,
};
use stellar_accounts::smart_account::{
    self, AuthDigestPreimage, AuthPayload, ContextRule, ContextRuleType, Signer, SmartAccount,
    SmartAccountError,
};

#[contract]
pub struct Account;

#[contractimpl]
impl Account {
    pub fn __constructor(env: &Env, signers: Vec<Signer>, policies: Map<Address, Val>) {
        let (kind, name) = (ContextRuleType::Default, String::from_str(env, "all"));
        smart_account::add_context_rule(env, &kind, &name, None, &signers, &policies);
    }
}

#[contractimpl]
impl CustomAccountInterface for Account {
    type Error = SmartAccountError;
    type Signature = AuthPayload;

    fn __check_auth(
        env: Env,
        hash: Hash<32>,
        approval: AuthPayload,
        calls: Vec<Context>,
    ) -> Result<(), SmartAccountError> {
        smart_account::do_check_auth(&env, &hash, &approval, &calls)
    }
}

#[contractimpl(contracttrait)]
impl SmartAccount for Account {}
