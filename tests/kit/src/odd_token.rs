//! A token with any number of decimals that can be told to misbehave.

use soroban_sdk::{
    Address, Env, contract, contracterror, contractimpl, contracttype, panic_with_error,
};
use soroban_token_sdk::events::TransferWithAmountOnly;

#[contracttype]
#[derive(Clone, Copy, Debug, Eq, PartialEq)]
pub enum Behaviour {
    Honest,
    /// Burns a tenth of each transfer on its way.
    TaxesReceiver,
    /// Takes a tenth more than each transfer from its sender.
    TaxesSender,
    /// Reports success after moving half.
    MovesHalf,
    /// Reports success after moving nothing.
    MovesNothing,
    /// Fails every transfer.
    Refuses,
    /// Fails every call, reads included.
    Traps,
    /// Makes one transfer, and then traps.
    TrapsAfterMoving,
}

#[contracterror]
#[derive(Clone, Copy, Debug, Eq, PartialEq)]
pub enum OddTokenError {
    Refused = 1,
}

#[contracttype]
enum Key {
    Decimals,
    Behaviour,
    Balance(Address),
}

#[contract]
pub struct OddToken;

#[contractimpl]
impl OddToken {
    pub fn __constructor(env: &Env, decimals: u32) {
        env.storage().instance().set(&Key::Decimals, &decimals);
        Self::behave(env, Behaviour::Honest);
    }

    pub fn behave(env: &Env, behaviour: Behaviour) {
        env.storage().instance().set(&Key::Behaviour, &behaviour);
    }

    pub fn decimals(env: &Env) -> u32 {
        refuse_if(env, behaviour(env) == Behaviour::Traps);
        env.storage().instance().get(&Key::Decimals).unwrap()
    }

    pub fn balance(env: &Env, id: Address) -> i128 {
        refuse_if(env, behaviour(env) == Behaviour::Traps);
        env.storage()
            .persistent()
            .get(&Key::Balance(id))
            .unwrap_or(0)
    }

    pub fn mint(env: &Env, to: Address, amount: i128) {
        let balance = Self::balance(env, to.clone()) + amount;
        refuse_if(env, balance < 0);
        env.storage().persistent().set(&Key::Balance(to), &balance);
    }

    pub fn transfer(env: &Env, from: Address, to: Address, amount: i128) {
        from.require_auth();
        let (debit, credit) = match behaviour(env) {
            Behaviour::Honest | Behaviour::TrapsAfterMoving => (amount, amount),
            Behaviour::TaxesReceiver => (amount, amount - amount / 10),
            Behaviour::TaxesSender => (amount + amount / 10, amount),
            Behaviour::MovesHalf => (amount / 2, amount / 2),
            Behaviour::MovesNothing => (0, 0),
            Behaviour::Refuses | Behaviour::Traps => panic_with_error!(env, OddTokenError::Refused),
        };
        Self::mint(env, from.clone(), -debit);
        Self::mint(env, to.clone(), credit);
        if behaviour(env) == Behaviour::TrapsAfterMoving {
            Self::behave(env, Behaviour::Traps);
        }
        TransferWithAmountOnly { from, to, amount }.publish(env);
    }
}

impl OddToken {
    pub fn deploy(env: &Env, decimals: u32) -> OddTokenClient<'static> {
        OddTokenClient::new(env, &env.register(OddToken, (decimals,)))
    }
}

fn behaviour(env: &Env) -> Behaviour {
    env.storage().instance().get(&Key::Behaviour).unwrap()
}

fn refuse_if(env: &Env, refused: bool) {
    if refused {
        panic_with_error!(env, OddTokenError::Refused);
    }
}
