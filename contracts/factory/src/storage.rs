use payrill_common::ttl;
use soroban_sdk::{Address, BytesN, Env, IntoVal, Val, Vec, contracttype, unwrap::UnwrapOptimized};

#[contracttype]
enum Key {
    // Instance, set by the constructor.
    Oracle,
    Latest,
    Newest,
    // Persistent.
    Code(BytesN<32>),
    Account(Address),
    Owned(Address),
}

/// An account's link in the register.
#[contracttype]
pub struct Link {
    pub owner: Address,
    /// The account created before it, or the factory for the first.
    pub older: Address,
}

pub fn oracle(env: &Env) -> Address {
    env.storage()
        .instance()
        .get(&Key::Oracle)
        .unwrap_optimized()
}

pub fn set_oracle(env: &Env, oracle: &Address) {
    env.storage().instance().set(&Key::Oracle, oracle);
}

pub fn latest_code(env: &Env) -> BytesN<32> {
    env.storage()
        .instance()
        .get(&Key::Latest)
        .unwrap_optimized()
}

pub fn is_published(env: &Env, code: &BytesN<32>) -> bool {
    env.storage().persistent().has(&Key::Code(code.clone()))
}

pub fn publish(env: &Env, code: &BytesN<32>) {
    env.storage().instance().set(&Key::Latest, code);
    put(env, &Key::Code(code.clone()), &());
}

pub fn newest(env: &Env) -> Address {
    env.storage()
        .instance()
        .get(&Key::Newest)
        .unwrap_optimized()
}

pub fn set_newest(env: &Env, account: &Address) {
    env.storage().instance().set(&Key::Newest, account);
}

pub fn link(env: &Env, account: &Address) -> Option<Link> {
    let key = Key::Account(account.clone());
    env.storage().persistent().get(&key)
}

pub fn set_link(env: &Env, account: &Address, link: &Link) {
    put(env, &Key::Account(account.clone()), link);
}

pub fn owned(env: &Env, owner: &Address) -> Vec<Address> {
    let stored = env.storage().persistent().get(&Key::Owned(owner.clone()));
    stored.unwrap_or_else(|| Vec::new(env))
}

pub fn set_owned(env: &Env, owner: &Address, accounts: &Vec<Address>) {
    put(env, &Key::Owned(owner.clone()), accounts);
}

pub fn renew(env: &Env) {
    ttl::renew_contract(env);
    ttl::renew(env, &Key::Code(latest_code(env)));
}

fn put(env: &Env, key: &Key, value: &impl IntoVal<Env, Val>) {
    env.storage().persistent().set(key, value);
    ttl::keep_alive(env, key);
}
