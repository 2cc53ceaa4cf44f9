//! Where an account goes, and the code it may start with.

use payrill_common::{require, savings::RISK};
use soroban_sdk::{
    Address, BytesN, ContractExecutable, Env, deploy::DeployerWithAddress, xdr::ToXdr,
};

use crate::{
    error::Error,
    events::{AccountCreated, CodePublished},
    register, storage,
};

/// Only the factory can deploy here, and it does so only when `user` signs.
pub fn site(env: &Env, user: &Address, index: u32) -> DeployerWithAddress {
    let salt = env.crypto().sha256(&(user.clone(), index).to_xdr(env));
    env.deployer().with_current_contract(salt)
}

pub fn account(
    env: &Env,
    owner: Address,
    risk_profile: u32,
    index: u32,
    code: BytesN<32>,
) -> Result<Address, Error> {
    require(RISK.contains(&risk_profile), Error::InvalidRiskProfile)?;
    require(storage::is_published(env, &code), Error::UnpublishedCode)?;
    let site = site(env, &owner, index);
    let account = site.deployed_address();
    register::add(env, &account, &owner)?;
    let factory = env.current_contract_address();
    site.deploy_contract(
        ContractExecutable::Wasm(code.clone()),
        (owner.clone(), risk_profile, storage::oracle(env), factory),
    );
    AccountCreated {
        owner,
        account: account.clone(),
        code,
        risk_profile,
    }
    .publish(env);
    Ok(account)
}

/// Code is never withdrawn: that would let the admin strand tokens that were
/// sent ahead to an account's address.
pub fn publish(env: &Env, code: BytesN<32>) {
    storage::publish(env, &code);
    CodePublished { code }.publish(env);
}
