//! Who controls the account, and with what code.

use payrill_common::{
    require,
    savings::{FactoryClient, RISK},
};
use soroban_sdk::{Address, BytesN, ContractExecutable, Env, Map, unwrap::UnwrapOptimized};
use stellar_access::ownable;

use crate::{
    choices,
    error::Error,
    events::{KeeperSet, RiskProfileSet, Upgraded},
    storage,
    types::Settings,
};

pub fn begin(env: &Env, owner: &Address, settings: &Settings) -> Result<(), Error> {
    check_risk_profile(settings.risk_profile)?;
    ownable::set_owner(env, owner);
    storage::set_settings(env, settings);
    storage::set_books(env, &Map::new(env));
    Ok(())
}

pub fn set_risk_profile(env: &Env, risk_profile: u32) -> Result<(), Error> {
    check_risk_profile(risk_profile)?;
    let mut settings = storage::settings(env);
    settings.risk_profile = risk_profile;
    storage::set_settings(env, &settings);
    RiskProfileSet { risk_profile }.publish(env);
    Ok(())
}

pub fn set_keeper(env: &Env, keeper: Option<Address>) {
    let mut settings = storage::settings(env);
    settings.keeper.clone_from(&keeper);
    storage::set_settings(env, &settings);
    KeeperSet { keeper }.publish(env);
}

pub fn require_owner_or_keeper(env: &Env, caller: Address) -> Result<(), Error> {
    caller.require_auth();
    let caller = Some(caller);
    let is_allowed = caller == ownable::get_owner(env) || caller == storage::settings(env).keeper;
    require(is_allowed, Error::NotOwnerOrKeeper)
}

/// The keeper was the former owner's choice, so it goes with them.
pub fn accept(env: &Env) {
    ownable::accept_ownership(env);
    set_keeper(env, None);
    choices::mark_inherited(env);
    let owner = ownable::get_owner(env).unwrap_optimized();
    factory(env).record_owner(&env.current_contract_address(), &owner);
}

pub fn upgrade(env: &Env, code: BytesN<32>) -> Result<(), Error> {
    require(factory(env).is_published(&code), Error::UnpublishedCode)?;
    env.deployer()
        .update_current_contract(ContractExecutable::Wasm(code.clone()));
    Upgraded { code }.publish(env);
    Ok(())
}

fn factory(env: &Env) -> FactoryClient<'_> {
    FactoryClient::new(env, &storage::settings(env).factory)
}

fn check_risk_profile(risk_profile: u32) -> Result<(), Error> {
    require(RISK.contains(&risk_profile), Error::InvalidRiskProfile)
}
