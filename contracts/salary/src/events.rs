//! A team's history. The second topic is its id, and the third the receiver where there is one.
//!
//! No event depends on an amount being above zero: a call whose events depend
//! on who went first can exceed the fee that its simulation set.

use soroban_sdk::{Address, String, Vec, contractevent};

use crate::types::{Kind, Payout, Period, Step};

#[contractevent]
#[derive(Clone, Debug, Eq, PartialEq)]
pub struct TeamOpened {
    #[topic]
    pub team: u64,
    #[topic]
    pub employer: Address,
    pub name: String,
    pub token: Address,
    pub period: Period,
}

#[contractevent(data_format = "single-value")]
#[derive(Clone, Debug, Eq, PartialEq)]
pub struct ManagerSet {
    #[topic]
    pub team: u64,
    pub manager: Option<Address>,
}

#[contractevent(data_format = "single-value")]
#[derive(Clone, Debug, Eq, PartialEq)]
pub struct RunwaySet {
    #[topic]
    pub team: u64,
    pub runway: u64,
}

#[contractevent(data_format = "single-value")]
#[derive(Clone, Debug, Eq, PartialEq)]
pub struct Funded {
    #[topic]
    pub team: u64,
    #[topic]
    pub from: Address,
    pub amount: i128,
}

#[contractevent(data_format = "single-value")]
#[derive(Clone, Debug, Eq, PartialEq)]
pub struct Reclaimed {
    #[topic]
    pub team: u64,
    pub amount: i128,
}

#[contractevent]
#[derive(Clone, Debug, Eq, PartialEq)]
pub struct Changed {
    #[topic]
    pub team: u64,
    #[topic]
    pub receiver: Address,
    pub id: String,
    pub step: Step,
}

/// In place of `Changed`, for a call of over 50 changes: each step's id, time, kind and amount.
#[contractevent(data_format = "single-value")]
#[derive(Clone, Debug, Eq, PartialEq)]
pub struct ChangedMany {
    #[topic]
    pub team: u64,
    pub steps: Vec<(String, u64, Kind, Option<i128>)>,
}

#[contractevent]
#[derive(Clone, Debug, Eq, PartialEq)]
pub struct Cancelled {
    #[topic]
    pub team: u64,
    #[topic]
    pub receiver: Address,
    pub id: String,
    pub kind: Kind,
    pub at: u64,
}

#[contractevent(data_format = "single-value")]
#[derive(Clone, Debug, Eq, PartialEq)]
pub struct Redirected {
    #[topic]
    pub team: u64,
    #[topic]
    pub receiver: Address,
    pub id: String,
}

#[contractevent]
#[derive(Clone, Debug, Eq, PartialEq)]
pub struct Credited {
    #[topic]
    pub team: u64,
    #[topic]
    pub receiver: Address,
    pub id: String,
    pub amount: i128,
    pub reference: String,
}

#[contractevent(data_format = "single-value")]
#[derive(Clone, Debug, Eq, PartialEq)]
pub struct Moved {
    #[topic]
    pub team: u64,
    #[topic]
    pub receiver: Address,
    #[topic]
    pub to: Address,
    pub id: String,
}

/// The whole payment, splits included. It can be zero.
#[contractevent]
#[derive(Clone, Debug, Eq, PartialEq)]
pub struct Paid {
    #[topic]
    pub team: u64,
    #[topic]
    pub receiver: Address,
    pub id: String,
    pub amount: i128,
}

/// Part of the `Paid` that follows it.
#[contractevent]
#[derive(Clone, Debug, Eq, PartialEq)]
pub struct SplitPaid {
    #[topic]
    pub team: u64,
    #[topic]
    pub receiver: Address,
    pub to: Address,
    pub amount: i128,
}

#[contractevent(data_format = "single-value")]
#[derive(Clone, Debug, Eq, PartialEq)]
pub struct PayoutSet {
    #[topic]
    pub token: Address,
    #[topic]
    pub receiver: Address,
    pub payout: Payout,
}
