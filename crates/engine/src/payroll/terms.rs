//! The terms that a sender chooses for a run.

use payrill_client::Address;
use payrill_client::streaming::Terms;
use payrill_sheet::Line;

use super::seal::Seal;
use crate::amount::{Currency, parse_percent, share_ceil};
use crate::error::Result;
use crate::names::check_name;
use crate::remedy::Remedy;
use crate::time::show_time;

/// What is not chosen has its default or, for a late hire, is as in the rest of the run.
/// Times and durations are in seconds.
#[derive(Clone, Debug, Default)]
pub struct Choices {
    /// For rows with no start of their own. By default, now.
    pub start: Option<u64>,
    /// For rows with no end of their own, as a time or a duration.
    pub end: Option<u64>,
    pub duration: Option<u64>,
    /// By default, every second.
    pub frequency: Option<u64>,
    /// The share that is released at the start, in basis points.
    pub cliff_share: Option<u32>,
    /// Nothing is earned before this time, or for this long.
    pub cliff_date: Option<u64>,
    pub cliff: Option<u64>,
    /// By default, true.
    pub pausable: Option<bool>,
    /// By default, the sender.
    pub cancelable_by: Option<Sides>,
    /// By default, neither.
    pub transferable_by: Option<Sides>,
    pub automatic_withdrawal: Option<bool>,
    pub buffer: Buffer,
    pub auto_topup: bool,
    /// The sender's own reference.
    pub sender_id: Option<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Sides {
    pub sender: bool,
    pub receiver: bool,
}

impl Sides {
    pub(super) fn cancelling(terms: &Terms) -> Self {
        Self {
            sender: terms.cancelable_by_sender,
            receiver: terms.cancelable_by_recipient,
        }
    }

    pub(super) fn transferring(terms: &Terms) -> Self {
        Self {
            sender: terms.transferable_by_sender,
            receiver: terms.transferable_by_recipient,
        }
    }

    pub(super) fn name(self) -> &'static str {
        match (self.sender, self.receiver) {
            (true, true) => "both sides",
            (true, false) => "the sender",
            (false, true) => "the receiver",
            (false, false) => "neither side",
        }
    }
}

/// How much of each stream is funded at the start.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Buffer {
    #[default]
    Whole,
    Amount(i128),
    /// In basis points.
    Share(u32),
}

impl Buffer {
    /// Reads `500` or `25%`.
    pub fn parse(text: &str, token: &Currency) -> Result<Self> {
        let buffer = match text.trim() {
            share if share.ends_with('%') => Self::Share(parse_percent(share)?),
            amount => Self::Amount(token.parse(amount)?),
        };
        ensure!(
            !matches!(buffer, Self::Amount(0) | Self::Share(0)),
            Invalid("a buffer must be above zero; without one, streams are funded in full")
        );
        Ok(buffer)
    }

    /// The contract's `initial_buffer_amount`, where 0 funds everything.
    pub(super) fn of(self, amount: i128) -> i128 {
        match self {
            Self::Whole => 0,
            Self::Amount(buffer) => buffer.min(amount),
            Self::Share(bps) => share_ceil(amount, bps),
        }
    }
}

impl Choices {
    /// These choices, with what they leave open taken from a stream of the run.
    pub(super) fn or_as_in(&self, model: &Terms) -> Self {
        let (start, has_cliff) = (model.start_time, model.cliff_time > 0);
        let reference = Seal::detach(&model.sender_id).0;
        Self {
            end: self
                .end
                .or(self.duration.is_none().then_some(start + model.duration)),
            frequency: self.frequency.or(Some(model.accrual_frequency)),
            cliff_share: self.cliff_share.or(Some(model.cliff_percentage)),
            cliff: self.cliff.or(has_cliff.then(|| model.cliff_time - start)),
            pausable: self.pausable.or(Some(model.pausable)),
            cancelable_by: self.cancelable_by.or(Some(Sides::cancelling(model))),
            transferable_by: self.transferable_by.or(Some(Sides::transferring(model))),
            automatic_withdrawal: self
                .automatic_withdrawal
                .or(Some(model.automatic_withdrawal)),
            sender_id: self.sender_id.clone().or(Some(reference.into())),
            ..self.clone()
        }
    }

    /// The terms that all rows share. Their dates are left for [`Self::dated`].
    pub(super) fn shared(&self, token: &Address, run: &str, seal: &Seal) -> Result<Terms> {
        Ok(Terms {
            token: token.clone(),
            payroll_run_id: check_name(run)?,
            sender_id: seal.attach(self.sender_id.as_deref().unwrap_or(""))?,
            // Every transaction of a run must give the same start.
            start_now: false,
            start_time: 0,
            duration: 0,
            accrual_frequency: self.frequency.unwrap_or(1),
            cliff_percentage: self.cliff_share.unwrap_or(0),
            cliff_time: 0,
            pausable: self.pausable.unwrap_or(true),
            cancelable_by_sender: self.cancelable_by.is_none_or(|by| by.sender),
            cancelable_by_recipient: self.cancelable_by.is_some_and(|by| by.receiver),
            transferable_by_sender: self.transferable_by.is_some_and(|by| by.sender),
            transferable_by_recipient: self.transferable_by.is_some_and(|by| by.receiver),
            automatic_withdrawal: self.automatic_withdrawal.unwrap_or(false),
            auto_topup: self.auto_topup,
        })
    }

    /// One row's terms, in a run that starts at `run_start`.
    pub(super) fn dated(&self, shared: &Terms, line: &Line, run_start: u64) -> Result<Terms> {
        let start = line.start.unwrap_or(run_start);
        let after = |seconds: u64| start.saturating_add(seconds);
        let end = line.end.or(self.end).or(self.duration.map(after));
        let end = end.ok_or_else(|| error!(Invalid("it has no end"), Remedy::GiveEnd))?;
        ensure!(
            end > start,
            Invalid(
                "its end, {}, is not after its start, {}",
                show_time(end),
                show_time(start)
            )
        );
        Ok(Terms {
            start_time: start,
            duration: end - start,
            cliff_time: self.cliff_date.or(self.cliff.map(after)).unwrap_or(0),
            ..shared.clone()
        })
    }
}
