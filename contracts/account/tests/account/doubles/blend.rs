use soroban_sdk::{
    Address, Env, Error, IntoVal, Map, Symbol, Val, Vec, contract, contractimpl, contracttype, map,
    token::TokenClient, vec,
};

use super::{ensure, load, store};

pub const RATE_ONE: i128 = 1_000_000_000_000;
const INDEX: u32 = 3;

#[contracttype]
#[derive(Clone)]
pub struct Market {
    pub b_rate: i128,
    /// Everyone's b-tokens, and the account's among them.
    pub b_supply: i128,
    pub held: i128,
    pub d_rate: i128,
    pub d_supply: i128,
    pub supply_cap: i128,
    pub enabled: bool,
    pub status: u32,
    /// What `claim` pays; it fails if this is zero.
    pub rewards: i128,
    /// How many b-tokens too few a supply mints.
    pub skim: i128,
    /// Whether `get_reserve` answers with fields of the wrong type.
    pub garbled: bool,
}

#[contracttype]
pub struct Request {
    pub address: Address,
    pub amount: i128,
    pub request_type: u32,
}

#[contracttype]
pub struct Positions {
    pub supply: Map<u32, i128>,
}

/// A lending pool for one supplier, with Blend's interface, rounding and refusals.
#[contract]
pub struct Lender;

#[contractimpl]
impl Lender {
    pub fn __constructor(env: &Env, asset: Address) {
        store(env, "asset", asset);
        let market = Market {
            b_rate: RATE_ONE,
            b_supply: 0,
            held: 0,
            d_rate: RATE_ONE,
            d_supply: 0,
            supply_cap: i128::MAX,
            enabled: true,
            status: 0,
            rewards: 0,
            skim: 0,
            garbled: false,
        };
        Self::set_market(env, market);
    }

    pub fn market(env: &Env) -> Market {
        load(env, "market").unwrap()
    }

    pub fn set_market(env: &Env, market: Market) {
        store(env, "market", market);
    }

    pub fn rewarded(env: &Env) -> Option<Address> {
        load(env, "rewarded")
    }

    pub fn get_reserve(env: &Env, asset: Address) -> Result<Val, Error> {
        ensure(load(env, "asset") == Some(asset))?;
        let market = Self::market(env);
        let name = |name| Symbol::new(env, name);
        let fields: Val = market.clone().into_val(env);
        let data: Map<Symbol, Val> = fields.into_val(env);
        let mut config = data.clone();
        config.set(
            name("index"),
            if market.garbled {
                true.into()
            } else {
                INDEX.into()
            },
        );
        Ok(map![env, (name("config"), config), (name("data"), data)].to_val())
    }

    pub fn get_config(env: &Env) -> Market {
        Self::market(env)
    }

    pub fn get_positions(env: &Env, _holder: Address) -> Positions {
        let mut supply = map![env, (INDEX - 1, 777)];
        match Self::market(env).held {
            0 => {}
            held => supply.set(INDEX, held),
        }
        Positions { supply }
    }

    pub fn submit(
        env: &Env,
        from: Address,
        spender: Address,
        to: Address,
        requests: Vec<Request>,
    ) -> Result<Positions, Error> {
        spender.require_auth();
        let Request {
            address,
            amount,
            request_type,
        } = requests.get_unchecked(0);
        let (token, pool) = (
            TokenClient::new(env, &address),
            env.current_contract_address(),
        );
        let mut m = Self::market(env);
        let worth = |shares: i128| shares * m.b_rate / RATE_ONE;
        let change = if request_type == 0 {
            let minted = amount * RATE_ONE / m.b_rate;
            ensure(m.enabled && m.status < 4)?;
            ensure(minted > 0 && worth(m.b_supply + minted) <= m.supply_cap)?;
            token.transfer(&spender, &pool, &amount);
            minted - m.skim
        } else {
            let asked = div_ceil(amount * RATE_ONE, m.b_rate);
            let (burned, paid) = if asked > m.held {
                (m.held, worth(m.held))
            } else {
                (asked, amount)
            };
            let lent = div_ceil(m.d_supply * m.d_rate, RATE_ONE);
            let left = worth(m.b_supply - burned).max(1);
            ensure(
                request_type == 1 && burned > 0 && div_ceil(lent * 10_000_000, left) < 10_000_000,
            )?;
            token.transfer(&pool, &to, &paid);
            -burned
        };
        m.held += change;
        m.b_supply += change;
        Self::set_market(env, m);
        Ok(Self::get_positions(env, from))
    }

    pub fn claim(env: &Env, from: Address, ids: Vec<u32>, to: Address) -> Result<i128, Error> {
        from.require_auth();
        let market = Self::market(env);
        ensure(ids == vec![env, 7] && market.rewards != 0)?;
        store(env, "rewarded", to);
        Self::set_market(
            env,
            Market {
                rewards: 0,
                ..market
            },
        );
        Ok(market.rewards)
    }
}

fn div_ceil(dividend: i128, divisor: i128) -> i128 {
    (dividend + divisor - 1) / divisor
}
