use soroban_sdk::{Address, Env, Error, contract, contractimpl, contracttype, token::TokenClient};

use super::{ensure, load, store};

#[contracttype]
#[derive(Clone, Debug, Eq, PartialEq)]
pub enum Fault {
    Sound,
    /// Fails every call.
    Traps,
    /// Uses up the transaction's budget, which no caller can catch.
    BurnsBudget,
    /// Answers, but refuses to move money either way.
    Frozen,
    /// Redeems at most this many shares at a time.
    Illiquid(i128),
    /// Takes at most this much at a time.
    Capped(i128),
    /// Has neither `max_redeem` nor `max_deposit`.
    HidesLimit,
    /// Says that any shares are worth this.
    ClaimsWorth(i128),
    /// Says that the holder has this many shares.
    ClaimsShares(i128),
    /// Keeps this much of each deposit, and says so in its preview.
    ChargesEntry(i128),
    /// Gives this many shares fewer than it previewed.
    MintsShort(i128),
    /// Pays this much less than it previewed.
    PaysShort(i128),
    /// Takes nothing and gives nothing, without an error.
    Ignores,
    /// Tries to take one unit more than it was offered.
    Overdraws,
    /// Tries to take its deposit twice.
    TakesTwice,
}

/// A SEP-56 vault for one holder, whose share price is set by hand.
#[contract]
pub struct Vault;

/// A price of one unit per share.
pub const PAR: i128 = 1_000;

#[contractimpl]
impl Vault {
    pub fn __constructor(env: &Env, asset: Address) {
        store(env, "asset", asset);
        Self::set_price(env, PAR);
        Self::set_fault(env, Fault::Sound);
    }

    pub fn set_price(env: &Env, price: i128) {
        store(env, "price", price);
    }

    pub fn set_fault(env: &Env, fault: Fault) {
        store(env, "fault", fault);
    }

    pub fn set_shares(env: &Env, shares: i128) {
        store(env, "shares", shares);
    }

    pub fn shares(env: &Env) -> i128 {
        load(env, "shares").unwrap_or(0)
    }

    pub fn query_asset(env: &Env) -> Address {
        load(env, "asset").unwrap()
    }

    pub fn balance(env: &Env, _holder: Address) -> Result<i128, Error> {
        match fault(env)? {
            Fault::ClaimsShares(shares) => Ok(shares),
            _ => Ok(Self::shares(env)),
        }
    }

    pub fn transfer(env: &Env, from: Address, _to: Address, amount: i128) {
        from.require_auth();
        Self::set_shares(env, Self::shares(env) - amount);
    }

    pub fn preview_deposit(env: &Env, assets: i128) -> Result<i128, Error> {
        ensure(price(env) > 0)?;
        match fault(env)? {
            Fault::ChargesEntry(fee) => Ok((assets - fee) * PAR / price(env)),
            _ => Ok(assets * PAR / price(env)),
        }
    }

    pub fn preview_redeem(env: &Env, shares: i128) -> Result<i128, Error> {
        // As some vaults do, though the standard does not ask it.
        ensure(shares != 0)?;
        match fault(env)? {
            Fault::ClaimsWorth(worth) => Ok(worth),
            _ => Ok(shares.abs() * price(env) / PAR),
        }
    }

    pub fn max_deposit(env: &Env, _receiver: Address) -> Result<i128, Error> {
        ensure(fault(env)? != Fault::HidesLimit)?;
        match fault(env)? {
            Fault::Capped(most) => Ok(most),
            _ => Ok(i128::MAX),
        }
    }

    pub fn max_redeem(env: &Env, _owner: Address) -> Result<i128, Error> {
        ensure(fault(env)? != Fault::HidesLimit)?;
        Ok(limit(env))
    }

    pub fn deposit(
        env: &Env,
        assets: i128,
        _receiver: Address,
        from: Address,
        operator: Address,
    ) -> Result<i128, Error> {
        operator.require_auth();
        let take = |amount| token(env).transfer(&from, env.current_contract_address(), &amount);
        let mut shares = Self::preview_deposit(env, assets)?;
        match fault(env)? {
            Fault::Frozen => ensure(false)?,
            Fault::Capped(most) => ensure(assets <= most)?,
            Fault::Ignores => return Ok(0),
            Fault::MintsShort(fewer) => shares -= fewer,
            Fault::Overdraws => take(assets + 1),
            Fault::TakesTwice => take(assets),
            _ => {}
        }
        take(assets);
        Self::set_shares(env, Self::shares(env) + shares);
        Ok(shares)
    }

    pub fn redeem(
        env: &Env,
        shares: i128,
        receiver: Address,
        _owner: Address,
        operator: Address,
    ) -> Result<i128, Error> {
        operator.require_auth();
        ensure((1..=limit(env)).contains(&shares))?;
        let mut assets = shares * price(env) / PAR;
        match fault(env)? {
            Fault::Frozen => ensure(false)?,
            Fault::Ignores => return Ok(assets),
            Fault::PaysShort(less) => assets -= less,
            _ => {}
        }
        Self::set_shares(env, Self::shares(env) - shares);
        token(env).transfer(&env.current_contract_address(), receiver, &assets);
        Ok(assets)
    }
}

fn fault(env: &Env) -> Result<Fault, Error> {
    let fault = load(env, "fault").unwrap();
    if fault == Fault::BurnsBudget {
        let mut bytes = soroban_sdk::Bytes::from_array(env, &[0; 1024]);
        loop {
            bytes.append(&bytes.clone());
        }
    }
    ensure(fault != Fault::Traps).map(|()| fault)
}

fn limit(env: &Env) -> i128 {
    match load(env, "fault") {
        Some(Fault::Illiquid(most)) => most.min(Vault::shares(env)),
        _ => Vault::shares(env),
    }
}

fn price(env: &Env) -> i128 {
    load(env, "price").unwrap()
}

fn token(env: &Env) -> TokenClient<'_> {
    TokenClient::new(env, &Vault::query_asset(env))
}
