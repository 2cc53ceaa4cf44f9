//! The owner's settings. They are read when a stream is created and never
//! after, so no change here reaches money that is already in.

use payrill_common::{require, ttl};
use soroban_sdk::{Address, Env, Vec};
use stellar_access::ownable;

use crate::{
    error::Error,
    events::{ConfigSet, TenantSet},
    limits::{
        MAX_BASE_FEE, MAX_FEE_BPS, MAX_FEE_TIERS, MAX_FREQUENCIES, MAX_PLATFORM_FEE, MAX_TOKENS,
    },
    storage,
    types::{Config, FeeConfig},
};

/// A second, a minute, an hour, a day, a week, two weeks and thirty days.
const DEFAULT_FREQUENCIES: [u64; 7] = [1, 60, 3_600, 86_400, 604_800, 1_209_600, 2_592_000];

pub fn initialise(
    env: &Env,
    owner: Address,
    xlm_token: Address,
    tokens: Vec<Address>,
) -> Result<(), Error> {
    ownable::set_owner(env, &owner);
    let mut config = Config {
        fees: FeeConfig {
            fee_recipient: owner.clone(),
            withdraw_account: owner,
            platform_fee: 0,
            base_fee: 0,
            stream_token_fee: 0,
            fee_tiers: Vec::new(env),
        },
        frequencies: Vec::from_array(env, DEFAULT_FREQUENCIES),
        whitelisted_tokens: Vec::new(env),
        xlm_token,
        stopped: false,
    };
    whitelist(&mut config, &tokens);
    // A test network gives a new contract only a week.
    env.storage().instance().extend_ttl(ttl::LOW, ttl::FULL);
    save(env, &config)
}

/// The settings with a tenant's own fees in place of the global ones.
pub fn for_sender(env: &Env, sender: &Address) -> Config {
    let mut config = storage::config(env);
    if let Some(fees) = storage::tenant(env, sender) {
        config.fees = fees;
    }
    config
}

/// Applies the owner's `edit`, if what it leaves is valid.
pub fn change(env: &Env, edit: impl FnOnce(&mut Config)) -> Result<(), Error> {
    let mut config = for_owner(env);
    edit(&mut config);
    save(env, &config)
}

fn for_owner(env: &Env) -> Config {
    ownable::enforce_owner_auth(env);
    storage::config(env)
}

pub fn whitelist(config: &mut Config, tokens: &Vec<Address>) {
    for token in tokens.iter() {
        if !config.whitelisted_tokens.contains(&token) {
            config.whitelisted_tokens.push_back(token);
        }
    }
}

pub fn delist(config: &mut Config, token: &Address) {
    if let Some(index) = config.whitelisted_tokens.first_index_of(token) {
        config.whitelisted_tokens.remove_unchecked(index);
    }
}

pub fn set_tenant(env: &Env, sender: Address, fees: Option<FeeConfig>) -> Result<(), Error> {
    ownable::enforce_owner_auth(env);
    if let Some(fees) = &fees {
        check_fees(env, fees)?;
    }
    storage::set_tenant(env, &sender, fees.clone());
    TenantSet { sender, fees }.publish(env);
    Ok(())
}

fn save(env: &Env, config: &Config) -> Result<(), Error> {
    check_fees(env, &config.fees)?;
    require(
        config.whitelisted_tokens.len() <= MAX_TOKENS,
        Error::TooMany,
    )?;
    require(config.frequencies.len() <= MAX_FREQUENCIES, Error::TooMany)?;
    require(
        !config.frequencies.is_empty() && !config.frequencies.contains(0),
        Error::InvalidFrequency,
    )?;
    storage::set_config(env, config);
    ConfigSet {
        config: config.clone(),
    }
    .publish(env);
    Ok(())
}

fn check_fees(env: &Env, fees: &FeeConfig) -> Result<(), Error> {
    require(
        fees.fee_recipient != env.current_contract_address(),
        Error::InvalidReceiver,
    )?;
    require(
        (0..=MAX_PLATFORM_FEE).contains(&fees.platform_fee),
        Error::InvalidFee,
    )?;
    require(
        (0..=MAX_BASE_FEE).contains(&fees.base_fee),
        Error::InvalidFee,
    )?;
    require(fees.stream_token_fee <= MAX_FEE_BPS, Error::InvalidFee)?;
    require(fees.fee_tiers.len() <= MAX_FEE_TIERS, Error::TooMany)?;
    let mut floor = 0;
    for tier in fees.fee_tiers.iter() {
        require(tier.fee_bps <= MAX_FEE_BPS, Error::InvalidFee)?;
        require(
            floor <= tier.min_amount && tier.min_amount < tier.max_amount,
            Error::InvalidTiers,
        )?;
        floor = tier.max_amount;
    }
    Ok(())
}
