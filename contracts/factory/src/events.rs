use soroban_sdk::{Address, BytesN, contractevent};

#[contractevent]
#[derive(Clone, Debug, Eq, PartialEq)]
pub struct AccountCreated {
    #[topic]
    pub owner: Address,
    pub account: Address,
    pub code: BytesN<32>,
    pub risk_profile: u32,
}

#[contractevent]
#[derive(Clone, Debug, Eq, PartialEq)]
pub struct OwnerRecorded {
    #[topic]
    pub owner: Address,
    pub account: Address,
}

#[contractevent]
#[derive(Clone, Debug, Eq, PartialEq)]
pub struct CodePublished {
    pub code: BytesN<32>,
}
