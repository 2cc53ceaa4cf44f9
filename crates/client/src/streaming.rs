//! Payroll streams. The contract's manual explains each field and call.

use sha2::{Digest, Sha256};

use crate::rpc::bytes;
use crate::xdr::LedgerKey;
use crate::{Address, Client, Error, Result, ToVal, data_key};

/// The shipped code whose errors are shown as sentences.
pub(crate) const CODE: &[&[u8]] = &[payrill_wasm::streaming::WASM];

/// The most streams that one call creates or changes.
pub const MAX_BATCH: usize = 200;
/// The most bytes in a run's name, a sender's id or a receiver's id.
pub const MAX_REFERENCE_BYTES: usize = 64;
/// The error code for a receiver id that the run already has.
pub const ALREADY_EXISTS: u32 = 5120;
/// The error code for a withdrawal or top-up that has nothing to move.
pub const NOTHING_DUE: u32 = 5103;
const MAX_READS: usize = 100;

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

/// The id that a receiver's stream in a sender's run has, or would have.
pub fn stream_id(sender: &Address, run: &str, receiver_id: &str) -> Result<StreamId> {
    Ok(Sha256::digest(bytes(&(sender, run, receiver_id).to_val())?).into())
}

impl Stream {
    /// What the sender can still add: the rest of the amount, or a cancelled stream's arrears.
    pub fn unfunded(&self) -> i128 {
        match self.status {
            Status::Cancelled => self.arrears,
            _ => self.payee.amount - self.deposited,
        }
    }

    /// What would clear its arrears and refill its buffer.
    pub fn shortfall(&self) -> i128 {
        let ahead = self
            .payee
            .initial_buffer_amount
            .min(self.payee.amount - self.earned);
        (self.earned + ahead - self.deposited).clamp(0, self.unfunded().max(0))
    }

    pub fn has_ended(&self) -> bool {
        matches!(self.status, Status::Cancelled | Status::Completed)
    }

    /// Whether it has ended with nothing owed to anyone.
    pub fn is_settled(&self) -> bool {
        self.has_ended() && self.withdrawn == self.earned && self.refundable == 0
    }
}

impl Streaming {
    /// The ledger key of a stream's entry.
    pub fn stream_key(&self, id: &StreamId) -> LedgerKey {
        data_key(&self.0, id)
    }

    /// The ledger key of the entry from which a run is listed.
    pub fn run_key(&self, sender: &Address, run: &str) -> Result<LedgerKey> {
        Ok(data_key(
            &self.0,
            &stream_id(sender, run, "")?.first_chunk::<16>(),
        ))
    }

    /// The ids of all of a run's streams, from its newest batch to its oldest.
    pub fn run_ids(&self, client: &Client, sender: &Address, run: &str) -> Result<Vec<StreamId>> {
        let mut ids = Vec::new();
        let mut cursor = None;
        loop {
            let page = client.read(self.get_run(sender, run, cursor))?;
            ids.extend(page.stream_ids);
            match page.next {
                None => return Ok(ids),
                next if next == cursor => return Err(Error::Reply("a run's pages repeat".into())),
                next => cursor = next,
            }
        }
    }

    /// Any number of streams, in order. Unknown ids are left out.
    pub fn streams(&self, client: &Client, ids: &[StreamId]) -> Result<Vec<Stream>> {
        let mut streams = Vec::with_capacity(ids.len());
        let (mut rest, mut page_size) = (ids, MAX_READS);
        while !rest.is_empty() {
            let (page, later) = rest.split_at(page_size.min(rest.len()));
            match client.read(self.get_streams(page)) {
                Ok(found) => {
                    streams.extend(found.into_iter().flatten());
                    rest = later;
                }
                Err(Error::TooLarge) if page.len() > 1 => page_size = page.len() / 2,
                Err(error) => return Err(error),
            }
        }
        Ok(streams)
    }

    /// All of a run's streams, from its newest batch to its oldest.
    pub fn run(&self, client: &Client, sender: &Address, run: &str) -> Result<Vec<Stream>> {
        self.streams(client, &self.run_ids(client, sender, run)?)
    }
}
