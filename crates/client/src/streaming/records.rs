//! The streaming contract's stored records, decoded off the ledger.
//!
//! The layout is that of `contracts/streaming/src/record.rs`, in every release so far. Other
//! code may store anything, so check the contract's hash first. A node may still send
//! anything: what the contract cannot have written decodes to `None`.

use super::interface::{FormerReceiver, Terms};
use super::schedule::WHOLE_BPS;
use crate::xdr::ScVal;
use crate::{Address, FromVal};

// Field widths, in bytes.
const BYTE: usize = 1;
const SHORT: usize = 2;
const TIME: usize = 5;
const BATCH_ID: usize = 16;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mode {
    Running,
    Paused,
    Cancelled,
}

/// What is one stream's own.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct StreamRecord {
    pub batch: i128,
    pub mode: Mode,
    pub receiver: Address,
    /// Those whom the sender replaced, and who are still owed.
    pub former_receivers: Vec<FormerReceiver>,
    pub amount: i128,
    pub buffer: i128,
    pub deposited: i128,
    pub withdrawn: i128,
    pub refunded: i128,
    pub(super) roster_offset: usize,
    /// When it last stopped running.
    pub(super) stopped_at: u64,
    /// Seconds lost to finished pauses.
    pub(super) idle: u64,
}

impl StreamRecord {
    pub fn decode(value: &ScVal) -> Option<Self> {
        let [ScVal::Bytes(packed), receiver, former_receivers] = items(value)? else {
            return None;
        };
        let mut packed = Packed(packed.as_slice());
        let (batch, roster_offset) = (packed.take(BATCH_ID)?, packed.take(SHORT)?);
        let mode =
            *[Mode::Running, Mode::Paused, Mode::Cancelled].get(packed.take::<usize>(BYTE)?)?;
        let (stopped_at, idle) = (packed.take(TIME)?, packed.take(TIME)?);
        let width = packed.take(BYTE)?;
        let record = Self {
            batch,
            roster_offset,
            mode,
            stopped_at,
            idle,
            amount: packed.take(width)?,
            buffer: packed.take(width)?,
            deposited: packed.take(width)?,
            withdrawn: packed.take(width)?,
            refunded: packed.take(width)?,
            receiver: read(receiver)?,
            former_receivers: read::<Option<_>>(former_receivers)?.unwrap_or_default(),
        };
        let adds_up = record.deposited <= record.amount
            && record.refunded <= record.deposited - record.withdrawn
            && record.former_receivers.iter().all(|former| former.owed > 0);
        (packed.0.is_empty() && adds_up).then_some(record)
    }

    /// Deposited, and neither paid out nor refunded: what the contract must still hold.
    pub fn held(&self) -> i128 {
        self.deposited - self.withdrawn - self.refunded
    }
}

/// What streams that were created together have in common. It never changes.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct BatchRecord {
    pub sender: Address,
    pub terms: Terms,
    pub withdraw_account: Option<Address>,
    /// The batch that joined the run before this one.
    pub previous: Option<i128>,
    /// Each receiver id, after the offset by which its stream names it.
    roster: Vec<(usize, Vec<u8>)>,
}

impl BatchRecord {
    pub fn decode(value: &ScVal) -> Option<Self> {
        let [
            sender,
            token,
            run,
            sender_id,
            keeper,
            ScVal::Bytes(packed),
            ScVal::Bytes(roster),
        ] = items(value)?
        else {
            return None;
        };
        let mut packed = Packed(packed.as_slice());
        let flags: u8 = packed.take(BYTE)?;
        let flag = |bit: u8| flags >> bit & 1 == 1;
        let terms = Terms {
            token: read(token)?,
            payroll_run_id: read(run)?,
            sender_id: read(sender_id)?,
            pausable: flag(0),
            cancelable_by_sender: flag(1),
            cancelable_by_recipient: flag(2),
            transferable_by_sender: flag(3),
            transferable_by_recipient: flag(4),
            automatic_withdrawal: flag(5),
            auto_topup: flag(6),
            start_now: flag(7),
            start_time: packed.take(TIME)?,
            duration: packed.take(TIME)?,
            accrual_frequency: packed.take(TIME)?,
            cliff_time: packed.take(TIME)?,
            cliff_percentage: packed.take(SHORT)?,
        };
        let is_valid = (1..=terms.duration).contains(&terms.accrual_frequency)
            && terms.cliff_percentage <= WHOLE_BPS;
        is_valid.then_some(Self {
            sender: read(sender)?,
            terms,
            withdraw_account: read(keeper)?,
            previous: Some(packed.take(BATCH_ID)?).filter(|id| *id != 0),
            roster: split_roster(roster.as_slice())?,
        })
    }

    /// In the order of their creation. The contract does not require them to be UTF-8.
    pub fn receiver_ids(&self) -> impl Iterator<Item = &[u8]> {
        self.roster.iter().map(|(_, id)| id.as_slice())
    }

    pub(super) fn receiver_id(&self, stream: &StreamRecord) -> Option<&[u8]> {
        let place =
            (self.roster).binary_search_by_key(&stream.roster_offset, |(offset, _)| *offset);
        Some(&self.roster[place.ok()?].1)
    }
}

/// One or more ids, each after a byte that gives its length.
fn split_roster(roster: &[u8]) -> Option<Vec<(usize, Vec<u8>)>> {
    let (mut rest, mut ids) = (Packed(roster), Vec::new());
    while ids.is_empty() || !rest.0.is_empty() {
        let offset = roster.len() - rest.0.len();
        let length = rest.take(BYTE)?;
        ids.push((offset, rest.0.split_off(..length)?.to_vec()));
    }
    Some(ids)
}

fn items(value: &ScVal) -> Option<&[ScVal]> {
    crate::value::items(value).ok()
}

fn read<T: FromVal>(value: &ScVal) -> Option<T> {
    T::from_val(value).ok()
}

/// Little-endian numbers, one after another. None is negative.
struct Packed<'a>(&'a [u8]);

impl Packed<'_> {
    fn take<T: TryFrom<u128>>(&mut self, width: usize) -> Option<T> {
        let mut field = [0; size_of::<u128>()];
        field
            .get_mut(..width)?
            .copy_from_slice(self.0.split_off(..width)?);
        u128::from_le_bytes(field).try_into().ok()
    }
}
