//! What callers pass in and get back.

use soroban_sdk::{Address, String, Vec, contracttype};

/// Fixed at creation. Amounts are in the token's smallest unit, times in Unix seconds.
#[contracttype]
#[derive(Clone, Debug, Eq, PartialEq)]
pub struct Terms {
    pub title: String,
    pub description: String,
    pub token: Address,
    pub target: i128,
    /// The first second at which pledges are refused.
    pub deadline: u64,
    /// Seconds for which a release may go unclaimed before all that is left becomes refundable.
    pub claim_window: u64,
    /// Who is paid, if not the creator.
    pub beneficiary: Option<Address>,
    /// The least that one contributor's pledges may add up to, unless they fill the hard cap.
    pub min_pledge: Option<i128>,
    /// The most that one contributor's pledges may add up to.
    pub max_per_contributor: Option<i128>,
    /// The most that all pledges may add up to.
    pub hard_cap: Option<i128>,
    /// Empty to release everything at the deadline.
    pub milestones: Vec<Milestone>,
    /// Escrowed by the creator, and shared by early pledges if the campaign fails.
    pub bonus: Option<i128>,
    /// Pledges before this time are early, until they add up to the target.
    pub bonus_until: Option<u64>,
}

#[contracttype]
#[derive(Clone, Debug, Eq, PartialEq)]
pub struct Milestone {
    pub release_at: u64,
    /// This release's share of the pledges, out of 10,000.
    pub share_bps: u32,
}

#[contracttype]
#[derive(Clone, Copy, Debug, Eq, PartialEq)]
pub enum State {
    /// Running, and short of the target.
    Open,
    /// The target is met and nothing has been claimed.
    Funded,
    /// Claimed in part.
    Releasing,
    /// Claimed in full.
    Claimed,
    /// Refundable: short of the target at the deadline.
    Failed,
    /// Refundable: the creator gave up.
    Cancelled,
    /// Refundable: a release went unclaimed.
    Lapsed,
    /// Refundable: stopped by the contributors' vote.
    Stopped,
}

#[contracttype]
#[derive(Clone, Debug, Eq, PartialEq)]
pub struct Campaign {
    pub id: u64,
    pub creator: Address,
    pub terms: Terms,
    pub state: State,
    /// How many addresses have ever pledged.
    pub contributors: u32,
    /// Pledged and not taken back. Claims and refunds do not lower it.
    pub pledged: i128,
    /// The part of `pledged` that shares the bonus.
    pub early: i128,
    /// The part of `pledged` that has voted to stop.
    pub stop_votes: i128,
    pub claimed: i128,
    /// What `claim` would pay now.
    pub claimable: i128,
    /// When a funded campaign lapses unless its next release is claimed.
    pub lapses_at: Option<u64>,
    /// Paid in refunds, bonus included.
    pub refunded: i128,
    /// What `return_bonus` would pay now.
    pub bonus_due: i128,
    /// What the vault holds for this campaign.
    pub balance: i128,
}

#[contracttype]
#[derive(Clone, Debug, Eq, PartialEq)]
pub struct CampaignSummary {
    pub id: u64,
    pub creator: Address,
    pub title: String,
    pub token: Address,
    pub target: i128,
    pub deadline: u64,
    pub state: State,
    pub pledged: i128,
}

#[contracttype]
#[derive(Clone, Debug, Eq, PartialEq)]
pub struct Contribution {
    pub contributor: Address,
    /// Pledged and not taken back. A refund does not lower it.
    pub pledged: i128,
    /// The part of `pledged` that shares the bonus.
    pub early: i128,
    pub voted: bool,
    /// Paid in refunds, bonus included.
    pub refunded: i128,
    /// What `refund` would pay now.
    pub refundable: i128,
    /// The refund is complete, even if it rounded to nothing.
    pub fully_refunded: bool,
}
