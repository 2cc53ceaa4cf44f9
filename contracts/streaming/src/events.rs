//! A transaction holds 16 KiB of events, which is what caps a batch. So the two
//! that a payroll emits most, `Created` and `Paid`, each cover many streams.
//! docs/streaming.md explains the fields.

use soroban_sdk::{Address, BytesN, Map, String, Vec, contractevent};

use crate::types::{Config, FeeConfig, Split};

#[contractevent]
#[derive(Clone, Debug, Eq, PartialEq)]
pub struct Created {
    #[topic]
    pub sender: Address,
    pub payroll_run_id: String,
    pub batch: i128,
    pub token: Address,
    pub receivers: Vec<Address>,
    pub amounts: Vec<i128>,
}

#[contractevent(data_format = "single-value")]
#[derive(Clone, Debug, Eq, PartialEq)]
pub struct Paid {
    pub amounts: Map<BytesN<32>, i128>,
}

#[contractevent]
#[derive(Clone, Debug, Eq, PartialEq)]
pub struct FormerReceiverPaid {
    #[topic]
    pub stream_id: BytesN<32>,
    pub to: Address,
    pub amount: i128,
}

#[contractevent]
#[derive(Clone, Debug, Eq, PartialEq)]
pub struct SplitPaid {
    #[topic]
    pub stream_id: BytesN<32>,
    pub to: Address,
    pub amount: i128,
}

#[contractevent(data_format = "single-value")]
#[derive(Clone, Debug, Eq, PartialEq)]
pub struct ToppedUp {
    #[topic]
    pub stream_id: BytesN<32>,
    pub amount: i128,
}

#[contractevent(data_format = "single-value")]
#[derive(Clone, Debug, Eq, PartialEq)]
pub struct PauseSet {
    #[topic]
    pub stream_id: BytesN<32>,
    pub paused: bool,
}

#[contractevent(topics = ["cancel"], data_format = "single-value")]
#[derive(Clone, Debug, Eq, PartialEq)]
pub struct Cancelled {
    #[topic]
    pub stream_id: BytesN<32>,
    pub paid: i128,
}

#[contractevent(data_format = "single-value")]
#[derive(Clone, Debug, Eq, PartialEq)]
pub struct Refunded {
    #[topic]
    pub stream_id: BytesN<32>,
    pub amount: i128,
}

#[contractevent]
#[derive(Clone, Debug, Eq, PartialEq)]
pub struct RecipientChanged {
    #[topic]
    pub stream_id: BytesN<32>,
    pub from: Address,
    pub to: Address,
    pub paid: i128,
    pub left_owed: i128,
}

#[contractevent(data_format = "single-value")]
#[derive(Clone, Debug, Eq, PartialEq)]
pub struct SplitSet {
    #[topic]
    pub receiver: Address,
    #[topic]
    pub token: Address,
    pub split: Option<Split>,
}

#[contractevent]
#[derive(Clone, Debug, Eq, PartialEq)]
pub struct FeesSettled {
    #[topic]
    pub recipient: Address,
    #[topic]
    pub token: Address,
    pub charged: i128,
    pub paid: i128,
}

#[contractevent(data_format = "single-value")]
#[derive(Clone, Debug, Eq, PartialEq)]
pub struct ConfigSet {
    pub config: Config,
}

#[contractevent(data_format = "single-value")]
#[derive(Clone, Debug, Eq, PartialEq)]
pub struct TenantSet {
    #[topic]
    pub sender: Address,
    pub fees: Option<FeeConfig>,
}
