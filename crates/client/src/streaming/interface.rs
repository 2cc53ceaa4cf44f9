//! The contract's types and calls.

use crate::Address;

/// The most streams that one call creates or changes.
pub const MAX_BATCH: usize = 200;
/// The most bytes in a run's name, a sender's id or a receiver's id.
pub const MAX_REFERENCE_BYTES: usize = 64;
/// The error code for a receiver id that the run already has.
pub const ALREADY_EXISTS: u32 = 5120;
/// The error code for a withdrawal or top-up that has nothing to move.
pub const NOTHING_DUE: u32 = 5103;

pub type StreamId = [u8; 32];

structs! {
    /// Times are Unix seconds. `cliff_percentage` is in basis points; a `cliff_time` of 0 is none.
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

    /// Amounts are in the token's smallest unit. A buffer of 0 funds the whole amount.
    pub struct Payee {
        pub receiver: Address,
        pub receiver_id: String,
        pub amount: i128,
        pub initial_buffer_amount: i128,
    }

    pub struct Batch {
        pub terms: Terms,
        pub payees: Vec<Payee>,
    }

    pub struct Stream {
        pub id: StreamId,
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

    pub struct FormerReceiver {
        pub receiver: Address,
        pub owed: i128,
    }

    pub struct RunPage {
        pub stream_ids: Vec<StreamId>,
        pub next: Option<i128>,
    }

    pub struct Topup {
        pub stream_id: StreamId,
        pub amount: i128,
    }

    pub struct Split {
        pub to: Address,
        pub share_bps: u32,
    }

    pub struct FeeConfig {
        pub fee_recipient: Address,
        pub withdraw_account: Address,
        pub platform_fee: i128,
        pub base_fee: i128,
        pub stream_token_fee: u32,
        pub fee_tiers: Vec<FeeTier>,
    }

    pub struct FeeTier {
        pub min_amount: i128,
        pub max_amount: i128,
        pub fee_bps: u32,
    }

    pub struct Config {
        pub fees: FeeConfig,
        pub frequencies: Vec<u64>,
        pub whitelisted_tokens: Vec<Address>,
        pub xlm_token: Address,
        pub stopped: bool,
    }

    #[derive(Copy, Default)]
    pub struct Quote {
        pub deposit: i128,
        pub token_fee: i128,
        pub xlm_fee: i128,
    }
}

unions! {
    #[derive(Copy)]
    pub enum Status { Scheduled, Streaming, Paused, Cancelled, Completed }
}

enums! {
    /// What a batch call did with one stream.
    pub enum Outcome {
        Done = 0,
        NothingToDo = 1,
        NotFound = 2,
        NotAllowed = 3,
        Ended = 4,
        InvalidAmount = 5,
        TransferFailed = 6,
    }
}

contract! {
    /// The streaming contract.
    pub struct Streaming {
        fn version() -> String;
        fn create_stream(sender: &Address, terms: &Terms, payee: &Payee) -> StreamId;
        fn create_multiple_streams(sender: &Address, batches: &[Batch]);
        fn quote_fees(sender: &Address, batch: &Batch) -> Quote;
        fn get_stream(stream_id: &StreamId) -> Stream;
        fn get_streams(stream_ids: &[StreamId]) -> Vec<Option<Stream>>;
        fn get_run(sender: &Address, payroll_run_id: &str, cursor: Option<i128>) -> RunPage;
        fn get_withdrawable_amount(stream_id: &StreamId) -> i128;

        fn withdraw_stream(caller: &Address, stream_id: &StreamId, amount: Option<i128>) -> i128;
        fn withdraw_all_streams(caller: &Address, stream_ids: &[StreamId]) -> Vec<Outcome>;
        fn push_payout(stream_id: &StreamId, receiver: &Address) -> i128;
        fn set_split(receiver: &Address, token: &Address, split: Option<&Split>);
        fn get_split(receiver: &Address, token: &Address) -> Option<Split>;
        fn topup_stream(caller: &Address, stream_id: &StreamId, amount: i128) -> i128;
        fn topup_all_streams(caller: &Address, topups: &[Topup]) -> Vec<Outcome>;
        fn trigger_topup(stream_id: &StreamId, amount: Option<i128>) -> i128;
        fn trigger_all_topups(stream_ids: &[StreamId]) -> Vec<Outcome>;
        fn claim_refund(stream_id: &StreamId) -> i128;

        fn pause_all_streams(caller: &Address, stream_ids: &[StreamId]) -> Vec<Outcome>;
        fn resume_all_streams(caller: &Address, stream_ids: &[StreamId]) -> Vec<Outcome>;
        fn cancel_stream(caller: &Address, stream_id: &StreamId);
        fn cancel_all_streams(caller: &Address, stream_ids: &[StreamId]) -> Vec<Outcome>;
        fn cancel_without_payout(caller: &Address, stream_ids: &[StreamId]) -> Vec<Outcome>;
        fn change_recipient(caller: &Address, stream_id: &StreamId, new_receiver: &Address);
        fn change_recipient_without_payout(caller: &Address, stream_id: &StreamId, new_receiver: &Address);

        fn bump_all_streams_ttl(stream_ids: &[StreamId]) -> Vec<Outcome>;
        fn bump_config_ttl();

        fn get_owner() -> Option<Address>;
        fn get_config() -> Config;
        fn get_tenant_config(sender: &Address) -> Option<FeeConfig>;
        fn set_fee_config(fees: &FeeConfig);
        fn whitelist_tokens(tokens: &[Address]);
    }
}
