//! A campaign's books, and what follows from them at a given time.

use payrill_common::{require, token::Holding};
use soroban_sdk::{Address, Env, String, Vec, vec};

use crate::{
    Error, State,
    shares::{ALL_BPS, portion_floor},
};

/// All that the calls which move money need to know about a campaign.
pub struct Books {
    pub rules: Rules,
    pub tally: Tally,
    /// The campaign created before this one.
    pub previous: u64,
    pub newest_contributor: Link,
}

/// The creator and the terms, less their text.
#[derive(Clone)]
pub struct Rules {
    pub creator: Address,
    pub token: Address,
    pub target: i128,
    pub deadline: u64,
    pub claim_window: u64,
    pub beneficiary: Option<Address>,
    pub min_pledge: Option<i128>,
    pub max_per_contributor: Option<i128>,
    pub hard_cap: Option<i128>,
    /// Each release's time and basis points.
    pub milestones: Vec<(u64, u32)>,
    pub bonus: Option<i128>,
    pub bonus_until: Option<u64>,
}

#[derive(Clone, Default)]
pub struct Tally {
    pub contributors: u32,
    pub pledged: i128,
    pub early: i128,
    pub stop_votes: i128,
    pub claimed: i128,
    pub cancelled: bool,
    /// The part of `pledged` whose refund has been fixed.
    pub settled: i128,
    /// The part of `early` whose share of the bonus has been fixed.
    pub settled_early: i128,
    pub refunded: i128,
    pub bonus_returned: i128,
}

/// One contributor's pledges to one campaign.
pub struct Pledge {
    /// The contributor who first pledged before this one.
    pub previous: Link,
    pub amount: i128,
    /// Stored only if the campaign has a bonus.
    pub early: Option<i128>,
    pub voted: bool,
    /// Whether the refund has been fixed, as `refunded` plus `owed`.
    pub settled: bool,
    pub refunded: i128,
    /// Stored even when zero, so that a refused transfer does not grow the entry.
    pub owed: i128,
}

/// A contributor's address as text, or the vault's own at the end of the list.
///
/// Simulation fixes how many bytes a transaction may write, so a link must not
/// change size when someone else pledges first. Only as text are all addresses
/// equally long.
pub type Link = String;

impl Pledge {
    pub fn empty(previous: Link) -> Self {
        Self {
            previous,
            amount: 0,
            early: None,
            voted: false,
            settled: false,
            refunded: 0,
            owed: 0,
        }
    }

    pub fn is_refunded(&self) -> bool {
        self.settled && self.owed == 0
    }

    pub fn early(&self) -> i128 {
        self.early.unwrap_or(0)
    }
}

impl State {
    pub(crate) fn is_refundable(self) -> bool {
        matches!(
            self,
            Self::Failed | Self::Cancelled | Self::Lapsed | Self::Stopped
        )
    }
}

impl Rules {
    pub fn bonus(&self) -> i128 {
        self.bonus.unwrap_or(0)
    }

    pub fn holding(&self, env: &Env) -> Holding<'_> {
        Holding::of(env, &self.token)
    }

    /// Pays someone whose call is pointless if nothing moves, and returns what did.
    pub fn pay(&self, env: &Env, to: &Address, amount: i128) -> Result<i128, Error> {
        let paid = self.holding(env).try_pay(to, amount)?;
        require(paid > 0, Error::TransferFailed)?;
        Ok(paid)
    }
}

impl Books {
    pub fn state(&self, env: &Env, now: u64) -> State {
        let (rules, tally) = (&self.rules, &self.tally);
        if tally.cancelled {
            return State::Cancelled;
        }
        if tally.pledged < rules.target {
            let running = now < rules.deadline;
            return if running { State::Open } else { State::Failed };
        }
        match self.lapses_at(env) {
            None => State::Claimed,
            Some(_) if tally.stop_votes > tally.pledged / 2 => State::Stopped,
            Some(lapse) if now >= lapse => State::Lapsed,
            Some(_) if tally.claimed > 0 => State::Releasing,
            Some(_) => State::Funded,
        }
    }

    /// The end of the window for the first release that is not fully claimed.
    pub fn lapses_at(&self, env: &Env) -> Option<u64> {
        self.schedule(env)
            .find(|(_, total)| *total > self.tally.claimed)
            .map(|(time, _)| time + self.rules.claim_window)
    }

    /// What has come due and not been claimed, given that the campaign is funded.
    pub fn claimable(&self, env: &Env, now: u64) -> i128 {
        let due = self.schedule(env).take_while(|(time, _)| *time <= now);
        due.last()
            .map_or(0, |(_, total)| total - self.tally.claimed)
    }

    /// The part of the bonus that early pledges share, given that they are refundable.
    ///
    /// It at most doubles them, so that dust cannot win it. A vote wins none of
    /// it, so that nobody is paid to stop a campaign.
    pub fn shared_bonus(&self, state: State) -> i128 {
        if self.tally.claimed > 0 || state == State::Stopped {
            0
        } else {
            self.rules.bonus().min(self.tally.early)
        }
    }

    /// The part of the bonus that is the creator's again and has not been returned.
    pub fn bonus_due(&self, state: State) -> i128 {
        if matches!(state, State::Open | State::Funded) {
            0
        } else {
            self.rules.bonus() - self.shared_bonus(state) - self.tally.bonus_returned
        }
    }

    pub fn balance(&self) -> i128 {
        let tally = &self.tally;
        tally.pledged + self.rules.bonus() - tally.claimed - tally.refunded - tally.bonus_returned
    }

    /// Each release's time, with the total released by then. The last is everything.
    fn schedule(&self, env: &Env) -> impl Iterator<Item = (u64, i128)> {
        let releases = if self.rules.milestones.is_empty() {
            vec![env, (self.rules.deadline, ALL_BPS as u32)]
        } else {
            self.rules.milestones.clone()
        };
        let mut bps = 0;
        releases.into_iter().map(move |(time, share)| {
            bps += i128::from(share);
            (time, portion_floor(env, self.tally.pledged, bps, ALL_BPS))
        })
    }
}
