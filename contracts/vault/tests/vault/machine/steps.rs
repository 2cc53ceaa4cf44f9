use payrill_testkit::{
    asset::Asset,
    ledger::{DAY, advance},
};
use payrill_vault::{Campaign, Error, State};
use proptest::{collection::vec, option, prelude::*};
use soroban_sdk::{Address, InvokeError, Vec as List};

use crate::fixture::*;

pub const CAMPAIGNS: usize = 3;
/// The first of them creates every campaign, and may pledge like the rest.
pub const PEOPLE: usize = 4;

#[derive(Clone, Debug)]
pub struct Plan {
    target: i128,
    min_pledge: Option<i128>,
    max_per_contributor: Option<i128>,
    room_over_target: Option<i128>,
    bonus: Option<i128>,
    /// The basis points of the first two of three milestones.
    shares: Option<(u32, u32)>,
}

#[derive(Clone, Debug)]
pub enum Action {
    Pledge(i128),
    Withdraw(i128),
    Claim,
    Cancel,
    /// Cancels the first campaign that is claimed in part, which chance alone seldom does.
    GiveUp,
    Vote,
    /// Three of the four vote, which is usually a majority.
    Revolt,
    Refund,
    RefundAll,
    ReturnBonus,
    ToggleFreeze,
    Wait(u64),
    WaitForDeadline,
}

#[derive(Clone, Debug)]
pub struct Step {
    campaign: usize,
    person: usize,
    action: Action,
}

fn plan() -> impl Strategy<Value = Plan> {
    let limits = (
        option::weighted(0.3, 1..20_i128),
        option::weighted(0.3, 50..120_i128),
        option::weighted(0.3, 0..80_i128),
    );
    let shares = option::weighted(0.7, (1..5_000_u32, 1..5_000_u32));
    (20..150_i128, limits, option::of(1..150_i128), shares).prop_map(
        |(target, (min_pledge, max_per_contributor, room_over_target), bonus, shares)| Plan {
            target,
            min_pledge,
            max_per_contributor,
            room_over_target,
            bonus,
            shares,
        },
    )
}

fn step(action: impl Strategy<Value = Action>) -> impl Strategy<Value = Step> {
    (0..CAMPAIGNS, 0..PEOPLE, action).prop_map(|(campaign, person, action)| Step {
        campaign,
        person,
        action,
    })
}

/// Mostly pledges, then the deadline, then mostly payouts: any call may come at any time.
pub fn history() -> impl Strategy<Value = (Vec<Plan>, Vec<Step>)> {
    let funding = prop_oneof![
        6 => (1..100_i128).prop_map(Action::Pledge),
        1 => (1..60_i128).prop_map(Action::Withdraw),
    ]
    .boxed();
    let payout = prop_oneof![
        6 => Just(Action::Claim),
        1 => Just(Action::Cancel),
        2 => Just(Action::GiveUp),
        3 => Just(Action::Vote),
        2 => Just(Action::Revolt),
        2 => Just(Action::Refund),
        1 => Just(Action::RefundAll),
        1 => Just(Action::ReturnBonus),
        2 => Just(Action::ToggleFreeze),
        4 => (0..5 * DAY).prop_map(Action::Wait),
    ]
    .boxed();
    let early = prop_oneof![4 => funding.clone(), 1 => payout.clone()];
    let late = prop_oneof![1 => funding, 15 => payout];
    let deadline = step(Just(Action::WaitForDeadline));
    let steps = (vec(step(early), 8..20), deadline, vec(step(late), 0..25))
        .prop_map(|(early, deadline, late)| [early, vec![deadline], late].concat());
    (vec(plan(), CAMPAIGNS), steps)
}

pub struct Machine {
    pub w: World,
    /// The campaigns take turns at these, so the first and last share a token.
    pub assets: [Asset; 2],
    pub people: Vec<Address>,
    pub ids: Vec<u64>,
    /// For each campaign, what the token says each person has put in and not had out.
    pub net_paid: [[i128; PEOPLE]; CAMPAIGNS],
    frozen: [[bool; PEOPLE]; 2],
}

impl Machine {
    pub fn new(plans: &[Plan]) -> Self {
        let w = World::new();
        let assets = [Asset::issue(&w.env), Asset::issue(&w.env)];
        let people: Vec<_> = (0..PEOPLE).map(|_| assets[0].holder(FUNDS)).collect();
        people.iter().for_each(|who| assets[1].mint(who, FUNDS));
        let mut machine = Self {
            w,
            assets,
            people,
            ids: Vec::new(),
            net_paid: Default::default(),
            frozen: Default::default(),
        };
        plans.iter().for_each(|plan| machine.open(plan));
        machine
    }

    fn open(&mut self, plan: &Plan) {
        let index = self.ids.len();
        let mut terms = self.w.terms();
        terms.title = self.w.text(&index.to_string());
        terms.token = self.assets[index % 2].address.clone();
        terms.target = plan.target;
        terms.min_pledge = plan.min_pledge;
        terms.max_per_contributor = plan.max_per_contributor;
        terms.hard_cap = plan.room_over_target.map(|room| plan.target + room);
        terms.bonus = plan.bonus;
        terms.bonus_until = plan.bonus.map(|_| BONUS_UNTIL);
        if let Some((first, second)) = plan.shares {
            milestones(&[
                (DEADLINE, first),
                (DEADLINE + 2 * DAY, second),
                (DEADLINE + 5 * DAY, 10_000 - first - second),
            ])(&mut terms);
        }
        self.net_paid[index][0] = plan.bonus.unwrap_or(0);
        let id = self.w.vault.create_campaign(&self.people[0], &terms);
        self.ids.push(id);
    }

    pub fn campaigns(&self) -> Vec<Campaign> {
        self.ids.iter().map(|id| self.w.campaign(*id)).collect()
    }

    pub fn apply(&mut self, step: &Step) {
        self.act(step.campaign, step.person, &step.action);
    }

    pub fn thaw(&mut self) {
        for (token, person) in (0..2).flat_map(|token| (0..PEOPLE).map(move |p| (token, p))) {
            if self.frozen[token][person] {
                self.act(token, person, &Action::ToggleFreeze);
            }
        }
    }

    pub fn act(&mut self, campaign: usize, person: usize, action: &Action) {
        let (env, token) = (&self.w.env, campaign % 2);
        let (asset, who) = (&self.assets[token], &self.people[person]);
        match action {
            Action::Wait(seconds) => advance(env, *seconds),
            Action::WaitForDeadline => self.w.at(DEADLINE.max(env.ledger().timestamp())),
            Action::GiveUp => {
                let is_releasing = |id: &&u64| self.w.state(**id) == State::Releasing;
                if let Some(id) = self.ids.iter().find(is_releasing) {
                    self.w.vault.cancel(id);
                }
            }
            Action::Revolt => {
                for voter in (0..PEOPLE).filter(|voter| *voter != person) {
                    self.act(campaign, voter, &Action::Vote);
                }
            }
            Action::ToggleFreeze => {
                let frozen = &mut self.frozen[token][person];
                *frozen = !*frozen;
                if *frozen {
                    asset.freeze(who);
                } else {
                    asset.unfreeze(who);
                }
            }
            call => {
                let before: Vec<_> = self.people.iter().map(|p| asset.balance(p)).collect();
                self.call(&self.ids[campaign], who, call);
                for (index, who) in self.people.iter().enumerate() {
                    self.net_paid[campaign][index] += before[index] - asset.balance(who);
                }
            }
        }
    }

    fn call(&self, id: &u64, who: &Address, action: &Action) {
        let vault = &self.w.vault;
        match action {
            Action::Pledge(amount) => never_traps(vault.try_contribute(id, who, amount)),
            Action::Withdraw(amount) => never_traps(vault.try_withdraw_pledge(id, who, amount)),
            Action::Claim => never_traps(vault.try_claim(id)),
            Action::Cancel => never_traps(vault.try_cancel(id)),
            Action::Vote => never_traps(vault.try_vote_to_stop(id, who)),
            Action::Refund => never_traps(vault.try_refund(id, who)),
            Action::ReturnBonus => never_traps(vault.try_return_bonus(id)),
            _ => {
                let listed = vault.list_contributions(id, &None, &50);
                let everyone = List::from_iter(&self.w.env, listed.iter().map(|c| c.contributor));
                never_traps(vault.try_refund_batch(id, &everyone));
            }
        }
    }
}

#[track_caller]
fn never_traps<T>(result: Result<T, Result<Error, InvokeError>>) {
    assert!(!matches!(result, Err(Err(_))), "refused without a name");
}
