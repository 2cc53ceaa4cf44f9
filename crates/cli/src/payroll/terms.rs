//! The flags that set a stream's terms.

use anyhow::{Context, Result, ensure};
use payrill_client::Address;
use payrill_client::streaming::Terms;
use payrill_sheet::Line;

use super::seal::Seal;
use crate::amount::{Currency, parse_percent, share_ceil};
use crate::time::{parse_duration, parse_term, parse_time, show_time};

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub enum Side {
    Sender,
    #[value(alias = "recipient")]
    Receiver,
    Both,
    #[value(alias = "none")]
    Neither,
}

impl Side {
    fn includes(self, side: Self) -> bool {
        self == side || self == Self::Both
    }
}

#[derive(clap::Args)]
#[command(next_help_heading = "Terms")]
pub struct TermsArgs {
    /// When pay starts, for rows with no start of their own [default: now]
    #[arg(long, value_name = "DATE", value_parser = parse_time)]
    pub start: Option<u64>,

    /// How long pay lasts, such as 30d, for rows with no end of their own
    #[arg(long, value_parser = parse_term)]
    duration: Option<u64>,

    /// When pay ends, in place of --duration
    #[arg(long, value_name = "DATE", value_parser = parse_time, conflicts_with = "duration")]
    end: Option<u64>,

    /// How often pay accrues; the contract lists what it allows
    #[arg(long, value_name = "DURATION", value_parser = parse_duration, default_value = "1s")]
    pub frequency: u64,

    /// Share of the amount that is released at the start
    #[arg(long, value_name = "PERCENT", value_parser = parse_percent, default_value = "0")]
    cliff_percent: u32,

    /// Nothing is earned or can be withdrawn until this long after the start
    #[arg(long, value_name = "DURATION", value_parser = parse_term)]
    cliff: Option<u64>,

    /// The cliff as a date
    #[arg(long, value_name = "DATE", value_parser = parse_time, conflicts_with = "cliff")]
    cliff_date: Option<u64>,

    /// Give up the right to pause
    #[arg(long)]
    no_pause: bool,

    /// Who may cancel
    #[arg(
        long,
        value_name = "SIDE",
        default_value = "sender",
        alias = "cancellable-by"
    )]
    cancelable_by: Side,

    /// Who may name a new receiver
    #[arg(long, value_name = "SIDE", default_value = "neither")]
    transferable_by: Side,

    /// Let the keeper pay receivers without their asking
    #[arg(long)]
    automatic_withdrawal: bool,

    /// Fund only this much of each stream now: an amount, or a share such as 25% [default: all]
    #[arg(long, value_name = "AMOUNT")]
    buffer: Option<String>,

    /// Let a keeper refill buffers from your account; sets the allowance that this needs
    #[arg(long, requires = "buffer")]
    pub auto_topup: bool,

    /// Your own reference, stored with every stream
    #[arg(long, value_name = "TEXT", value_parser = super::parse_name)]
    sender_id: Option<String>,
}

#[derive(Clone, Copy)]
pub enum Buffer {
    Whole,
    Amount(i128),
    Share(u32),
}

impl Buffer {
    /// The contract's `initial_buffer_amount`, where 0 funds everything.
    pub fn of(self, amount: i128) -> i128 {
        match self {
            Self::Whole => 0,
            Self::Amount(buffer) => buffer.min(amount),
            Self::Share(bps) => share_ceil(amount, bps),
        }
    }
}

impl TermsArgs {
    pub fn buffer(&self, token: &Currency) -> Result<Buffer> {
        let buffer = match self.buffer.as_deref().map(str::trim) {
            None => Buffer::Whole,
            Some(share) if share.ends_with('%') => {
                Buffer::Share(parse_percent(share).context("--buffer")?)
            }
            Some(amount) => Buffer::Amount(token.parse(amount).context("--buffer")?),
        };
        ensure!(
            !matches!(buffer, Buffer::Amount(0) | Buffer::Share(0)),
            "--buffer must be above zero; without it, streams are funded in full"
        );
        Ok(buffer)
    }

    pub fn has_end(&self) -> bool {
        self.duration.or(self.end).is_some()
    }

    /// The terms that all rows share. Their dates are left for [`Self::dated`].
    pub fn shared(&self, token: &Address, run: &str, seal: &Seal) -> Result<Terms> {
        Ok(Terms {
            token: token.clone(),
            payroll_run_id: run.into(),
            sender_id: seal.attach(self.sender_id.as_deref().unwrap_or(""))?,
            // Every transaction of a run must give the same start.
            start_now: false,
            start_time: 0,
            duration: 0,
            accrual_frequency: self.frequency,
            cliff_percentage: self.cliff_percent,
            cliff_time: 0,
            pausable: !self.no_pause,
            cancelable_by_sender: self.cancelable_by.includes(Side::Sender),
            cancelable_by_recipient: self.cancelable_by.includes(Side::Receiver),
            transferable_by_sender: self.transferable_by.includes(Side::Sender),
            transferable_by_recipient: self.transferable_by.includes(Side::Receiver),
            automatic_withdrawal: self.automatic_withdrawal,
            auto_topup: self.auto_topup,
        })
    }

    /// One row's terms, in a run that starts at `run_start`.
    pub fn dated(&self, shared: &Terms, line: &Line, run_start: u64) -> Result<Terms> {
        let start = line.start.unwrap_or(run_start);
        let end = line
            .end
            .or(self.end)
            .or(self.duration.map(|duration| start + duration));
        let end = end.context("it has no end: give --duration or --end")?;
        ensure!(
            end > start,
            "its end, {}, is not after its start, {}",
            show_time(end),
            show_time(start)
        );
        Ok(Terms {
            start_time: start,
            duration: end - start,
            cliff_time: self
                .cliff_date
                .or(self.cliff.map(|cliff| start + cliff))
                .unwrap_or(0),
            ..shared.clone()
        })
    }
}

pub fn sides(sender: bool, receiver: bool) -> &'static str {
    match (sender, receiver) {
        (true, true) => "both sides",
        (true, false) => "the sender",
        (false, true) => "the receiver",
        (false, false) => "neither side",
    }
}
