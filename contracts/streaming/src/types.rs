//! What callers send and see. Doc comments here are paid for in WASM bytes,
//! so the fields are explained in docs/streaming.md.

use soroban_sdk::{Address, BytesN, String, Vec, contracttype};

/// Times in Unix seconds, `cliff_percentage` in basis points.
#[contracttype]
#[derive(Clone, Debug, Eq, PartialEq)]
pub struct Terms {
    pub token: Address,
    pub payroll_run_id: String,
    pub sender_id: String,
    pub start_now: bool,
    pub start_time: u64,
    pub duration: u64,
    pub accrual_frequency: u64,
    pub cliff_percentage: u32,
    pub cliff_time: u64,
    pub pausable: bool,
    pub cancelable_by_sender: bool,
    pub cancelable_by_recipient: bool,
    pub transferable_by_sender: bool,
    pub transferable_by_recipient: bool,
    pub automatic_withdrawal: bool,
    pub auto_topup: bool,
}

/// In the token's smallest unit. A buffer of 0 funds all.
#[contracttype]
#[derive(Clone, Debug, Eq, PartialEq)]
pub struct Payee {
    pub receiver: Address,
    pub receiver_id: String,
    pub amount: i128,
    pub initial_buffer_amount: i128,
}

#[contracttype]
#[derive(Clone, Debug, Eq, PartialEq)]
pub struct Batch {
    pub terms: Terms,
    pub payees: Vec<Payee>,
}

#[contracttype]
#[derive(Clone, Copy, Debug, Eq, PartialEq)]
pub enum Status {
    Scheduled,
    Streaming,
    Paused,
    Cancelled,
    Completed,
}

#[contracttype]
#[derive(Clone, Debug, Eq, PartialEq)]
pub struct Stream {
    pub id: BytesN<32>,
    pub sender: Address,
    pub payee: Payee,
    pub terms: Terms,
    pub withdraw_account: Option<Address>,
    pub status: Status,
    pub end_time: u64,
    pub funded_until: u64,
    pub deposited: i128,
    pub earned: i128,
    pub withdrawn: i128,
    pub withdrawable: i128,
    pub arrears: i128,
    pub refunded: i128,
    pub refundable: i128,
    pub former_receivers: Vec<FormerReceiver>,
}

#[contracttype]
#[derive(Clone, Debug, Eq, PartialEq)]
pub struct FormerReceiver {
    pub receiver: Address,
    pub owed: i128,
}

#[contracttype]
#[derive(Clone, Debug, Eq, PartialEq)]
pub struct RunPage {
    pub stream_ids: Vec<BytesN<32>>,
    pub next: Option<i128>,
}

#[contracttype]
#[derive(Clone, Copy, Debug, Eq, PartialEq)]
pub enum Outcome {
    Done = 0,
    NothingToDo = 1,
    NotFound = 2,
    NotAllowed = 3,
    Ended = 4,
    InvalidAmount = 5,
    TransferFailed = 6,
}

#[contracttype]
#[derive(Clone, Debug, Eq, PartialEq)]
pub struct Topup {
    pub stream_id: BytesN<32>,
    pub amount: i128,
}

#[contracttype]
#[derive(Clone, Debug, Eq, PartialEq)]
pub struct Split {
    pub to: Address,
    pub share_bps: u32,
}

/// Stroops a stream, stroops a tick, and basis points.
#[contracttype]
#[derive(Clone, Debug, Eq, PartialEq)]
pub struct FeeConfig {
    pub fee_recipient: Address,
    pub withdraw_account: Address,
    pub platform_fee: i128,
    pub base_fee: i128,
    pub stream_token_fee: u32,
    pub fee_tiers: Vec<FeeTier>,
}

/// In whole tokens; the maximum is excluded.
#[contracttype]
#[derive(Clone, Debug, Eq, PartialEq)]
pub struct FeeTier {
    pub min_amount: i128,
    pub max_amount: i128,
    pub fee_bps: u32,
}

#[contracttype]
#[derive(Clone, Debug, Eq, PartialEq)]
pub struct Config {
    pub fees: FeeConfig,
    pub frequencies: Vec<u64>,
    pub whitelisted_tokens: Vec<Address>,
    pub xlm_token: Address,
    pub stopped: bool,
}

#[contracttype]
#[derive(Clone, Copy, Debug, Default, Eq, PartialEq)]
pub struct Quote {
    pub deposit: i128,
    pub token_fee: i128,
    pub xlm_fee: i128,
}
