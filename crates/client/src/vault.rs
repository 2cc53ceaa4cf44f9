//! Goal campaigns. The contract's manual explains each field and call.

use crate::{Address, Client, Result};

/// The shipped code whose errors are shown as sentences.
pub(crate) const CODE: &[&[u8]] = &[payrill_wasm::vault::WASM];

/// The most contributors that one call refunds or renews.
pub const MAX_BATCH: usize = 48;

// The error codes that a caller may want to explain further.
pub const CAMPAIGN_NOT_FOUND: u32 = 5200;
pub const BELOW_MINIMUM: u32 = 5214;
pub const CONTRIBUTOR_CAP_EXCEEDED: u32 = 5215;
pub const HARD_CAP_EXCEEDED: u32 = 5216;
pub const TARGET_LOCKED: u32 = 5219;
pub const ALREADY_CLAIMED: u32 = 5223;
pub const TRANSFER_FAILED: u32 = 5231;

const CAMPAIGNS_PER_PAGE: u32 = 25;
const CONTRIBUTIONS_PER_PAGE: u32 = 50;

structs! {
    /// Amounts are in the token's smallest unit, and times in Unix seconds.
    pub struct Terms {
        pub title: String,
        pub description: String,
        pub token: Address,
        pub target: i128,
        pub deadline: u64,
        pub claim_window: u64,
        pub beneficiary: Option<Address>,
        pub min_pledge: Option<i128>,
        pub max_per_contributor: Option<i128>,
        pub hard_cap: Option<i128>,
        pub milestones: Vec<Milestone>,
        pub bonus: Option<i128>,
        pub bonus_until: Option<u64>,
    }

    pub struct Milestone {
        pub release_at: u64,
        pub share_bps: u32,
    }

    pub struct Campaign {
        pub id: u64,
        pub creator: Address,
        pub terms: Terms,
        pub state: State,
        pub contributors: u32,
        pub pledged: i128,
        pub early: i128,
        pub stop_votes: i128,
        pub claimed: i128,
        pub claimable: i128,
        pub lapses_at: Option<u64>,
        pub refunded: i128,
        pub bonus_due: i128,
        pub balance: i128,
    }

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

    pub struct Contribution {
        pub contributor: Address,
        pub pledged: i128,
        pub early: i128,
        pub voted: bool,
        pub refunded: i128,
        pub refundable: i128,
        pub fully_refunded: bool,
    }
}

unions! {
    #[derive(Copy)]
    pub enum State { Open, Funded, Releasing, Claimed, Failed, Cancelled, Lapsed, Stopped }
}

contract! {
    /// The goal vault.
    ///
    /// A campaign's creator chooses its token, which may be hostile: send calls with
    /// [`Call::authorising_only`](crate::Call::authorising_only).
    pub struct Vault {
        fn create_campaign(creator: &Address, terms: &Terms) -> u64;
        fn contribute(id: u64, contributor: &Address, amount: i128) -> i128;
        fn withdraw_pledge(id: u64, contributor: &Address, amount: i128) -> i128;
        fn claim(id: u64) -> i128;
        fn cancel(id: u64);
        fn vote_to_stop(id: u64, contributor: &Address) -> bool;
        fn refund(id: u64, contributor: &Address) -> i128;
        fn refund_batch(id: u64, contributors: &[Address]) -> Vec<i128>;
        fn return_bonus(id: u64) -> i128;
        fn get_campaign(id: u64) -> Campaign;
        fn get_contribution(id: u64, contributor: &Address) -> Contribution;
        fn list_campaigns(after: Option<u64>, limit: u32) -> Vec<CampaignSummary>;
        fn list_contributions(id: u64, after: Option<&Address>, limit: u32) -> Vec<Contribution>;
        fn bump_campaign_ttl(id: u64, contributors: &[Address]);
        fn bump_contract_ttl();
        fn version() -> String;
    }
}

impl State {
    pub fn is_refundable(self) -> bool {
        matches!(
            self,
            Self::Failed | Self::Cancelled | Self::Lapsed | Self::Stopped
        )
    }
}

impl Vault {
    /// Every campaign, newest first, read a page at a time as they are needed.
    pub fn campaigns(&self, client: &Client) -> impl Iterator<Item = Result<CampaignSummary>> {
        paged(CAMPAIGNS_PER_PAGE, |last: Option<&CampaignSummary>| {
            client.read(self.list_campaigns(last.map(|last| last.id), CAMPAIGNS_PER_PAGE))
        })
    }

    /// Everyone who has pledged to a campaign, newest first, read in the same way.
    pub fn contributions(
        &self,
        client: &Client,
        id: u64,
    ) -> impl Iterator<Item = Result<Contribution>> {
        paged(
            CONTRIBUTIONS_PER_PAGE,
            move |last: Option<&Contribution>| {
                let after = last.map(|last| &last.contributor);
                client.read(self.list_contributions(id, after, CONTRIBUTIONS_PER_PAGE))
            },
        )
    }
}

/// The items of one page after another, up to the first short page or error.
fn paged<T: Clone>(
    size: u32,
    read_after: impl Fn(Option<&T>) -> Result<Vec<T>>,
) -> impl Iterator<Item = Result<T>> {
    let mut cursor = Some(None);
    let pages = std::iter::from_fn(move || {
        let page = read_after(cursor.take()?.as_ref());
        if let Ok(items) = &page
            && items.len() == size as usize
        {
            cursor = Some(items.last().cloned());
        }
        Some(page)
    });
    pages.flat_map(|page| match page {
        Ok(items) => items.into_iter().map(Ok).collect(),
        Err(error) => vec![Err(error)],
    })
}
