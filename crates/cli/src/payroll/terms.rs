//! The flags that set a stream's terms.

use anyhow::{Context, Result};
use payrill_engine::amount::{Currency, parse_percent};
use payrill_engine::check_name;
use payrill_engine::payroll::{Buffer, Choices, Sides};
use payrill_engine::time::{parse_duration, parse_term, parse_time};

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
enum Side {
    Sender,
    #[value(alias = "recipient")]
    Receiver,
    Both,
    #[value(alias = "none")]
    Neither,
}

impl From<Side> for Sides {
    fn from(side: Side) -> Self {
        Self {
            sender: matches!(side, Side::Sender | Side::Both),
            receiver: matches!(side, Side::Receiver | Side::Both),
        }
    }
}

#[derive(clap::Args)]
#[command(next_help_heading = "Terms")]
pub struct TermsArgs {
    /// When pay starts, for rows with no start of their own [default: now]
    #[arg(long, value_name = "DATE", value_parser = parse_time)]
    start: Option<u64>,

    /// How long pay lasts, such as 30d, for rows with no end of their own
    #[arg(long, value_parser = parse_term)]
    duration: Option<u64>,

    /// When pay ends, in place of --duration
    #[arg(long, value_name = "DATE", value_parser = parse_time, conflicts_with = "duration")]
    end: Option<u64>,

    /// How often pay accrues; the contract lists what it allows [default: 1s]
    #[arg(long, value_name = "DURATION", value_parser = parse_duration)]
    frequency: Option<u64>,

    /// Share of the amount that is released at the start
    #[arg(long, value_name = "PERCENT", value_parser = parse_percent)]
    cliff_percent: Option<u32>,

    /// Nothing is earned or can be withdrawn until this long after the start
    #[arg(long, value_name = "DURATION", value_parser = parse_term)]
    cliff: Option<u64>,

    /// The cliff as a date
    #[arg(long, value_name = "DATE", value_parser = parse_time, conflicts_with = "cliff")]
    cliff_date: Option<u64>,

    /// Give up the right to pause
    #[arg(long)]
    no_pause: bool,

    /// Who may cancel [default: sender]
    #[arg(long, value_name = "SIDE", alias = "cancellable-by")]
    cancelable_by: Option<Side>,

    /// Who may name a new receiver [default: neither]
    #[arg(long, value_name = "SIDE")]
    transferable_by: Option<Side>,

    /// Let the keeper pay receivers without their asking
    #[arg(long)]
    automatic_withdrawal: bool,

    /// Fund only this much of each stream now: an amount, or a share such as 25% [default: all]
    #[arg(long, value_name = "AMOUNT")]
    buffer: Option<String>,

    /// Let a keeper refill buffers from your account; sets the allowance that this needs
    #[arg(long, requires = "buffer")]
    auto_topup: bool,

    /// Your own reference, stored with every stream
    #[arg(long, value_name = "TEXT", value_parser = check_name)]
    sender_id: Option<String>,
}

impl TermsArgs {
    pub fn choices(&self, token: &Currency) -> Result<Choices> {
        let buffer = self.buffer.as_ref().map(|text| Buffer::parse(text, token));
        Ok(Choices {
            start: self.start,
            end: self.end,
            duration: self.duration,
            frequency: self.frequency,
            cliff_share: self.cliff_percent,
            cliff_date: self.cliff_date,
            cliff: self.cliff,
            pausable: self.no_pause.then_some(false),
            cancelable_by: self.cancelable_by.map(Sides::from),
            transferable_by: self.transferable_by.map(Sides::from),
            automatic_withdrawal: self.automatic_withdrawal.then_some(true),
            buffer: buffer.transpose().context("--buffer")?.unwrap_or_default(),
            auto_topup: self.auto_topup,
            sender_id: self.sender_id.clone(),
        })
    }
}
