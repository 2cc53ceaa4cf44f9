//! The two stored records and their compact forms.
//!
//! What streams created together have in common is stored once, in a batch.

use soroban_sdk::{Address, Bytes, Env, String, Vec};

use crate::{
    books::Books,
    clock::{Clock, Mode},
    packing::{Packed, width_of},
    types::{FormerReceiver, Terms},
};

// Field widths, in bytes. Five hold any time before the year 36,000.
const BYTE: usize = 1;
const SHORT: usize = 2;
const TIME: usize = 5;
const BATCH_ID: usize = 16;

/// Written once and never changed.
pub struct BatchRecord {
    pub sender: Address,
    pub terms: Terms,
    /// The keeper, on automatic streams.
    pub withdraw_account: Option<Address>,
    /// The batch that joined the same run before this one.
    pub previous: Option<i128>,
    pub roster: Roster,
}

/// Sender, token, run, sender id, keeper, packed numbers, roster.
pub type StoredBatch = (
    Address,
    Address,
    String,
    String,
    Option<Address>,
    Bytes,
    Bytes,
);

impl BatchRecord {
    pub fn encode(self, env: &Env) -> StoredBatch {
        let terms = self.terms;
        let flags = [
            terms.pausable,
            terms.cancelable_by_sender,
            terms.cancelable_by_recipient,
            terms.transferable_by_sender,
            terms.transferable_by_recipient,
            terms.automatic_withdrawal,
            terms.auto_topup,
            terms.start_now,
        ];
        let mut packed = Packed::new();
        packed.put(
            BYTE,
            flags
                .iter()
                .rfold(0, |bits, &flag| bits * 2 + u64::from(flag)),
        );
        packed.put(TIME, terms.start_time);
        packed.put(TIME, terms.duration);
        packed.put(TIME, terms.accrual_frequency);
        packed.put(TIME, terms.cliff_time);
        packed.put(SHORT, terms.cliff_percentage.into());
        // Zero for none: the size may not depend on which of two batches lands first.
        packed.put_wide(BATCH_ID, self.previous.unwrap_or(0));
        (
            self.sender,
            terms.token,
            terms.payroll_run_id,
            terms.sender_id,
            self.withdraw_account,
            packed.store(env),
            self.roster.0,
        )
    }

    pub fn decode(stored: StoredBatch) -> Self {
        let (sender, token, payroll_run_id, sender_id, withdraw_account, packed, roster) = stored;
        let mut packed = Packed::load(&packed);
        let flags = packed.take(BYTE);
        let flag = |bit: u32| flags >> bit & 1 == 1;
        let terms = Terms {
            token,
            payroll_run_id,
            sender_id,
            pausable: flag(0),
            cancelable_by_sender: flag(1),
            cancelable_by_recipient: flag(2),
            transferable_by_sender: flag(3),
            transferable_by_recipient: flag(4),
            automatic_withdrawal: flag(5),
            auto_topup: flag(6),
            start_now: flag(7),
            start_time: packed.take(TIME),
            duration: packed.take(TIME),
            accrual_frequency: packed.take(TIME),
            cliff_time: packed.take(TIME),
            cliff_percentage: packed.take(SHORT) as u32,
        };
        Self {
            sender,
            terms,
            withdraw_account,
            previous: Some(packed.take_wide(BATCH_ID)).filter(|&id| id != 0),
            roster: Roster(roster),
        }
    }
}

/// A batch's receiver ids, each after a byte that gives its length.
///
/// As one value it loads at the same cost however many streams the batch has.
pub struct Roster(Bytes);

impl Roster {
    pub fn new(env: &Env) -> Self {
        Self(Bytes::from_slice(env, &[]))
    }

    /// Appends an id and returns its offset.
    pub fn push(&mut self, receiver_id: &String) -> u32 {
        let offset = self.0.len();
        self.0
            .append(&Bytes::from_slice(self.0.env(), &[receiver_id.len() as u8]));
        self.0.append(&receiver_id.to_bytes());
        offset
    }

    /// The id at `offset`, and the offset of the one after it.
    pub fn read(&self, offset: u32) -> (String, u32) {
        let start = offset + 1;
        let end = start + u32::from(self.0.get_unchecked(offset));
        (self.0.slice(start..end).to_string(), end)
    }

    pub fn end(&self) -> u32 {
        self.0.len()
    }
}

pub struct StreamRecord {
    pub batch: i128,
    pub roster_offset: u32,
    pub clock: Clock,
    pub books: Books,
    pub receiver: Address,
    /// Those whom the sender replaced and who are still owed, oldest first.
    pub former_receivers: Vec<FormerReceiver>,
}

/// Packed numbers, receiver, former receivers if there are any.
pub type StoredStream = (Bytes, Address, Option<Vec<FormerReceiver>>);

impl StreamRecord {
    /// Every total is as wide as the amount, so paying never grows the record or its rent.
    pub fn encode(&self, env: &Env) -> StoredStream {
        let books = &self.books;
        let width = width_of(books.amount);
        let mut packed = Packed::new();
        packed.put_wide(BATCH_ID, self.batch);
        packed.put(SHORT, self.roster_offset.into());
        packed.put(BYTE, self.clock.mode as u64);
        packed.put(TIME, self.clock.stopped_at);
        packed.put(TIME, self.clock.idle);
        packed.put(BYTE, width as u64);
        for total in [
            books.amount,
            books.buffer,
            books.deposited,
            books.paid,
            books.refunded,
        ] {
            packed.put_wide(width, total);
        }
        let former = &self.former_receivers;
        (
            packed.store(env),
            self.receiver.clone(),
            (!former.is_empty()).then(|| former.clone()),
        )
    }

    pub fn decode(env: &Env, (packed, receiver, former): StoredStream) -> Self {
        let mut packed = Packed::load(&packed);
        let batch = packed.take_wide(BATCH_ID);
        let roster_offset = packed.take(SHORT) as u32;
        let clock = Clock {
            mode: [Mode::Running, Mode::Paused, Mode::Cancelled][packed.take(BYTE) as usize],
            stopped_at: packed.take(TIME),
            idle: packed.take(TIME),
        };
        let width = packed.take(BYTE) as usize;
        let books = Books {
            amount: packed.take_wide(width),
            buffer: packed.take_wide(width),
            deposited: packed.take_wide(width),
            paid: packed.take_wide(width),
            refunded: packed.take_wide(width),
        };
        Self {
            batch,
            roster_offset,
            clock,
            books,
            receiver,
            former_receivers: former.unwrap_or_else(|| Vec::new(env)),
        }
    }
}
