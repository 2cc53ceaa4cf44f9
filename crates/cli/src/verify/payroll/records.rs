//! The streaming contract's stored records, decoded off the ledger.
//!
//! The layout is that of `contracts/streaming/src/record.rs`. It is read only from a contract that
//! runs the shipped code, but a node may still send anything, so nothing here can panic.

use payrill_client::streaming::FormerReceiver;
use payrill_client::xdr::ScVal;
use payrill_client::{Address, FromVal};

// Field widths, in bytes.
const BYTE: usize = 1;
const SHORT: usize = 2;
const TIME: usize = 5;
const BATCH_ID: usize = 16;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Mode {
    Running,
    Paused,
    Cancelled,
}

pub struct StreamRecord {
    pub batch: i128,
    pub mode: Mode,
    pub receiver: Address,
    /// Those whom the sender replaced, and who are still owed.
    pub former_receivers: Vec<FormerReceiver>,
    pub amount: i128,
    pub deposited: i128,
    pub withdrawn: i128,
    pub refunded: i128,
    /// Deposited, and neither paid out nor refunded: what the contract must still hold.
    pub owed: i128,
}

impl StreamRecord {
    pub fn decode(value: &ScVal) -> Option<Self> {
        let [
            ScVal::Bytes(packed),
            ScVal::Address(receiver),
            former_receivers,
        ] = items(value)?
        else {
            return None;
        };
        let mut packed = Packed(packed.as_slice());
        let batch = packed.take(BATCH_ID)?;
        let _roster_offset = packed.take(SHORT)?;
        let mode =
            *[Mode::Running, Mode::Paused, Mode::Cancelled].get(packed.take(BYTE)? as usize)?;
        let (_stopped_at, _idle) = (packed.take(TIME)?, packed.take(TIME)?);
        let width = packed.take(BYTE)? as usize;
        let mut total = || packed.take(width);
        let (amount, _buffer, deposited) = (total()?, total()?, total()?);
        let (withdrawn, refunded) = (total()?, total()?);
        let owed = (deposited - withdrawn).checked_sub(refunded)?;
        let receiver = receiver.clone();
        let former_receivers = Option::<Vec<_>>::from_val(former_receivers)
            .ok()?
            .unwrap_or_default();
        (packed.0.is_empty() && owed >= 0 && deposited <= amount).then_some(Self {
            batch,
            mode,
            receiver,
            former_receivers,
            amount,
            deposited,
            withdrawn,
            refunded,
            owed,
        })
    }
}

/// What streams that were created together have in common.
pub struct BatchRecord {
    pub token: Address,
    pub start: u64,
    /// As agreed; pauses put it off.
    pub end: u64,
    /// The batch that joined the run before this one.
    pub previous: Option<i128>,
    pub receiver_ids: Vec<Vec<u8>>,
}

impl BatchRecord {
    pub fn decode(value: &ScVal) -> Option<Self> {
        let [
            _sender,
            ScVal::Address(token),
            _run,
            _sender_id,
            _keeper,
            ScVal::Bytes(terms),
            ScVal::Bytes(roster),
        ] = items(value)?
        else {
            return None;
        };
        let mut terms = Packed(terms.as_slice());
        let _flags = terms.take(BYTE)?;
        let (start, duration) = (terms.take(TIME)? as u64, terms.take(TIME)? as u64);
        let (_tick, _cliff_time, _cliff_share) =
            (terms.take(TIME)?, terms.take(TIME)?, terms.take(SHORT)?);
        let previous = Some(terms.take(BATCH_ID)?).filter(|id| *id != 0);
        let mut roster = Packed(roster.as_slice());
        let mut receiver_ids = Vec::new();
        while receiver_ids.is_empty() || !roster.0.is_empty() {
            let length = roster.take(BYTE)? as usize;
            receiver_ids.push(roster.0.split_off(..length)?.to_vec());
        }
        Some(Self {
            token: token.clone(),
            start,
            end: start + duration,
            previous,
            receiver_ids,
        })
    }
}

fn items(value: &ScVal) -> Option<&[ScVal]> {
    match value {
        ScVal::Vec(Some(items)) => Some(items.as_slice()),
        _ => None,
    }
}

/// Little-endian numbers, one after another. None is negative.
struct Packed<'a>(&'a [u8]);

impl Packed<'_> {
    fn take(&mut self, width: usize) -> Option<i128> {
        let mut field = [0; size_of::<i128>()];
        field
            .get_mut(..width)?
            .copy_from_slice(self.0.split_off(..width)?);
        Some(i128::from_le_bytes(field)).filter(|number| *number >= 0)
    }
}
