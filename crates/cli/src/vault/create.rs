//! `payrill vault create`.

use anyhow::{Context, Result, anyhow};
use payrill_client::vault::{Milestone, Terms};
use payrill_engine::amount::parse_percent;
use payrill_engine::time::{parse_duration, parse_time};
use payrill_engine::vault;

use crate::output;
use crate::session::Session;

#[derive(clap::Args)]
#[group(skip)]
pub struct Args {
    /// Up to 200 bytes
    title: String,
    /// What must be pledged for the campaign to succeed, in --token
    #[arg(long, value_name = "AMOUNT")]
    target: String,
    /// When pledging ends: a date, or a duration from now such as 30d
    #[arg(long, value_name = "WHEN", value_parser = When::parse)]
    deadline: When,
    /// Up to 2,000 bytes
    #[arg(long, value_name = "TEXT")]
    description: Option<String>,
    /// Who is paid [default: you]
    #[arg(long, value_name = "ADDRESS")]
    beneficiary: Option<String>,
    /// The least that one contributor's pledges may add up to
    #[arg(long, value_name = "AMOUNT")]
    min_pledge: Option<String>,
    /// The most that one contributor's pledges may add up to
    #[arg(long, value_name = "AMOUNT")]
    max_per_contributor: Option<String>,
    /// The most that all pledges may add up to
    #[arg(long, value_name = "AMOUNT")]
    hard_cap: Option<String>,
    /// How long a release may go unclaimed before all that is left becomes refundable
    #[arg(long, value_name = "DURATION", value_parser = parse_duration, default_value = "30d")]
    claim_window: u64,
    /// Release a share on a date, or so long after the deadline, as 0d=40; repeat up to 100%
    #[arg(long = "milestone", value_name = "WHEN=PERCENT", value_parser = parse_milestone)]
    milestones: Vec<(When, u32)>,
    /// Escrow a sum that early contributors share if the campaign fails
    #[arg(long, value_name = "AMOUNT", requires = "bonus_until")]
    bonus: Option<String>,
    /// Pledges are early until this date, or for this long from now; at the latest a day before the deadline
    #[arg(long, value_name = "WHEN", value_parser = When::parse, requires = "bonus")]
    bonus_until: Option<When>,
}

#[derive(Clone, Copy)]
enum When {
    At(u64),
    After(u64),
}

impl When {
    fn parse(text: &str) -> Result<Self> {
        parse_time(text).map(Self::At).or_else(|not_a_date| {
            let duration = parse_duration(text).map(Self::After);
            duration.map_err(|not_a_duration| anyhow!("{not_a_duration}; {not_a_date}"))
        })
    }

    fn counted_from(self, start: u64) -> u64 {
        match self {
            Self::At(time) => time,
            Self::After(seconds) => start.saturating_add(seconds),
        }
    }
}

fn parse_milestone(text: &str) -> Result<(When, u32)> {
    let parts = text.split_once('=');
    let (when, share) = parts.context("write it as 30d=40 or 2027-06-01=40")?;
    Ok((When::parse(when)?, parse_percent(share)?))
}

pub fn run(session: &Session, args: &Args) -> Result<()> {
    let plan = vault::create(&session.engine, &session.source()?, &args.terms(session)?)?;
    output::data(session.carry_out(plan)?)
}

impl Args {
    fn terms(&self, session: &Session) -> Result<Terms> {
        let (token, now) = (session.token()?, session.engine.now()?);
        let deadline = self.deadline.counted_from(now);
        let amount = |text: &Option<String>| text.as_deref().map(|t| token.parse(t)).transpose();
        let beneficiary = self.beneficiary.as_deref().map(|to| session.address(to));
        let milestone = |&(when, share_bps): &(When, u32)| Milestone {
            release_at: when.counted_from(deadline),
            share_bps,
        };
        let mut milestones: Vec<_> = self.milestones.iter().map(milestone).collect();
        milestones.sort_by_key(|milestone| milestone.release_at);
        Ok(Terms {
            title: self.title.clone(),
            description: self.description.clone().unwrap_or_default(),
            token: token.address().clone(),
            target: token.parse(&self.target)?,
            deadline,
            claim_window: self.claim_window,
            beneficiary: beneficiary.transpose()?,
            min_pledge: amount(&self.min_pledge)?,
            max_per_contributor: amount(&self.max_per_contributor)?,
            hard_cap: amount(&self.hard_cap)?,
            milestones,
            bonus: amount(&self.bonus)?,
            bonus_until: self.bonus_until.map(|when| when.counted_from(now)),
        })
    }
}
